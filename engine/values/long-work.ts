// Lets a debugger pause a built-in that takes long. A loop of ours asks whether to give up, and one long operation of
// V8's is handed over whole. Both happen only where the built-in has changed nothing yet.

/** Thrown through the machine, which lets whatever `endsRun` pass. */
export class Interrupted extends Error {
  readonly endsRun = true;
}

/** What V8 does in one go, however long it takes. */
export const OPERATIONS = {
  product: (a: bigint, b: bigint): bigint => a * b,
  quotient: (a: bigint, b: bigint): bigint => a / b,
  remainder: (a: bigint, b: bigint): bigint => a % b,
  power: (a: bigint, b: bigint): bigint => a ** b,
  digits: (n: bigint, radix: number): string => n.toString(radix),
  integer: (digits: string): bigint => BigInt(digits),
  matches: (regex: RegExp, text: string): boolean => regex.test(text),
};

export type Operation = keyof typeof OPERATIONS;

export interface Supervisor {
  /** Throws `Interrupted`, or does nothing. */
  look(): void;
  /** The same while it waits for the result. */
  perform(operation: Operation, args: readonly unknown[]): unknown;
}

/** Arithmetic on fewer bits than this takes a tenth of a second at most. */
export const HUGE_BITS = 2 ** 21;
/** Quick rounds of a loop between two looks. */
const ROUNDS = 4096;

let supervisor: Supervisor | undefined;
let rounds = 0;

export function supervised<T>(by: Supervisor | undefined, work: () => T): T {
  const outer = supervisor;
  supervisor = by;
  try {
    return work();
  } finally {
    supervisor = outer;
  }
}

export function allowPause(): void {
  supervisor?.look();
}

/** For a loop whose rounds take nanoseconds. */
export function allowPauseAtTimes(): void {
  if (supervisor === undefined || ++rounds < ROUNDS) return;
  rounds = 0;
  supervisor.look();
}

/** Whether work on it should go through `lengthy`. Never without a debugger. */
export const isHuge = (n: bigint, bits: number = HUGE_BITS): boolean =>
  supervisor !== undefined && BigInt.asIntN(bits, n) !== n;

export function lengthy<Name extends Operation>(
  operation: Name,
  ...args: Parameters<(typeof OPERATIONS)[Name]>
): ReturnType<(typeof OPERATIONS)[Name]> {
  return (supervisor ? supervisor.perform(operation, args) : performHere(operation, args)) as never;
}

export const performHere = (operation: Operation, args: readonly unknown[]): unknown =>
  Reflect.apply(OPERATIONS[operation], undefined, args);
