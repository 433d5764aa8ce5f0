// The names in scope during lowering. The expander resolves names; this only finds those that need a second meaning
// should they prove unbound: an entry of the enclosing interface, or a definition further down the block.

import type { Entry, Word } from '../syntax.ts';

/** What a name means if it is neither a local variable nor a defined global. */
export interface Fallback {
  readonly kind: 'sibling' | 'later';
  /** The hidden variable through which the meaning is reached. */
  readonly holder: string;
  /** In an entry of the debugger's: the program has made no such variable. */
  readonly isLost?: boolean;
  /** Those of the interface, for a sibling. */
  readonly entries?: readonly Entry<Word>[];
  used: boolean;
}

export class Names {
  private readonly locals = new Map<string, number>();
  private readonly fallbacks = new Map<string, Fallback[]>();
  private readonly undo: (() => void)[] = [];

  mark(): number {
    return this.undo.length;
  }

  /** Forgets everything declared or offered since `mark`. */
  release(mark: number): void {
    while (this.undo.length > mark) this.undo.pop()?.();
  }

  declare(name: string): void {
    const count = this.locals.get(name) ?? 0;
    this.locals.set(name, count + 1);
    this.undo.push(() => this.locals.set(name, count));
  }

  isLocal(name: string): boolean {
    return (this.locals.get(name) ?? 0) > 0;
  }

  offer(name: string, fallback: Fallback): void {
    const offered = this.fallbacks.get(name) ?? [];
    this.fallbacks.set(name, offered);
    offered.push(fallback);
    this.undo.push(() => offered.pop());
  }

  /** Whether the name's fallback is a method that cannot take so many arguments. */
  refuses(name: string, count: number): boolean {
    const entries = this.fallbacks.get(name)?.at(-1)?.entries;
    const method = entries?.find(({ key }) => key.name === name)?.value;
    if (method?.kind !== 'function') return false;
    const { required, rest } = method.parameters;
    return count < required.length || (count > required.length && rest === undefined);
  }

  /** The innermost acceptable fallback of a name that is not a local variable, now marked as used. */
  claim(name: string, allowSibling: boolean): Fallback | undefined {
    const offered = this.fallbacks.get(name);
    if (offered === undefined || this.isLocal(name)) return undefined;
    const fallback = offered.findLast(({ kind }) => allowSibling || kind === 'later');
    if (fallback !== undefined) fallback.used = true;
    return fallback;
  }
}
