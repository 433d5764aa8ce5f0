import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test, { type ExecutionContext } from 'ava';
import type { Answer, Plain } from '../../engine/host/host.ts';
import { LiveHost, type LiveHostOptions } from '../../engine/host/live-host.ts';

const bytes = (text: string) => new TextEncoder().encode(text);

function open(t: ExecutionContext, options: LiveHostOptions = {}) {
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-host-'));
  const host = new LiveHost({ directory, ...options });
  t.teardown(() => {
    host.close();
    rmSync(directory, { recursive: true });
  });
  const unwrap = (answer: Answer): Plain => {
    if ('error' in answer) throw new Error(`${answer.code}: ${answer.error}`);
    return answer.value;
  };
  const ask = (operation: string, ...args: Plain[]) => unwrap(host.ask(operation, args));
  async function request(operation: string, ...args: Plain[]): Promise<Plain> {
    host.start(0, operation, args);
    for (;;) {
      const [completion] = host.poll();
      if (completion !== undefined) return unwrap(completion.answer);
      await host.wait(Infinity);
    }
  }
  async function connectedPair(): Promise<[client: Plain, server: Plain]> {
    const [listener, client] = [ask('net.create'), ask('net.create')];
    await request('net.connect', client, '127.0.0.1', await request('net.bind', listener, '127.0.0.1', 0));
    return [client, ((await request('net.accept', listener)) as Plain[])[0]];
  }
  return { host, ask, request, connectedPair };
}

test('sleeps end in deadline order without the event loop, unless cancelled', (t) => {
  const { host } = open(t);
  for (const [id, seconds] of [0.6, 0, 0.3, 0.1].entries()) host.start(id, 'timer.sleep', [seconds]);
  host.cancel(3);
  const ended: number[] = [];
  while (ended.length < 3) ended.push(...host.poll().map(({ id }) => id));
  t.deepEqual(ended, [1, 2, 0]);
});

test('a file is written, sought, read and appended to', (t) => {
  const { ask } = open(t);
  const file = ask('files.open', 'a.txt', 'w+');
  ask('files.write', file, bytes('abcdef'));
  t.is(ask('files.seek', file, -4, 2), 2);
  t.deepEqual(ask('files.read', file, 2 ** 40), bytes('cdef'));
  ask('files.close', file);
  ask('files.writeAll', 'a.txt', bytes('g'), 'a');
  t.deepEqual(ask('files.readAll', 'a.txt'), bytes('abcdefg'));
  t.throws(() => ask('files.read', file, 1), { message: 'EBADF: Bad file descriptor' });
  t.throws(() => ask('files.readAll', 'b.txt'), { message: 'ENOENT: No such file or directory' });
});

test('input that arrives for a cancelled read goes to the next', async (t) => {
  const pieces = ['one', ''];
  const { host, request } = open(t, { input: async () => bytes(pieces.shift() ?? '') });
  host.start(1, 'stdin.read', []);
  host.cancel(1);
  await host.wait(0);
  t.deepEqual([await request('stdin.read'), await request('stdin.read')], [bytes('one'), bytes('')]);
});

test('data queued on a socket is delivered after it is closed', async (t) => {
  const { ask, request, connectedPair } = open(t);
  const [client, server] = await connectedPair();
  ask('net.send', client, new Uint8Array(20_000_000));
  ask('net.close', client);
  let total = 0;
  for (let length = -1; length !== 0; total += length) {
    length = ((await request('net.read', server, 1 << 20)) as Uint8Array).length;
  }
  t.is(total, 20_000_000);
});

test('a read gives up after the socket’s timeout', async (t) => {
  const { ask, request, connectedPair } = open(t);
  const [client] = await connectedPair();
  ask('net.setTimeout', client, 0.01);
  await t.throwsAsync(request('net.read', client, 1), { message: /EAGAIN/ });
});

test('a port that is taken is refused', async (t) => {
  const { ask, request } = open(t);
  const port = await request('net.bind', ask('net.create'), '127.0.0.1', 0);
  await t.throwsAsync(request('net.bind', ask('net.create'), '127.0.0.1', port), { message: /already in use/ });
});

test('a datagram arrives with its sender', async (t) => {
  const { ask, request } = open(t);
  const [sender, receiver] = [ask('net.create', 'datagram'), ask('net.create', 'datagram')];
  const from = await request('net.bind', sender, '127.0.0.1', 0);
  ask('net.sendTo', sender, '127.0.0.1', await request('net.bind', receiver, '127.0.0.1', 0), bytes('hello'));
  t.deepEqual(await request('net.receiveFrom', receiver, 4), [bytes('hell'), '127.0.0.1', from]);
});
