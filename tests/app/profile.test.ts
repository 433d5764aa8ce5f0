import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { evaltui } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

const PROGRAM = `(define (|a;b "c"| n) (if (< n 2) n (+ (|a;b "c"| (- n 1)) (|a;b "c"| (- n 2)))))
(define (rounds) (do ((i 0 (+ i 1))) ((= i 9))))
(rounds)
(display (|a;b "c"| 15))
(newline)
`;

test('profile counts the same calls and ticks in a program and in its trace', async (t) => {
  const cwd = scratchFolder(t, { 'p.scm': PROGRAM });
  await evaltui(['record', 'p.scm', '-o', 'p.trace'], { cwd });
  for (const file of ['p.scm', 'p.trace']) {
    const { stdout, status } = await evaltui(['profile', file], { cwd });
    t.is(status, 0);
    t.regex(stdout, /^ *1973 +1973 .* a;b "c" +p.scm:1$/m);
    t.regex(stdout, /^ *1 +11 .* rounds +p.scm:2$/m);
    // Its time counts once, however deep it has recursed.
    t.regex(stdout, /^ *1973 +1973 +([\d.]+) +\d+% +\1 /m);
  }
});

test("a viewer's file is all that is on standard output, and names stay text in it", async (t) => {
  const cwd = scratchFolder(t, { 'p.scm': PROGRAM });
  const speedscope = await evaltui(['profile', 'p.scm', '--format', 'speedscope'], { cwd });
  t.is(speedscope.stderr, '610\n');
  const { shared, profiles } = JSON.parse(speedscope.stdout);
  const stacks = profiles[0].samples.map((stack) => stack.map((index) => shared.frames[index].name).join(' > '));
  t.true(stacks.includes('top level > a;b "c"'));
  t.is(profiles[0].weights.length, stacks.length);

  await evaltui(['profile', 'p.scm', '--format', 'folded', '-o', 'p.folded'], { cwd });
  t.regex(readFileSync(join(cwd, 'p.folded'), 'utf8'), /^top level \(p.scm:1\);a_b "c" \(p.scm:1\) \d+$/m);
  t.like(await evaltui(['profile', 'p.scm', '-o', 'p.scm'], { cwd }), { status: 2, stdout: '' });
});
