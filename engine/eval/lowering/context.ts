// What the lowering knows at a point of the program, and the small constructors of forms that all its parts share.

import { builtin, type Form, Identifier, ListForm, Literal, type Role, restamp } from '../../compiler/form.ts';
import { type Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { Sym, type Value } from '../../values/value.ts';
import type { Node, Place, Word } from '../syntax.ts';
import { Names } from './names.ts';

/** Its names are Eval's, except for a few that are macros there; see `macros.ts`. */
export const SYNTAX_LIBRARY = 'eval-syntax';

/** The target of `return` or `break`. */
export interface Exit {
  used: boolean;
}

export interface Surroundings {
  readonly returnTo?: Exit;
  readonly breakTo?: Exit;
  readonly inGenerator?: boolean;
  /** The constructor whose body this is. */
  readonly owner?: { readonly name: string | undefined; readonly statics: boolean };
  /** The form is data, or a macro's pattern, so it keeps its plain shape. */
  readonly quoted?: boolean;
  /** The interface entry being lowered, unless a function intervenes. */
  readonly entry?: string;
}

/** An `interface` as written, from which the debugger shows its objects. */
export interface Outline {
  readonly name: string | undefined;
  readonly node: Node<'interface'>;
}

/** A block with the names that it defines. */
export interface BlockOutline {
  readonly node: Node<'block'>;
  readonly names: readonly string[];
}

export class Context {
  surroundings: Surroundings = {};
  names = new Names();
  /** The definitions made for `!!`, which go in front of the file or library. */
  hoisted: Form[] = [];
  /** By the offset of the `interface`. */
  readonly outlines = new Map<number, Outline>();
  readonly blocks: BlockOutline[] = [];

  constructor(
    readonly source: Source,
    private readonly dispatch: (node: Node, context: Context, name?: string) => Form,
  ) {}

  /** `name` is what the value is being defined as. */
  lower(node: Node, name?: string): Form {
    return this.dispatch(node, this, name);
  }

  lowerAll(nodes: readonly Node[]): Form[] {
    return nodes.map((node) => this.dispatch(node, this));
  }

  /** Lowers a node that stepping stops before. A block has no stop of its own. */
  statement(node: Node): Form {
    const form = this.dispatch(node, this);
    return node.kind === 'block' ? form : restamp(form, form.span, 'statement');
  }

  /** A statement that is the whole of a branch or body, where a definition would define nothing. */
  body(node: Node): Form {
    if (node.kind === 'define' || node.kind === 'record') {
      this.refuse(node, `a \`${node.kind}\` cannot be a whole branch or body: put it in a block with what uses it`);
    }
    return this.statement(node);
  }

  within<T>(changes: Surroundings, action: () => T): T {
    const outer = this.surroundings;
    this.surroundings = { ...outer, ...changes };
    const result = action();
    this.surroundings = outer;
    return result;
  }

  /** Runs `action` with these variables in scope. */
  binding<T>(words: readonly Word[], action: () => T): T {
    const mark = this.names.mark();
    for (const word of words) this.names.declare(word.name);
    const result = action();
    this.names.release(mark);
    return result;
  }

  refuseRepeats(words: readonly Word[]): void {
    if (words.length < 2) return;
    const seen = new Set<string>();
    for (const word of words) {
      if (seen.has(word.name)) this.refuse(word, `\`${word.name}\` is named twice here`);
      seen.add(word.name);
    }
  }

  refuse(place: Place, message: string): never {
    throw new SourceError(message, this.span(place));
  }

  span(place: Place): Span {
    return new Span(this.source, place.start, place.end);
  }

  variable(word: Word): Identifier {
    return new Identifier(Sym.of(word.name), this.span(word));
  }

  at(place: Place): Builder {
    return new Builder(this.span(place));
  }
}

/** Makes forms that all come from one span. A string in a list names a built-in. */
export class Builder {
  constructor(readonly span: Span) {}

  /** Something the user wrote, such as a call or an operator. */
  expression(head: string | Form, rest: readonly Form[]): ListForm {
    return this.spread(head, rest, 'expression');
  }

  glue(...items: (string | Form)[]): ListForm {
    return this.list(items.map((item) => (typeof item === 'string' ? this.builtin(item) : item)));
  }

  /** Glue with any number of operands. */
  spread(head: string | Form, rest: readonly Form[], role: Role = 'hidden'): ListForm {
    // Sized exactly: a file's forms stay in memory, and a grown array keeps spare room.
    const items = new Array<Form>(rest.length + 1);
    items[0] = typeof head === 'string' ? this.builtin(head) : head;
    for (let index = 0; index < rest.length; index++) items[index + 1] = rest[index];
    return this.list(items, role);
  }

  list(items: readonly Form[], role: Role = 'hidden'): ListForm {
    return new ListForm(items, this.span, role);
  }

  builtin(name: string): Identifier {
    return builtin(SYNTAX_LIBRARY, name, this.span);
  }

  /** Scheme's own meaning of a name that the syntax library changes. */
  scheme(name: string): Identifier {
    return builtin('scheme', name, this.span);
  }

  /** A variable that the lowering introduces. */
  temporary(name: string): Identifier {
    return new Identifier(Sym.of(name), this.span, 'hidden');
  }

  constant(value: Value): Literal {
    return new Literal(value, this.span, 'hidden');
  }

  symbol(name: string): ListForm {
    return this.glue('quote', this.temporary(name));
  }

  nil(): ListForm {
    return this.glue('quote', this.list([]));
  }

  /** An expression that gives void. */
  nothing(): ListForm {
    return this.glue('if', this.constant(false), this.constant(false));
  }

  thunk(body: Form): ListForm {
    return this.glue('lambda', this.list([]), body);
  }

  /** Binds `name` to the continuation of `body`. */
  escape(name: string, body: Form): ListForm {
    return this.glue('call-with-current-continuation', this.glue('lambda', this.list([this.temporary(name)]), body));
  }

  /** Runs `cleanup` whenever `body` is left. */
  finally(body: Form, cleanup: Form): ListForm {
    return this.glue('dynamic-wind', this.thunk(this.constant(false)), this.thunk(body), this.thunk(cleanup));
  }
}
