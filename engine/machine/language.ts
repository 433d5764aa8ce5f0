// What a front end gives the machine and the debugger: a grammar with its lowering, a library and a value printer.

import type { MacroUse, Rewriter, RewriterMaker } from '../compiler/expand/builtins.ts';
import type { Form, ListForm } from '../compiler/form.ts';
import type { Environment } from '../compiler/scope.ts';
import type { Notation } from '../source/notation.ts';
import type { LanguageName, Source, Span } from '../source/source.ts';
import type { Member } from '../values/member.ts';
import type { Value } from '../values/value.ts';
import type { Machine } from './machine.ts';
import type { Primitive } from './primitive.ts';
import type { TouchTable } from './probes/touches.ts';
import type { Continuation } from './procedures.ts';
import type { Guide, Survey } from './survey.ts';
import type { Thread } from './threads/thread.ts';

export interface MacroContext extends MacroUse {
  readonly machine: Machine;
}

export type Transformer = Rewriter<MacroContext>;
export type TransformerMaker = RewriterMaker<MacroContext>;

/**
 * One layer of built-in names. A name is looked up in `primitives` and the macros, then `files`, then `borrows` or
 * `parent`, then `respell`.
 *
 * Files hold Scheme, and a definition is read and compiled only when first used. So each top-level form starts in
 * column 0, nothing else does except comments, and each is one of `define-syntax`, `define-record-type` and `define`.
 * What is defined is a constant: a procedure, a literal, another built-in, or a primitive applied to such things.
 * Changing state belongs in `%state` (one for the machine) or `%thread-state`. Names starting with `%` are private.
 */
export interface LibraryDefinition {
  readonly name: string;
  readonly parent?: string;
  /** Names of the parent that are not passed on. */
  readonly hides?: readonly string[];
  /** Names that are another library's, each with that library. Its files are read only when one of them is mentioned. */
  readonly borrows?: ReadonlyMap<string, string>;
  readonly primitives: readonly Primitive[];
  readonly macros?: Readonly<Record<string, Transformer>>;
  readonly macroMakers?: Readonly<Record<string, TransformerMaker>>;
  /** Paths below `engine/`. */
  readonly files: readonly string[];
  /** Definitions that take the place of a user's frame that tail-calls them; other library code leaves it there. */
  readonly tailCalled?: readonly string[];
  /** Names that are given a block and may run it later, which a breakpoint takes for a new visit to its line. */
  readonly defers?: readonly string[];
  /** Another name to try for one that is not defined. */
  respell?(name: string): string | undefined;
  /** Tidies up once the program has ended, however it ended. It may be called again. */
  finish?(machine: Machine): void;
}

export interface ParseOptions {
  /** Typed into the REPL or given as a condition: statements need no final terminator, and the last gives a value. */
  readonly interactive?: boolean;
  /** The local variables of the frame that an interactive entry is evaluated in. */
  readonly locals?: readonly string[];
  /** Where that frame is. */
  readonly site?: Span;
  /** Only these offsets are read. The language of library files must honour it. */
  readonly range?: readonly [start: number, end: number];
}

export type { Member };

export interface MemoryBlock {
  readonly address: string;
  readonly size: number;
  readonly kind: string;
  readonly allocatedAt: Span | undefined;
  readonly freedAt: Span | undefined;
  /** The first bytes. */
  readonly bytes: Uint8Array;
}

/** A node of a signal graph. A thread's `change` event carries the one that has changed. */
export interface SignalNode {
  /** The same in every replay. */
  readonly id: number;
  readonly value: Value | undefined;
  /** What it held before that change. */
  readonly previous: Value | undefined;
}

export interface SignalState {
  readonly id: number;
  readonly name: string;
  readonly kind: 'signal' | 'computed' | 'effect';
  readonly value: string;
  readonly state: 'clean' | 'stale' | 'running' | 'disposed';
  readonly runs: number;
  readonly sources: readonly number[];
  readonly place: Span | undefined;
}

