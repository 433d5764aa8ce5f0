// `errors`: each error where it is raised, with the handler that took it.

import type { Instruction } from '../../compiler/code.ts';
import { isUncaught } from '../../machine/control/control.ts';
import { activeHandlers, framesOf } from '../../machine/control/dynamic.ts';
import { spanOf } from '../../machine/control/stack.ts';
import type { Machine } from '../../machine/machine.ts';
import { Closure } from '../../machine/procedures.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import type { Value } from '../../values/value.ts';
import type { Run } from '../run.ts';
import { raisedText } from '../views/raised.ts';
import type { Page, Row, RowSource } from './page.ts';

interface Raise {
  readonly value: Value;
  readonly site: Instruction | undefined;
  /** The handlers outside the one that got it. */
  outerHandlers: Value | undefined;
  readonly row: Row | undefined;
  readonly message: string;
}

export function errors(run: Run): RowSource {
  return { noun: ['error', 'errors'], search: (page) => page.scan([{ atEvent: noting(run, page) }]) };
}

function noting(run: Run, page: Page): (thread: Thread) => undefined {
  const { machine } = run;
  const latest = new WeakMap<Thread, Raise>();
  return (thread) => {
    if (thread.event === 'change') return;
    const value = thread.incoming as Value;
    const [frame] = run.newestActivation ?? [];
    const site = frame?.closure.code.instructions[frame.pc];
    const handlers = activeHandlers(thread.handlers);
    let raise = latest.get(thread);
    // A clean-up, or a handler with no clause for the error, passes it on. The user wrote no call that raises it.
    const isPassedOn =
      raise?.value === value &&
      activeHandlers(raise.outerHandlers ?? null) === handlers &&
      (!site?.visible || (site === raise.site && frame !== thread.frame));
    if (raise === undefined || !isPassedOn) {
      if (raise?.row !== undefined) page.close(raise.row);
      const row = page.count(machine.tick) ? page.open('') : undefined;
      raise = {
        value,
        site,
        outerHandlers: undefined,
        row,
        message: row ? raisedText(machine, value).split('\n')[0] : '',
      };
      latest.set(thread, raise);
    }
    raise.outerHandlers = handlers?.cdr;
    if (raise.row !== undefined) raise.row.text = `${raise.message}, ${fateOf(machine, handlers?.car)}`;
  };
}

function fateOf(machine: Machine, handler: Value | undefined): string {
  if (handler === undefined || isUncaught(machine)) return 'not caught';
  let span = handler instanceof Closure && !handler.code.isLibrary ? handler.code.span : undefined;
  let isInstalled = false;
  for (const frame of span === undefined ? framesOf(machine.thread) : []) {
    isInstalled ||= frame.slots.includes(handler);
    if (!isInstalled || frame.closure.code.isLibrary) continue;
    span = spanOf(frame);
    break;
  }
  return span === undefined ? 'caught by the library' : `caught at ${span.source.name}:${span.line}`;
}
