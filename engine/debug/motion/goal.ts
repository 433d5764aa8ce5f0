import type { Code, Instruction } from '../../compiler/code.ts';
import type { Checkpoint } from '../../history/history.ts';
import type { Stream } from '../../host/host.ts';
import type { Observer } from '../../machine/observer.ts';
import type { Probe } from '../../machine/probes/probe.ts';
import type { Frame } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { StopReason } from '../protocol/index.ts';

export interface Halt {
  readonly reason: StopReason;
  readonly message: string;
  readonly breakpoint?: number;
}

export const ARRIVED: Halt = { reason: 'goto', message: '' };
export const PAUSED: Halt = { reason: 'pause', message: 'paused' };

/** An object of the program's that a goal has to recognise, though a replay makes it anew. */
export interface Subject {
  /** They are on during every replay that leads up to the goal's run. */
  readonly probes: readonly Probe[];
  /** Whether it can be recognised if the machine runs on from where it is. */
  isKnown(): boolean;
  canStartFrom(checkpoint: Checkpoint): boolean;
  /** Finds out how to recognise it from any checkpoint before it was made. That moves the machine. */
  reachBack(): Promise<void>;
}

/** Something that a run is to stop for. It is asked about every watched instruction, also those watched for others. */
export interface Goal {
  /** They are on while the goal is pursued. */
  readonly probes?: readonly Probe[];
  readonly subjects?: readonly Subject[];
  /** As for the machine's observer. */
  readonly watchDepth?: number;
  /** Before each run, and again if the goals change during it. */
  begins?(): void;
  ends?(): void;
  /** The machine goes on, after whatever the debugger did between two turns. */
  turnBegins?(): void;
  turnEnds?(): void;
  watches?(code: Code): boolean;
  watchesChange?(changed: object): boolean;
  atInstruction?(frame: Frame, instruction: Instruction): Halt | undefined;
  atEvent?(thread: Thread): Halt | undefined;
  jumped?: Observer['jumped'];
  returned?: Observer['returned'];
  /** The program has written output, also in the past. Translated code may be running. */
  wrote?(stream: Stream, text: string): void;
  switched?(from: Thread): void;
  /** It sees the instruction that the run starts at, where it may not stop. */
  startsAt?(frame: Frame, instruction: Instruction): void;
}

export const subjectsOf = (goals: readonly Goal[]): Subject[] => goals.flatMap(({ subjects = [] }) => subjects);
