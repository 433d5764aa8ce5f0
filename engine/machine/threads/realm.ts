// What a group of threads has to itself. A program is one realm. A pool worker is another, even in the same machine:
// values pass between them only as copies.

import type { Environment } from '../../compiler/scope.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Value } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import type { Outcome } from '../state.ts';
import type { Thread } from './thread.ts';

export class Realm {
  /** Behind `%state`. */
  readonly store = new Map<Value, Value>();

  constructor(
    readonly environment: Environment,
    /** The name under which the host keeps a directory, variables and files for it, apart from the program's. */
    readonly guest: string | undefined = undefined,
  ) {}

  /** One of its threads has called `exit`, or met an error that nothing may catch. */
  end({ state }: Machine, outcome: Outcome): void {
    state.outcome = outcome;
  }

  started?(thread: Thread): void;
  /** One of its threads has blocked or ended. */
  stopped?(machine: Machine, thread: Thread): void;
  printed?(thread: Thread, text: string): void;
}

/** What the host calls this thread's use of an operation. */
export function qualified(operation: string, { realm }: Thread): string {
  return realm?.guest === undefined ? operation : `${operation}@${realm.guest}`;
}

registerShape('realm', Realm, { local: true });
