import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import { poolJobs } from '../../engine/eval/pools/jobs.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { Source } from '../../engine/source/source.ts';
import { EVALTUI } from '../support/command.ts';
import { run } from '../support/run.ts';

test('jobs are listed with their state and output', async (t) => {
  const program = `define pool = Pool(1);
    define started = pool->channel("started");
    define greet = function() print("hello");
    pool->apply(greet, []);
    pool->submit("car(1);");
    pool->submit("channel_send(started, 1);\\n  thread_sleep(600);");
    pool->submit("4;");
    started->recv();`;
  const host = new LiveHost({ write: () => undefined });
  t.teardown(() => host.close());
  const machine = await createMachine(new Source('jobs.eval', program, 'eval'), host);
  await runToEnd(machine);
  t.like(poolJobs(machine), [
    { id: 1, label: 'greet', state: 'done', output: 'hello\n' },
    { id: 2, label: 'car(1);', state: 'failed', output: '' },
    { id: 3, label: 'channel_send(started, 1); thread_sleep(600);', state: 'running', output: '' },
    { id: 4, label: '4;', state: 'queued', output: '' },
  ]);
});

test('two jobs run at the same time', async (t) => {
  const { stdout } = await run(`with(pool = Pool(2)) {
    pool->channel("ping");
    pool->channel("pong");
    define left = pool->submit("channel_send(ping, 1); channel_recv(pong);");
    define right = pool->submit("channel_send(pong, channel_recv(ping) + 1);");
    print(left->result());
  };`);
  t.is(stdout, '2\n');
});

test('a worker that runs out of memory fails its future, and the pool goes on', (t) => {
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-pool-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  const program = join(directory, 'hoard.eval');
  writeFileSync(
    program,
    `with(pool = Pool(1)) {
      define hoarder = pool->submit("define all = []; while(true) all = cons(\`make-vector\`(1000, 0), all);");
      print(try hoarder->result() catch(e) e);
      print(pool->submit("define n = 0; while(n < 30000000) n++; n;")->result());
    };`,
  );
  const command = ['--max-old-space-size=128', EVALTUI, 'run', program];
  t.regex(spawnSync(process.execPath, command, { encoding: 'utf8' }).stdout, /out of memory\n30000000\n$/);
});
