// The syntax tree of a Hemlock file. Every node knows the text it came from.

import type { Span } from '../../source/source.ts';
import type { Value } from '../../values/value.ts';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** `element` is the `T` of `array<T>`. */
export interface Annotation extends Word {
  readonly element?: Annotation;
}

export interface Parameter {
  readonly name: Word;
  readonly type?: Annotation;
  readonly fallback?: Expression;
}

export interface FieldDefinition extends Parameter {
  readonly optional: boolean;
}

export interface Entry {
  readonly name: Word;
  readonly value?: Expression;
}

/** `name as alias` in an import or export list; the two are the same word without `as`. */
export interface Renaming {
  readonly name: Word;
  readonly alias: Word;
}

export interface Block {
  readonly statements: readonly Statement[];
  readonly span: Span;
}

/** A `default` clause has no test. */
export interface Clause extends Block {
  readonly test?: Expression;
}

interface Expressions {
  constant: { value: Value };
  string: { text: string };
  template: { parts: readonly Expression[] };
  name: { text: string };
  self: object;
  array: { items: readonly Expression[] };
  object: { fields: readonly Required<Entry>[] };
  function: { isAsync: boolean; parameters: readonly Parameter[]; returns?: Annotation; body: Block };
  unary: { operator: string; operand: Expression };
  binary: { operator: string; left: Expression; right: Expression };
  conditional: { test: Expression; consequent: Expression; alternative: Expression };
  /** `operator` is the `+` of `+=`. */
  assign: { operator?: string; target: Target; value: Expression };
  step: { operator: string; isPrefix: boolean; target: Target };
  field: { subject: Expression; name: Word; optional: boolean };
  index: { subject: Expression; index: Expression; optional: boolean };
  call: { subject: Expression; args: readonly Expression[]; optional: boolean };
}

interface Statements {
  expression: { value: Expression };
  /** The lowering sets `isHoisted` on one whose variable it has defined further out. */
  let: { name: Word; constant: boolean; type?: Annotation; value: Expression; isHoisted?: boolean };
  block: { statements: readonly Statement[] };
  if: { test: Expression; consequent: Block; alternative?: Block };
  loop: { start?: Statement; test?: Expression; step?: Expression; body: Block };
  each: { key?: Word; item: Word; subject: Expression; body: Block };
  switch: { subject: Expression; clauses: readonly Clause[] };
  break: object;
  continue: object;
  return: { value?: Expression };
  throw: { value: Expression };
  defer: { value: Expression };
  try: { body: Block; handler?: { name: Word; body: Block }; cleanup?: Block };
  define: { name: Word; fields: readonly FieldDefinition[] };
  enum: { name: Word; variants: readonly Entry[] };
  library: { path: Word };
  extern: { name: Word; parameters: readonly Annotation[]; returns?: Annotation };
  import: { path: Word; names: readonly Renaming[]; namespace?: Word };
  export: { names: readonly Renaming[]; path?: Word; declaration?: Statement };
}

type Nodes<Table> = { [Kind in keyof Table]: Readonly<{ kind: Kind; span: Span } & Table[Kind]> };

export type Expression<Kind extends keyof Expressions = keyof Expressions> = Nodes<Expressions>[Kind];
export type Statement<Kind extends keyof Statements = keyof Statements> = Nodes<Statements>[Kind];
export type Target = Expression<'name' | 'field' | 'index'>;
