// How any test framework tells the machine what came of an assertion. `evaltui test` listens; a plain run only counts
// the failures, for the schedule explorer.

import type { Span } from '../../source/source.ts';
import { expectString } from '../../values/errors.ts';
import { Sym, type Value, VOID } from '../../values/value.ts';
import type { Machine } from '../machine.ts';
import { machineVariadic, type Primitive } from '../primitive.ts';

export interface Assertion {
  readonly outcome: 'pass' | 'fail' | 'skip';
  readonly name?: Value;
  readonly expected?: Value;
  /** What was expected, in words, where no one value was: "an error". */
  readonly wanted?: string;
  readonly actual?: Value;
  /** What the tested code raised, in place of giving a value. */
  readonly raised?: Value;
  /** The error by which the assertion itself fails. It is a failure only if the program does not catch that. */
  readonly throws?: Value;
  /** Of a failure that throws nothing. */
  readonly place?: Span;
}

const listeners = new WeakMap<Machine, (assertion: Assertion) => void>();

export function listenToAssertions(machine: Machine, listener: (assertion: Assertion) => void): void {
  listeners.set(machine, listener);
}

export function noteAssertion(machine: Machine, assertion: Assertion): void {
  listeners.get(machine)?.(assertion);
}

/** `(%assertion outcome name key value …)`, where each key is `expected`, `wanted`, `actual` or `raised`. */
function reportAssertion(machine: Machine, [result, title, ...rest]: Value[]): Value | undefined {
  const outcome = (result as Sym).name as Assertion['outcome'];
  const name = title === false ? undefined : title;
  if (outcome !== 'fail') {
    noteAssertion(machine, { outcome, name });
    return VOID;
  }
  const detail = (key: string): Value | undefined => rest.find((_, at) => at % 2 === 1 && rest[at - 1] === Sym.of(key));
  const [expected, words, actual, raised] = ['expected', 'wanted', 'actual', 'raised'].map(detail);
  const wanted = words === undefined ? undefined : expectString(words).text;
  const { store } = machine.state;
  const failures = Sym.of('failed-tests');
  store.set(failures, Number(store.get(failures) ?? 0) + 1);
  return machine.suspend(() => {
    noteAssertion(machine, { outcome, name, expected, wanted, actual, raised, place: machine.callSite() });
    machine.deliver(VOID);
  });
}

export const assertionPrimitive: Primitive = machineVariadic('%assertion', 2, reportAssertion);
