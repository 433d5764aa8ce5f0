// The tree that the grammar builds and the lowering reads. Places are offsets into the source text.

import type { Value } from '../values/value.ts';

export interface Place {
  readonly start: number;
  readonly end: number;
}

export interface Word extends Place {
  readonly name: string;
}

/** `name = value` in the head of a `let`, `with` or `for`. */
export interface Binding extends Place {
  readonly target: Word;
  readonly value: Node;
}

/** `key: value`, as in `interface`, `static`, `dict`, `cond`, `case`, `catch` and `syntax_rules`. */
export interface Entry<Key> {
  readonly key: Key;
  readonly value: Node;
}

export interface Parameters {
  readonly required: readonly Word[];
  readonly rest?: Word;
}

/** One `for` of a comprehension, with the `if`s that follow it. */
export interface Clause {
  readonly variable: Word;
  readonly source: Node;
  readonly filters: readonly Node[];
}

export interface Branch {
  readonly start: number;
  readonly test: Node;
  readonly body: Node;
}

/** An item of an `mdo` before its last: `variable <~ value`, a `define`, or an expression. */
export interface MonadStep extends Place {
  readonly variable?: Word;
  readonly value: Node;
}

type Term = { variable: Word } | { symbol: Word } | ({ value: Value; isNegative?: boolean } & Place);

/** What a `whenever` looks for. */
export interface Pattern {
  readonly relation: Word;
  readonly terms: readonly Term[];
}

interface Kinds {
  /** A hole is a group, whose place includes its braces. */
  format: { parts: (string | Node<'group'>)[] };
  literal: { value: Value };
  nil: object;
  name: { name: string };
  operator: { spelling: string };
  /** Parentheses, or the mark of a `?name`. */
  group: { inner: Node };
  sequence: { of: 'list' | 'vector'; items: Node[] };
  pairs: { items: Node[]; tail: Node };
  dict: { entries: Entry<Node>[] };
  /** A dict's `item` is a pair, unless there is a `key`. */
  comprehension: { of: 'list' | 'vector' | 'dict' | 'generator'; key?: Node; item: Node; clauses: Clause[] };
  quote: { operand: Node };
  constant: { operand: Node };
  unary: { operator: string; operand: Node };
  binary: { operator: string; left: Node; right: Node };
  assign: { target: Word; operator?: '+' | '-'; value: Node };
  call: { callee: Node; args: Node[] };
  send: { receiver: Node; member: Word };
  index: { target: Node; index: Node };
  slice: { target: Node; from?: Node; to?: Node };
  block: { statements: Node[] };
  define: { target: Word; value: Node };
  function: { parameters: Parameters; body: Node };
  generator: { parameters: Parameters; body: Node };
  return: { value: Node };
  yield: { value: Node };
  break: object;
  if: { branches: Branch[]; otherwise?: Node };
  when: { negated: boolean; test: Node; body: Node };
  cond: { clauses: Entry<Node>[]; otherwise?: Node };
  case: { subject: Node; clauses: Entry<Node[]>[]; otherwise?: Node };
  while: { test: Node; body: Node };
  do: { body: Node; until: boolean; test: Node };
  for: { first: Binding | Node; test: Node; step: Node; body: Node };
  forIn: { variable: Word; source: Node; body: Node };
  let: { keyword: 'let' | 'let*' | 'letrec'; bindings: Binding[]; body: Node };
  try: { body: Node; handler?: Handler; cleanup?: Node };
  /** Without a body it lasts to the end of its block. */
  with: { bindings: Binding[]; body?: Node };
  values: { items: Node[] };
  receive: { names: Word[]; producer: Node; body: Node };
  async: { body: Node };
  parallel: { body: Node };
  await: { operand: Node };
  interface: { entries: Entry<Word>[] };
  abstract: object;
  class: { abstract: boolean; parameters: Word[]; statics?: Entry<Word>[]; body: Node };
  super: { parent: Node };
  /** The class in `super Class(…)`, which may be abstract. The lowering marks it; the grammar does not. */
  parentClass: { operand: Node };
  record: { target: Word; fields: Word[] };
  macro: { target: Word; transformer: Node };
  syntaxRules: { literals: Word[]; rules: Entry<Node[]>[] };
  include: { paths: Node[] };
  library: { path: Word[]; statements: Node[] };
  import: { path: Word[] };
  export: { names: Word[] };
  testGroup: { title: Node; body: Node };
  mdo: { steps: MonadStep[]; last: Node };
  run: { count: Node; variable: Word; goals: Node[] };
  fresh: { variables: Word[]; goals: Node[] };
  conde: { clauses: Node[][] };
  fact: { relation: Word; args: Node[] };
  rule: { relation: Word; variables: Word[]; goals: Node[] };
  whenever: { patterns: Pattern[]; body: Node };
}

export interface Handler {
  readonly variable: Word;
  readonly clauses: Entry<Node>[];
  /** The single handler of `catch(e) handler`. */
  readonly otherwise?: Node;
}

export type Kind = keyof Kinds;

/** A node that has not been given its place yet. */
export type Shape<K extends Kind = Kind> = { [Each in K]: { readonly kind: Each } & Readonly<Kinds[Each]> }[K];

export type Node<K extends Kind = Kind> = Shape<K> & Place;
