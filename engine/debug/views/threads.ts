// The Threads view: each green thread, promise and pool job, with what it holds and what it waits for.

import type { JobSummary } from '../../machine/language.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure } from '../../machine/procedures.ts';
import type { Names } from '../../machine/reports/names.ts';
import { findReachable } from '../../machine/reports/reachable.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { describeWait, listNames, namesOfThreads } from '../../machine/threads/deadlock.ts';
import { Thread } from '../../machine/threads/thread.ts';
import { VOID } from '../../values/value.ts';
import { placeOf } from '../place.ts';
import type { ThreadView } from '../protocol/index.ts';

const DETAIL_WIDTH = 80;

/** What a host operation waits for, by the service that it belongs to. */
const SERVICES: Readonly<Record<string, string>> = {
  net: 'the network',
  pool: 'a pool',
  stdin: 'input',
  files: 'a file',
  process: 'a process',
};

/** The library has threads of its own, such as the one that listens to pools. */
function isLibraryHelper(machine: Machine, thread: Thread): boolean {
  return machine.libraries.nameOf(thread.thunk)?.name.startsWith('%') ?? false;
}

/** The live threads, those that they wait for, and the others that the program still holds, oldest first. */
function knownThreads(machine: Machine, names: Names): Thread[] {
  const { threads, main, threadCount } = machine.state;
  const known = new Set([main, ...threads]);
  for (const { waitingOn } of threads) if (waitingOn instanceof Thread) known.add(waitingOn);
  for (const object of names.objects()) if (object instanceof Thread) known.add(object);
  if (known.size < threadCount) {
    for (const thread of findReachable(machine, (object) => object instanceof Thread)) known.add(thread);
  }
  // The debugger's own evaluations and the main threads of earlier REPL entries are not the program's.
  return [...known]
    .filter((thread) => thread === main || (thread.id > 1 && !isLibraryHelper(machine, thread)))
    .sort((a, b) => a.id - b.id);
}

function stateOf({ state }: Machine, { status, waitingOn, request }: Thread): string {
  if (status !== 'blocked') return status;
  if (waitingOn instanceof Thread) return 'joining';
  if (waitingOn !== VOID) return 'blocked';
  return (state.requests.get(request)?.operation ?? 'timer.sleep') === 'timer.sleep' ? 'sleeping' : 'waiting';
}

function activityOf(machine: Machine, names: Names, thread: Thread): string | undefined {
  const { status, result, waitingOn } = thread;
  if (status === 'failed') return failureMessage(machine, result).split('\n')[0].slice(0, DETAIL_WIDTH);
  if (status === 'done' && result !== VOID && thread !== machine.state.main) {
    return `gave ${machine.languages[0].show(result, DETAIL_WIDTH)}`;
  }
  if (status !== 'blocked') return undefined;
  const request = machine.state.requests.get(thread.request);
  if (request === undefined) return describeWait(names, thread);
  if (request.operation !== 'timer.sleep')
    return `waits for ${SERVICES[request.operation.split('.')[0]] ?? request.operation}`;
  const seconds = `${Number(Number(request.args[0]).toPrecision(4))} s`;
  return waitingOn === VOID ? `for ${seconds}` : `${describeWait(names, thread)}, for at most ${seconds}`;
}

function viewOf(machine: Machine, names: Names, thread: Thread): ThreadView {
  const { thunk, holds } = thread;
  const start = thunk instanceof Closure && !thunk.code.isLibrary ? thunk.code.span : undefined;
  const span = machine.callSite(thread) ?? start;
  const details = [holds.length > 0 && `holds ${listNames(names, holds)}`, activityOf(machine, names, thread)];
  return {
    id: thread.id,
    name: names.of(thread),
    kind: thread.quiet && thread.name === false ? 'promise' : 'thread',
    state: stateOf(machine, thread),
    place: span && placeOf(span),
    detail: details.filter(Boolean).join('; '),
  };
}

function viewOfJob(machine: Machine, names: Names, { id, label, state, output, thread }: JobSummary): ThreadView {
  const view = thread === undefined ? { id: -id, state, place: undefined, detail: '' } : viewOf(machine, names, thread);
  const details = [`pool job ${id}`, view.detail, output.trimEnd()];
  return { ...view, name: label, kind: 'job', detail: details.filter(Boolean).join('; ') };
}

const jobsOf = (machine: Machine): JobSummary[] =>
  machine.languages.flatMap((language) => language.jobs?.(machine) ?? []);

export function threadViews(machine: Machine): ThreadView[] {
  const names = namesOfThreads(machine);
  const jobs = jobsOf(machine);
  const ofJobs = new Set(jobs.map(({ thread }) => thread));
  const others = knownThreads(machine, names).filter((thread) => !ofJobs.has(thread));
  return [
    ...others.map((thread) => viewOf(machine, names, thread)),
    ...jobs.map((job) => viewOfJob(machine, names, job)),
  ];
}

export function threadNames(machine: Machine): Map<number, string> {
  if (machine.state.threadCount === 1) return new Map([[1, 'main']]);
  const names = namesOfThreads(machine);
  const known = new Map(knownThreads(machine, names).map((thread) => [thread.id, names.of(thread)]));
  for (const { id, threadId } of jobsOf(machine)) if (threadId !== undefined) known.set(threadId, `pool job ${id}`);
  return known;
}
