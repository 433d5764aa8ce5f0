// What a language tells the analysis of a program that is not run. The analysis expands every form as a run would, so
// it needs help only where a run calls a built-in to load more code, or to wrap a procedure.

import type { Node } from '../compiler/expand/tree.ts';
import type { Form, Identifier } from '../compiler/form.ts';
import type { Environment } from '../compiler/scope.ts';
import type { Source, Span } from '../source/source.ts';
import type { Value } from '../values/value.ts';
import type { Machine } from './machine.ts';

/** One way of calling a procedure. */
export interface Signature {
  readonly least: number;
  readonly most: number;
  /** With a last one for the rest, if there is no most. */
  readonly parameters: readonly string[];
}

/** What an expression surely gives. */
export interface Known {
  readonly signatures?: readonly Signature[];
  /** The exports of a module. */
  readonly members?: ReadonlyMap<string, Node>;
}

/** The analysis, as a language sees it. */
export interface Survey {
  /** It reads files, and can do nothing else. */
  readonly machine: Machine;
  /** Takes in top-level forms, and gives the last one's tree. */
  enter(forms: readonly Form[], environment: Environment): Node | undefined;
  /** Takes in a file's forms, unless this top level has had them. */
  enterFile(path: string, environment: Environment, read: () => readonly Form[]): void;
  /** Notes a name in an import or export list. Names with the same `meaning`, a binding or a member, are one. */
  mention(name: Span, meaning: object, role: 'import' | 'export'): void;
  /** Notes a name that must have a definition in this top level. */
  demand(name: Identifier, environment: Environment): void;
  /** Takes a step, and makes a finding of the `SourceError` that it throws. Gives whether it threw none. */
  attempt(step: () => void): boolean;
  /** Code that cannot be followed may define any name here. */
  leaveOpen(environment: Environment): void;
  known(node: Node): Known | undefined;
}

export interface LoadingCall {
  /** Undefined for each that is not a constant. */
  readonly args: readonly (Value | undefined)[];
  readonly span: Span;
  readonly environment: Environment;
  /** The program is ready for it to fail. */
  readonly isTried: boolean;
}

/** Each table is by the name of a built-in of the language's own libraries. */
export interface Guide {
  /** Does what a call would load. If that throws `SourceError`, the caller's top level is left open. */
  readonly loaders: Readonly<Record<string, (call: LoadingCall) => void>>;
  readonly results?: Readonly<Record<string, (args: readonly Node[]) => Known | undefined>>;
  /** The built-ins that call a procedure which they are given, and catch its errors. */
  readonly catchers: readonly string[];
  /** Names that are neither keywords nor in a library. */
  readonly predefined?: readonly string[];
  /** Whether a run may give this name a value in a way that no form shows. */
  provides?(name: string, source: Source): boolean;
  /** The members of the built-in types. */
  readonly members?: readonly string[];
}
