// Memory under the debugger and in traces. Each test needs a process with a small limit of its own.

import test from 'ava';
import { LIMITS } from '../../engine/source/limits.ts';
import { batch, evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const env = { EVALTUI_MEMORY_MB: String(LIMITS.leastMemoryMegabytes) };

const GREEDY = {
  'loop.eval': [
    'print("go"); define all = [];\nwhile(true) all = cons(#[1, 2], all);',
    /^loop\.eval:2:.*out of memory/,
  ],
  'library.scm': [
    '(display "go")\n(define all (map make-vector (make-list 400000 200)))',
    /^library\.scm:2:13: .*out of memory/,
  ],
  'caught.scm': [
    `(define all '())
(display (guard (e (#t (length all))) (let more () (set! all (cons (make-vector 500000 0) all)) (more))))`,
    /^$/,
  ],
};

for (const [name, [text, report]] of Object.entries(GREEDY)) {
  test.serial(`${name} runs out of memory at the same place in a replay that has plenty`, async (t) => {
    const cwd = scratchFolder(t, { [name]: text });
    const recorded = await evaltui(['record', name, '-o', 'run.trace'], { cwd, env });
    t.regex(recorded.stderr, report);
    t.deepEqual(await evaltui(['replay', '--print', 'run.trace'], { cwd }), recorded);
  });
}

test.serial('the debugger goes back from running out of memory, and comes to the same end', async (t) => {
  const cwd = scratchFolder(t, { 'loop.eval': GREEDY['loop.eval'][0] });
  const { stdout } = await batch('loop.eval', ['c', 'print length(all)', 'rs', 'c', 'print length(all)'], { cwd, env });
  t.regex(stdout, /out of memory.*\n(\d+)\n.*step.*out of memory.*\n\1\n$/s);
});

test.serial('the heaps that steps back leave behind are not held against the program', async (t) => {
  const text = `define xs = [#[i, i] for i in iota(600000)];
for(let i = 0, i < 100, i++) {
    length(xs);
};
print("end");
define ys = iota(100000);`;
  const cwd = scratchFolder(t, { 'heap.eval': text });
  const commands = ['until 5', 'rs 2', 'c'].flatMap((command) => ['-x', command]);
  const { stdout } = await evaltui(['debug', 'heap.eval', '--history-mb', '0', ...commands], { cwd, env });
  t.regex(stdout, /end\nthe program has finished\n$/);
});
