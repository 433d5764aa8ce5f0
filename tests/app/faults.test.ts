import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import test from 'ava';
import { evaltui, resultOf, start } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const ENDLESS = `(define log (open-output-file "log.txt"))
(write-string "kept" log)
(display "ready\\n")
(flush-output-port)
(let loop () (loop))`;

/** Sends a signal once the program says that it is ready. */
async function interrupt(args, cwd, signal) {
  const child = start(args, { cwd });
  await once(child.stdout, 'readable');
  const result = resultOf(child);
  child.kill(signal);
  return result;
}

for (const [signal, status] of [
  ['SIGINT', 130],
  ['SIGHUP', 129],
  ['SIGTERM', 143],
]) {
  test.serial(`${signal} ends a run with status ${status}, and what it wrote is kept`, async (t) => {
    const cwd = scratchFolder(t, { 'endless.scm': ENDLESS });
    t.deepEqual(await interrupt(['run', 'endless.scm'], cwd, signal), { stdout: 'ready\n', stderr: '', status });
    t.is(readFileSync(join(cwd, 'log.txt'), 'utf8'), 'kept');
  });
}

test.serial('Ctrl-C while recording leaves a whole trace', async (t) => {
  const cwd = scratchFolder(t, { 'endless.scm': ENDLESS });
  t.like(await interrupt(['record', 'endless.scm', '-o', 'run.trace'], cwd, 'SIGINT'), { status: 130 });
  t.like(await evaltui(['replay', '--print', 'run.trace'], { cwd }), { stdout: 'ready\n', stderr: '' });
});

test.serial('a killed recording opens, and says that it is incomplete', async (t) => {
  const cwd = scratchFolder(t, { 'endless.scm': ENDLESS });
  await interrupt(['record', 'endless.scm', '-o', 'run.trace'], cwd, 'SIGKILL');
  t.regex((await evaltui(['replay', '--print', 'run.trace'], { cwd })).stderr, /run\.trace: .*incomplete/);
});

for (const [command, ...flags] of [['run'], ['debug', '-x', 'continue', '-x', 'where']]) {
  test.serial(`a closed pipe ends ${command} quietly`, async (t) => {
    const child = start([command, 'yes.eval', ...flags], {
      cwd: scratchFolder(t, { 'yes.eval': 'while(true) print("yes");' }),
    });
    await once(child.stdout, 'data');
    child.stdout.destroy();
    t.deepEqual(await Promise.all([text(child.stderr), once(child, 'close')]), ['', [141, null]]);
  });
}

const withFullDisk = existsSync('/dev/full') ? test.serial : test.skip;

withFullDisk('a full disk while recording is named', async (t) => {
  const { stderr, status } = await evaltui(['record', 'factorial.eval', '-o', '/dev/full']);
  t.regex(stderr, /^evaltui: .*\/dev\/full.*no space/i);
  t.not(status, 0);
});
