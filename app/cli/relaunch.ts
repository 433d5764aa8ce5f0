// Runs this command again in a second process, with a deeper stack and a larger heap than Node gives by default.

import { nodeModule } from '../../engine/host/node-modules.ts';
import { PLATFORM } from '../../engine/host/platform.ts';
import { attempt, type Handover, isOrdinaryPath } from '../../engine/host/room/attempt.ts';
import {
  chosenMemory,
  followsNode,
  heapFor,
  MEMORY_VARIABLE,
  memoryLimit,
  NODE_SEMI_SPACE,
  semiSpace,
} from '../../engine/host/room/memory-limit.ts';
import { chosenStackKilobytes, NODE_STACK_KILOBYTES, STACK_FLAG } from '../../engine/host/room/stack-size.ts';
import { tenure } from '../../engine/host/room/tenure.ts';
import { tuneFor } from '../../engine/host/room/tuning.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import type { Source } from '../../engine/source/source.ts';
import { ENDING_SIGNALS } from './interruption.ts';
import { STANDARD_INPUT_NAME } from './read-source.ts';
import { HANDOVER_VARIABLE, heapFlags } from './sizing-flags.ts';

/** In kilobytes, for what shares the real stack: running past its end is a crash. */
const MARGIN = 1000;
const PASSED_ON = [...ENDING_SIGNALS, 'SIGQUIT', 'SIGUSR1', 'SIGUSR2'] as const;

type Input = Iterable<string> | AsyncIterable<Uint8Array>;

let isSecond = false;

/** Thrown before anything has been done, by a command that needs a larger heap than this process has. */
export class NeedsRoom extends Error {}

export function chooseMemory(megabytes: number | undefined): void {
  if (megabytes !== undefined) process.env[MEMORY_VARIABLE] = String(megabytes);
  const chosen = chosenMemory();
  if (chosen === undefined || isSecond) return;
  if (heapFor(chosen) * 2 ** 20 > nodeModule('v8').getHeapStatistics().heap_size_limit) throw new NeedsRoom();
}

export function takeOver(): void {
  const handover = process.env[HANDOVER_VARIABLE];
  if (handover === undefined) return;
  delete process.env[HANDOVER_VARIABLE];
  isSecond = true;
  tuneFor('few cores');
  attempt.takeOver(JSON.parse(handover));
}

/** Lets the run start again if it proves cramped. `paths` are those that the command itself reads or writes. */
export function allowRelaunch(paths: readonly string[], source?: Source): void {
  // A second process does not inherit descriptors such as /dev/fd/63.
  if (!paths.every(isOrdinaryPath) || process.argv.some((arg) => arg.startsWith('/dev/fd/'))) return;
  attempt.begin(async (handover, input) => {
    const status = await relaunch(consumedBy(source) ?? input, handover).catch(() => undefined);
    if (status !== undefined) process.exit(status);
  });
}

export const consumedBy = (source: Source | undefined): string[] | undefined =>
  source?.name === STANDARD_INPUT_NAME ? [source.text] : undefined;

/** Resolves to the exit status. `input` stands in for standard input, if some of that has been read. */
export function relaunch(input?: Input, handover?: Handover): Promise<number> {
  const [file, ...args] = commandLine();
  const told: Handover = handover ?? { written: {}, readings: [], parent: process.pid };
  const child = nodeModule('child_process').spawn(file, args, {
    stdio: [input === undefined ? 'inherit' : 'pipe', 'inherit', 'inherit'],
    env: { ...process.env, [HANDOVER_VARIABLE]: JSON.stringify(told) },
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject);
    child.on('spawn', () => {
      if (input !== undefined && child.stdin !== null) nodeModule('stream').pipeline(input, child.stdin, () => {});
      for (const name of PASSED_ON) if (PLATFORM.delivers(name)) process.on(name, () => child.kill(name));
    });
    child.on('exit', (status, signal) =>
      resolve(signal ? 128 + nodeModule('os').constants.signals[signal] : (status ?? 1)),
    );
  });
}

function commandLine(): string[] {
  const wanted = LIMITS.runningStackMegabytes * 1024;
  const enlarging = chosenStackKilobytes() === undefined ? PLATFORM.withStack(wanted + MARGIN, process.env) : undefined;
  const stack = enlarging !== undefined ? [`${STACK_FLAG}=${wanted}`] : canDeepen() ? [deepStackFlag()] : [];
  const young = tenure.isOn ? Math.min(NODE_SEMI_SPACE, semiSpace()) : semiSpace();
  const heap = followsNode() ? [] : heapFlags(heapFor(memoryLimit()), young);
  return [...(enlarging ?? []), process.execPath, ...process.execArgv, ...stack, ...heap, ...process.argv.slice(1)];
}

export function canDeepen(): boolean {
  return chosenStackKilobytes() === undefined && deepestStack() > NODE_STACK_KILOBYTES;
}

export function deepStackFlag(): string {
  return `${STACK_FLAG}=${deepestStack()}`;
}

function deepestStack(): number {
  return Math.min(LIMITS.nativeStackMegabytes * 1024, PLATFORM.stackKilobytes() - MARGIN);
}
