// The process that calls C for the debugger. It answers requests until the debugger hangs up.

import type { Answer, Plain } from '../host.ts';
import { foreignOperations } from '../services/foreign.ts';
import { failureOf } from '../system-errors.ts';
import { encode, HELPER_DESCRIPTOR, type Request, receive, send } from './wire.ts';

const { operations } = foreignOperations(() => process.cwd(), false);

function answer([operation, args]: Request): Answer {
  try {
    return { value: (operations[operation] as (...args: Plain[]) => Plain)(...args) ?? null };
  } catch (error) {
    return failureOf(error);
  }
}

for (let request = receive(HELPER_DESCRIPTOR); request !== undefined; request = receive(HELPER_DESCRIPTOR)) {
  send(HELPER_DESCRIPTOR, encode(answer(request as Request)));
}
