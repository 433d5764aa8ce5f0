// What the lowering knows about names. Hemlock declares a name when its `let` runs, so until then the name still
// means an outer variable, except in functions that are called later. Knowing which is which lets variables be plain
// Scheme variables, and lets `const` and double declarations cost nothing at run time.

import type { Span } from '../../source/source.ts';
import type { Statement, Word } from '../syntax/tree.ts';

export type Declaration = 'variable' | 'constant';

/** When code runs, compared with the code around it. A callback is a function literal given as an argument. */
export type Timing = 'now' | 'callback' | 'later';

/** A function, or the top level of a file. */
export class Routine {
  returns = false;
  defers = false;
  /** How many `return`, `break` and `continue` statements have been lowered. */
  jumps = 0;
  /** It names `self`, or hands it on to a function inside it. */
  usesSelf = false;
  /** The last statement of the body, which needs no jump to return. */
  last: Statement | undefined = undefined;

  constructor(
    readonly parent: Routine | undefined,
    /** Written as the value of a field. */
    readonly isMethod: boolean = false,
  ) {}
}

/** Where `break` or `continue` leads. */
export interface Exit {
  isUsed: boolean;
}

interface Surroundings {
  readonly routine: Routine;
  readonly break?: Exit;
  readonly continue?: Exit;
}

/** The first place in a file where each name is assigned. Local variables are not told from others of their name. */
export type Assignments = Readonly<Record<'globals' | 'locals', Map<string, Span>>>;

export class Scope {
  readonly assignments: Assignments;
  private readonly declared = new Map<string, Declaration>();
  private readonly upcoming = new Map<string, Declaration>();
  private readonly usedEarly = new Set<string>();
  /** Names that need a definition before the statement being lowered. */
  readonly hoisted: Word[] = [];

  constructor(
    readonly parent: Scope | undefined,
    readonly around: Surroundings,
    /** In a REPL entry, variables exist that the lowering has never seen. */
    readonly interactive: boolean,
    private readonly timing: Timing = 'now',
  ) {
    this.assignments = parent?.assignments ?? { globals: new Map(), locals: new Map() };
  }

  child(changes: Partial<Surroundings> = {}, timing: Timing = 'now'): Scope {
    return new Scope(this, { ...this.around, ...changes }, this.interactive, timing);
  }

  /** Notes what the scope's statements will declare. */
  foresee(statements: readonly Statement[]): void {
    for (const statement of statements) {
      for (const [name, declaration] of declarationsOf(statement, this.parent === undefined)) {
        if (!this.upcoming.has(name)) this.upcoming.set(name, declaration);
      }
    }
  }

  declare(name: string, declaration: Declaration = 'variable'): void {
    this.declared.set(name, declaration);
  }

  get hasDeclarations(): boolean {
    return this.declared.size > 0;
  }

  declares(name: string): boolean {
    return this.declared.has(name);
  }

  /** Whether code in this scope meant an outer variable by a name that the scope is about to declare. */
  wasUsedEarly(name: string): boolean {
    return this.parent !== undefined && this.usedEarly.has(name);
  }

  resolve(name: string): Declaration | undefined {
    let timing: Timing = 'now';
    for (let scope: Scope | undefined = this; scope !== undefined; scope = scope.parent) {
      const declared = scope.declared.get(name);
      if (declared !== undefined) return declared;
      const upcoming = scope.upcoming.get(name);
      if (upcoming !== undefined) {
        if (timing === 'later' || (timing === 'callback' && !scope.parent?.sees(name))) return upcoming;
        scope.usedEarly.add(name);
      }
      if (timing !== 'later' && scope.timing !== 'now') timing = scope.timing;
    }
    return undefined;
  }

  /** A name that is not declared here yet may mean either kind. */
  noteAssignment({ text, span }: Word): void {
    let scope: Scope = this;
    while (scope.parent !== undefined && !scope.declared.has(text)) scope = scope.parent;
    const { globals, locals } = this.assignments;
    if (scope.parent === undefined && !globals.has(text)) globals.set(text, span);
    if (this.parent !== undefined && !locals.has(text)) locals.set(text, span);
  }

  private sees(name: string): boolean {
    return this.declared.has(name) || (this.parent?.sees(name) ?? false);
  }
}

function declarationsOf(node: Statement, isTopLevel: boolean): [string, Declaration][] {
  switch (node.kind) {
    case 'let':
      return node.isHoisted ? [] : [[node.name.text, node.constant ? 'constant' : 'variable']];
    case 'enum':
      return [[node.name.text, 'constant']];
    case 'extern':
      return [[node.name.text, 'variable']];
    case 'export':
      return node.declaration === undefined ? [] : declarationsOf(node.declaration, isTopLevel);
    case 'expression': {
      const { value } = node;
      return isTopLevel && value.kind === 'assign' && value.target.kind === 'name'
        ? [[value.target.text, 'variable']]
        : [];
    }
    default:
      return [];
  }
}
