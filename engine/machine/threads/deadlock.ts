// The report of a program in which every thread waits for another: the cycle of threads and locks if there is one,
// then the threads that are stuck behind it.

import { formatDiagnostic, printable } from '../../source/diagnostic.ts';
import { VOID } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import { Names } from '../reports/names.ts';
import { Thread } from './thread.ts';
import { holdersOf } from './waiting.ts';

const MOST_THREADS = 20;
const MOST_NAMES = 3;

/** `a, b and c`, or `a, b, c and 7 more`. */
export function listNames(names: Names, objects: readonly object[]): string {
  const shown = objects
    .slice(0, objects.length > MOST_NAMES + 1 ? MOST_NAMES : undefined)
    .map((each) => names.of(each));
  if (objects.length > shown.length) shown.push(`${objects.length - shown.length} more`);
  return shown.length > 1 ? `${shown.slice(0, -1).join(', ')} and ${shown.at(-1)}` : shown.join('');
}

/** The names of every thread, and of what the threads hold and wait for. */
export function namesOfThreads(machine: Machine): Names {
  const locks = new Set<unknown>();
  for (const { waitingOn, holds } of machine.state.threads) {
    locks.add(waitingOn);
    for (const lock of holds) locks.add(lock);
  }
  return new Names(machine, (object) => object instanceof Thread || locks.has(object));
}

/** `waits for lock, held by teller`, of a thread that waits for something in the program. */
export function describeWait(names: Names, thread: Thread): string {
  const { waitingOn } = thread;
  if (typeof waitingOn !== 'object' || waitingOn === null || waitingOn === VOID) return 'sleeps for ever';
  if (waitingOn instanceof Thread) {
    return `waits for ${names.of(waitingOn)} to end${waitingOn.status === 'new' ? ', which has not been started' : ''}`;
  }
  const holders = holdersOf(waitingOn);
  const wait = `waits for ${names.of(waitingOn)}`;
  if (holders.length === 0) return wait;
  if (holders.length === 1 && holders[0] === thread) return `${wait}, which it holds itself`;
  const ended = holders.length === 1 && holders[0].hasEnded ? ', which has ended' : '';
  return `${wait}, held by ${listNames(names, holders)}${ended}`;
}

function awaitedBy({ waitingOn }: Thread): Thread[] {
  return waitingOn instanceof Thread ? [waitingOn] : holdersOf(waitingOn).toReversed();
}

/** The threads of the first cycle, each waiting for the next; empty if there is none. */
function findCycle(threads: Iterable<Thread>): Thread[] {
  const onPath = new Map<Thread, boolean>();
  const path: Thread[] = [];
  const untried = [[...threads].reverse()];
  while (untried.length > 0) {
    const next = untried[untried.length - 1].pop();
    if (next === undefined) {
      untried.pop();
      const left = path.pop();
      if (left !== undefined) onPath.set(left, false);
    } else if (onPath.get(next)) return path.slice(path.indexOf(next));
    else if (!onPath.has(next)) {
      onPath.set(next, true);
      path.push(next);
      untried.push(awaitedBy(next));
    }
  }
  return [];
}

function headlineOf(names: Names, cycle: readonly Thread[], first: Thread, count: number): string {
  if (cycle.length > 1) return `${listNames(names, cycle)} wait for each other`;
  const wait = `${names.of(first)} ${describeWait(names, first)}`;
  return cycle.length === 1
    ? wait
    : `${wait}, and ${count > 1 ? 'every other thread waits too' : 'no other thread runs'}`;
}

/** The threads that wait, and the one whose end they were to bring about. */
interface Stuck {
  readonly threads: ReadonlySet<Thread>;
  readonly main: Thread;
}

export function describeDeadlock(machine: Machine, colour = false, { threads, main }: Stuck = machine.state): string {
  const names = namesOfThreads(machine);
  const cycle = findCycle(threads);
  // Without a cycle, the cause is at the end of the joins that start at the main thread.
  let first = cycle[0] ?? main;
  while (cycle.length === 0 && first.waitingOn instanceof Thread && threads.has(first.waitingOn))
    first = first.waitingOn;
  const ordered = [...new Set([first, ...cycle, ...threads])];
  const lines = ordered.slice(0, MOST_THREADS).map((thread) => {
    const place = machine.callSite(thread);
    const holds = thread.holds.length > 0 ? `holds ${listNames(names, thread.holds)} and ` : '';
    return printable(`  ${names.of(thread)} ${holds}${describeWait(names, thread)}${place ? ` (${place})` : ''}\n`);
  });
  if (ordered.length > MOST_THREADS) lines.push(`  … ${ordered.length - MOST_THREADS} more threads\n`);
  const headline = `deadlock: ${headlineOf(names, cycle, first, ordered.length)}`;
  return formatDiagnostic(headline, machine.callSite(first), colour) + lines.join('');
}

export function endInDeadlock(machine: Machine): void {
  // An error whose clean-up is what got stuck has not been reported yet.
  const pending = machine.state.main.failure ?? '';
  if (machine.isolation === undefined) {
    machine.host.write('stderr', pending + describeDeadlock(machine, machine.options.colour));
  }
  machine.state.outcome = { reason: 'deadlock', status: 1 };
}
