// The texts of fast paths, taken apart once: a large program fills in each of them hundreds of times.

import { kindTested } from './facts.ts';

/** Literal text, with an argument's `$0` or a name at each odd index. */
export type Template = readonly string[];

export interface Conjunct {
  readonly template: Template;
  readonly asked: ReturnType<typeof kindTested>;
}

function remembering<Result>(make: (text: string) => Result): (text: string) => Result {
  const made = new Map<string, Result>();
  return (text) => {
    if (!made.has(text)) made.set(text, make(text));
    return made.get(text) as Result;
  };
}

export const templateOf = remembering((text): Template => text.split(/(\$\d+|(?<![.\w'"])[A-Za-z_]\w*)/));

export const valueTests = remembering(kindTested);

/** The parts of a test that `&&` joins, outside any brackets. */
export const conjunctsOf = remembering((test): Conjunct[] => {
  let parts = [''];
  let depth = 0;
  for (const token of test.split(/( && | \|\| | \? |[()])/)) {
    depth += token === '(' ? 1 : token === ')' ? -1 : 0;
    if (depth === 0 && (token === ' || ' || token === ' ? ')) {
      parts = [`(${test})`];
      break;
    }
    if (depth === 0 && token === ' && ') parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => ({ template: templateOf(withClassTests(part)), asked: kindTested(part) }));
});

/**
 * V8 compiles `instanceof` to a loop, and that and `isArray` each with a call for proxies, across which it forgets all
 * that it knows. These forms become a comparison with the classes that have been seen at the place.
 */
export function classTest(operand: string, name: string): string {
  if (name === 'Uint8Array') return `ArrayBuffer.isView(${operand})`;
  return `(${operand} !== null && ${operand.startsWith('(r =') ? 'r' : operand}.constructor === ${name})`;
}

/** Not for predicates, which may see more classes than V8 keeps apart. */
function withClassTests(test: string): string {
  return test
    .replace(/Array\.isArray\((\$\d+)\)/g, '$1 instanceof Array')
    .replace(/(\$\d+|\(r = [^()]+\)) instanceof (\w+)/g, (_, operand, name) => classTest(operand, name));
}
