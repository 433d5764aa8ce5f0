import type { Code, Instruction } from '../../compiler/code.ts';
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

/** Something that a run is to stop for. It is asked about every watched instruction, also those watched for others. */
export interface Goal {
  /** They are on while the goal is pursued. */
  readonly probes?: readonly Probe[];
  /** As for the machine's observer. */
  readonly watchDepth?: number;
  readonly watchesChanges?: boolean;
  watches?(code: Code): boolean;
  atInstruction?(frame: Frame, instruction: Instruction): Halt | undefined;
  atEvent?(thread: Thread): Halt | undefined;
  jumped?: Observer['jumped'];
  returned?: Observer['returned'];
  switched?(from: Thread): void;
  entered?: Observer['entered'];
  noted?: Observer['noted'];
  /** It sees the instruction that the run starts at, where it may not stop. */
  startsAt?(frame: Frame, instruction: Instruction): void;
}
