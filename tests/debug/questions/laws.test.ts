import { basename } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { openSession } from '../../../engine/debug/session.ts';
import { folderOf, programsIn, WAITS } from '../../support/programs.ts';

const RUNS = Number(process.env.LAW_PROGRAMS ?? 12);
const MOST_STOPS = 30;

const PROGRAMS = [...programsIn('programs'), ...programsIn('conformance'), ...programsIn('examples')].filter(
  ({ text, error }) =>
    error === undefined && !WAITS.test(text) && text.length < 3000 && !/\d{5}|include|import "/.test(text),
);
const CASES = fc.sample(fc.tuple(fc.constantFrom(...PROGRAMS), fc.nat()), { seed: 14, numRuns: RUNS });

async function open(t, { path, text }) {
  const directory = folderOf(t, { path, text });
  const session = await openSession({ path: basename(path), directory });
  t.teardown(() => session.close());
  await session.setCatch('none');
  return session;
}

const pointOf = ({ tick, place }) => `${tick}:${place?.line}`;

async function stopsOf(session, spec) {
  await session.goTo('start');
  const { id } = await session.setBreakpoint(spec);
  const stops = [];
  let status = await session.status();
  const isAtStart = spec.line !== undefined && status.place?.line === spec.line;
  if (isAtStart) stops.push(pointOf(status));
  for (status = await session.move('continue'); status.breakpoint === id && stops.length < MOST_STOPS; ) {
    stops.push(pointOf(status));
    status = await session.move('continue');
  }
  await session.deleteBreakpoint(id);
  return stops;
}

for (const [index, [program, choice]] of CASES.entries()) {
  test(`case ${index}: the rows about ${program.title} are the stops of its breakpoints`, async (t) => {
    const session = await open(t, program);
    const { tick } = await session.move('continue');
    const output = await session.output(1000);
    const chosen = (items) => items[choice % items.length];
    const rowsOf = async (question) => (await session.ask(question)).rows.slice(0, MOST_STOPS);
    const file = basename(program.path);
    const line = Number(chosen(Object.keys(await session.lineCounts(file))));
    const definitions = (await session.definitions()).filter(({ place }) => place.file === file);
    const called = chosen(definitions.filter(({ isFunction }) => isFunction))?.name;
    const variable = chosen((await session.scopes()).find(({ kind }) => kind === 'globals')?.variables ?? [])?.name;
    const { functions } = await session.profile();

    const visits = await rowsOf({ kind: 'visits', file, line });
    for (const { number, text } of visits.slice(0, 3)) {
      const [, name, value] = /^([a-z]\w*) = (-?\d+)(?:,|$)/.exec(text) ?? [];
      t.is(pointOf(await session.pick(number)), pointOf(visits[number - 1]));
      if (name === undefined) continue;
      t.is((await session.evaluate(name)).text, value);
      const { rows } = await session.ask({ kind: 'origin', expression: name });
      t.true(
        rows.every((row) => row.text.includes(value)),
        JSON.stringify(rows.map((row) => row.text)),
      );
      await session.ask({ kind: 'visits', file, line });
    }
    t.deepEqual(visits.map(pointOf), await stopsOf(session, { file, line }));
    if (called !== undefined) {
      const { rows, total } = await session.ask({ kind: 'calls', function: called });
      t.deepEqual(rows.slice(0, MOST_STOPS).map(pointOf), await stopsOf(session, { function: called }));
      const profiled = functions.filter(({ name }) => name === called || name.endsWith(`->${called}`));
      t.is(
        profiled.reduce((sum, { calls }) => sum + calls, 0),
        total,
        called,
      );
    }
    if (variable !== undefined) {
      const start = await session.goTo('start');
      // Hemlock's imports run before the first statement.
      const changes = (await rowsOf({ kind: 'changes', place: variable })).filter((row) => row.tick >= start.tick);
      t.deepEqual(changes.map(pointOf), await stopsOf(session, { watch: variable }), variable);
    }
    t.is((await session.goTo('end')).tick, tick);
    t.deepEqual(await session.output(1000), output);
  });
}