export interface SignalGraph {
  /** The node behind a value of the program, if that is a signal or reads like one. */
  nodeOf(value: Value): SignalNode | undefined;
  /** Every node that can be found, oldest first, each with a name that no other has. */
  list(machine: Machine): SignalState[];
  /** By the name that `list` gives it, or by any name with `#` and its id. */
  named(machine: Machine, name: string): SignalNode | undefined;
  /** From a `set` to the node's last run, a step a line; nothing if there is no such node. */
  explain(machine: Machine, nameOrId: string | number): string[] | undefined;
}

/** Work that the program has handed to a pool. */
export interface JobSummary {
  readonly id: number;
  readonly label: string;
  readonly state: string;
  readonly output: string;
  /** While it runs in this machine. */
  readonly thread: Thread | undefined;
  /** That thread's, also afterwards. */
  readonly threadId: number | undefined;
}

/** A place that a failure would go back to. */
export interface ChoicePoint {
  readonly continuation: Continuation;
  /** The expressions that it has yet to try. */
  readonly alternatives: readonly Span[];
}

export type ExpandAll = (forms: readonly Form[], environment: Environment) => Map<Form, Form[]>;

export interface ModuleExpander {
  /** If the form defines or imports a module: binds its names, runs none of it, and gives the form to show. */
  expand(form: Form, environment: Environment): Form | undefined;
}

export interface Language {
  readonly name: LanguageName;
  /** A program's globals fall back on the library that has the language's name. */
  readonly libraries: readonly LibraryDefinition[];
  /** How deeply a program's calls may nest; by default `LIMITS.callDepth`. */
  readonly maxDepth?: number;
  /** An error from a clean-up takes the place of the uncaught one that started it. By default the first is reported. */
  readonly reportsLastError?: boolean;
  readonly notation: Notation;
  /** Top-level forms, in order. Throws `SourceError`. */
  parse(source: Source, options?: ParseOptions): Form[];
  /** One line in the language's own notation, cut with `…` near `width`; the cost follows `width`, not the value. */
  show(value: Value, width: number): string;
  /** What the language calls the value's type. */
  typeName(value: Value): string;
  /** A shorter form for people to read in place of this one, whose own parts have been shortened already. */
  shorthand?(form: ListForm): Form | undefined;
  /** What `-e` prints for its result; by default what `show` gives. */
  echo?(value: Value): string;
  /** The advice for an unbound name, given the nearest bound one; by default that one is suggested. */
  adviseOnUnbound?(name: string, near: string | undefined): string | undefined;
  /** A page of the value's parts, for a tree view. It runs no program code. */
  members(value: Value, start: number, count: number): Member[];
  /** What keeps this object's contents, so that a write there changes the object in place. */
  holdersOf?(object: object): object[];
  /** The message of an uncaught error that raised this value. */
  describeError(value: Value): string;
  /** The blocks of a language with manual memory. */
  memoryBlocks?(machine: Machine): MemoryBlock[];
  readonly signals?: SignalGraph;
  /** For the tools that look for thread bugs, by the names of primitives. */
  readonly touches?: TouchTable;
  /** The unfinished jobs and the latest ended ones, oldest first. */
  jobs?(machine: Machine): JobSummary[];
  /** If the form is a string that may be run where it stands, as a job's text is: the forms in it. */
  quotedCode?(form: Form): Form[];
  /** Those open to a stack that has these parameters, the next to be resumed first. */
  choicePoints?(machine: Machine, parameters: Value): Iterable<ChoicePoint>;
  /** For showing an expansion, where the program does not run and so imports nothing. */
  moduleExpander?(machine: Machine, expandAll: ExpandAll): ModuleExpander;
  /** For `check` and the language server. */
  guide?(survey: Survey): Guide;
  /** Whether a breakpoint's condition holds; by default anything but false. */
  isTrue?(value: Value): boolean;
  /** The names that can follow the member operator after this value, for completion. */
  memberNames?(value: Value): string[];
  /** The files, in the order to try, that may define a library which this language's code imports; by default Scheme's. */
  libraryPaths?(name: readonly string[], machine: Machine, importer: Source): string[];
}
