// How the values of the topics look. Each class says so itself, and the printers and views ask it.

import type { Member } from '../../machine/language.ts';
import { Entity } from '../../machine/procedures.ts';
import type { Value } from '../../values/value.ts';
import type { Layout } from '../../values/write.ts';

export interface Presentation {
  /** For the debugger. */
  readonly look: string | Layout;
  /** For `print` and the echo, which otherwise treat the value as opaque. */
  readonly text?: string | Layout;
  /** What it opens to. */
  readonly members?: Iterable<Member>;
  /** What can follow its `->`. */
  readonly memberNames?: readonly string[];
}

export interface Presentable {
  /** It runs no program code, and what is long is computed only as it is read. */
  present(): Presentation;
}

/** An object is presented by its data. */
export function presentationOf(value: Value): Presentation | undefined {
  const data = value instanceof Entity ? value.data : value;
  return typeof data === 'object' ? (data as Partial<Presentable> | null)?.present?.() : undefined;
}
