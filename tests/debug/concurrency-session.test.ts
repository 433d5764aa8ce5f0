import { fileURLToPath } from 'node:url';
import test from 'ava';
import { openSession } from '../../engine/debug/session.ts';

async function open(t, example: string, line?: number) {
  const path = fileURLToPath(new URL(`../../fixtures/examples/${example}.eval`, import.meta.url));
  const session = await openSession({ path }, () => {});
  t.teardown(() => session.close());
  if (line !== undefined) await session.setBreakpoint({ line });
  return session;
}

test('a deadlock stops the session and names both threads and both locks', async (t) => {
  const session = await open(t, 'deadlock');
  const { reason, message } = await session.move('continue');
  t.is(reason, 'deadlock');
  for (const name of ['payer', 'auditor', 'accounts', 'journal']) t.true(message.includes(name), name);
  t.like((await session.threads())[1], { name: 'payer', detail: 'holds accounts; waits for journal, held by auditor' });
});

test('the diamond shows its four nodes and why its effect ran, also after going back', async (t) => {
  const session = await open(t, 'diamond', 9);
  await session.move('continue');
  const views = await session.signals();
  t.is(views.map(({ name }) => name).join(' '), 'price tax shipping receipt');
  t.regex((await session.why('receipt'))[0], /^price was set from 10 to 20 at .*diamond.eval:8:1$/);
  await session.move('continue');
  await session.move('continue', 'backward');
  t.deepEqual(await session.signals(), views);
});

test('a watch stops when a signal or a computed changes', async (t) => {
  const session = await open(t, 'diamond', 8);
  await session.move('continue');
  await session.setBreakpoint({ watch: 'price' });
  await session.setBreakpoint({ watch: 'tax' });
  t.like(await session.move('continue'), { reason: 'watch', place: { line: 8 } });
  t.regex((await session.move('continue')).message, /tax/);
});

test('looking at a stale computed leaves it stale', async (t) => {
  const session = await open(t, 'diamond', 5);
  await session.move('continue');
  const views = await session.signals();
  t.like(await session.evaluate('tax()', { look: true }), { text: '2' });
  t.deepEqual(await session.signals(), views);
});

test('a captured continuation shows its hole and can be selected', async (t) => {
  const session = await open(t, 'continuation', 6);
  await session.move('continue');
  const [, again] = await session.continuations();
  t.deepEqual([again.name, again.frames[0].text], ['again', 'print(1 + 2 * □)']);
  t.like(await session.select({ kind: 'continuation', id: 1 }), { place: { line: 5 } });
});

test("a breakpoint in a teller shows the accounts' locks that it holds", async (t) => {
  const session = await open(t, 'bank', 24);
  t.like(await session.move('continue'), { reason: 'breakpoint', thread: { name: 'tellers[1]' } });
  const running = (await session.threads()).find(({ state }) => state === 'running');
  t.regex(running.detail, /^holds accounts\[\d].lock and accounts\[\d].lock$/);
});

test("the scheduler's waiting tasks are its live continuations", async (t) => {
  const session = await open(t, 'scheduler', 25);
  for (let stop = 0; stop < 3; stop++) await session.move('continue');
  t.is((await session.continuations()).map(({ name }) => name).join(' '), 'current finish waiting[0] waiting[1]');
});
