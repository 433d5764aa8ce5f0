// How soon the screen appears and answers, through a real pseudo-terminal.

import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TestTerminal } from '../support/terminal.ts';
import { atMost, elapsed, measure, median, printTable, program, scratch, TARGET_HEADER } from './measure.ts';

const STEPS = 60;
const statements = (count) => Array.from({ length: count }, (_, index) => `total = total + ${index};`).join('\n');
const flat = (lines) => `define total = 0;\n${statements(lines - 1)}`;
const DEEP = `define total = 0;
define down = function(n) if(n > 0) 1 + down(n - 1) else {
${statements(200)}
0; };
down(100000);`;
const LONG_RUN = `define fib = function(n) if(n < 2) n else fib(n - 1) + fib(n - 2);
define total = fib(33);
define work = function() {
${statements(200)}
};
work();`;
/** Long enough for the replays of Calls and Source to start, so that the next key has to cancel them. */
const THINKING_MS = 300;

let opened = 0;
const open = (file) =>
  new TestTerminal([file], { columns: 120, rows: 40, stateHome: join(scratch, `state-${opened++}`) });
const isAt = (line) => new RegExp(`▶ *${line} `);

async function close(terminal) {
  await terminal.press('q').exited;
}

async function firstFrame(file) {
  const start = performance.now();
  const terminal = open(file);
  await terminal.shows(isAt(1));
  const time = performance.now() - start;
  await close(terminal);
  return time;
}

async function stepTime(name, text, firstLine) {
  const terminal = open(program(name, text));
  await terminal.shows(isAt(1));
  await terminal.command(`until ${firstLine}`).shows(isAt(firstLine));
  const times = [];
  for (let line = firstLine + 1; line <= firstLine + STEPS; line++)
    times.push(await elapsed(() => terminal.press('s').shows(isAt(line))));
  await close(terminal);
  return median(times);
}

/** With keys that follow each other at once, and with a pause before each. */
async function stepTimesAmongAnswers() {
  const terminal = open(program('calls.eval', LONG_RUN));
  await terminal.shows(isAt(1));
  await terminal.command('until 4').command('calls fib').shows('11,405,773 calls ·');
  await terminal.press('K').shows('fib(n = 33) ⇒ 3524578', 'work()');
  await terminal.press('1').shows(/ s step /, '@ Answers', 'K Calls');
  const medians = [];
  let line = 4;
  for (const pause of [0, THINKING_MS]) {
    const times = [];
    for (let step = 0; step < STEPS; step++) {
      if (pause > 0) await sleep(pause);
      times.push(await elapsed(() => terminal.press('s').shows(isAt(++line))));
    }
    medians.push(median(times));
  }
  await close(terminal);
  return medians;
}

export async function screen() {
  const file = program('thousand.eval', flat(1000));
  const frames = [];
  for (let round = 0; round < 7; round++) frames.push(await firstFrame(file));
  const node = measure([process.execPath, '-e', '1'], { runs: 15 }).wall * 1000;
  const [atOnce, afterPause] = await stepTimesAmongAnswers();
  printTable('The screen, at 120×40', TARGET_HEADER, [
    atMost('first frame of a 1,000-line file against `node -e 1`, wall time', median(frames) / node, 8, '×', 1),
    atMost('step key to painted frame, median', await stepTime('short.eval', flat(200), 3), 16, ' ms', 1),
    atMost('the same in a 10,000-line file', await stepTime('long.eval', flat(10_000), 5000), 16, ' ms', 1),
    atMost('the same 100,000 frames deep', await stepTime('deep.eval', DEEP, 3), 16, ' ms', 1),
    atMost('the same after 11 million calls, with Answers and Calls open', atOnce, 16, ' ms', 1),
    atMost('the same with 0.3 s between keys, so that each cancels a replay', afterPause, 16, ' ms', 1),
  ]);
}
