// How a procedure may be called, and how to show that.

import type { Lambda } from '../compiler/expand/tree.ts';
import { Primitive } from '../machine/primitive.ts';
import { CaseLambda, Closure } from '../machine/procedures.ts';
import type { Signature } from '../machine/survey.ts';
import type { Lexicon } from '../source/notation.ts';
import type { Value } from '../values/value.ts';

export function signatureOfLambda({ parameters, hasRest }: Lambda): Signature {
  const least = parameters.length - (hasRest ? 1 : 0);
  return { least, most: hasRest ? Infinity : least, parameters: parameters.map(({ name }) => name) };
}

/** Undefined for a value that is no procedure, or does not say. */
export function signaturesOfValue(value: Value | undefined): Signature[] | undefined {
  if (value instanceof CaseLambda) return value.clauses.map(signatureOfClosure);
  if (value instanceof Closure) return [signatureOfClosure(value)];
  return value instanceof Primitive ? [signatureOfPrimitive(value)] : undefined;
}

function signatureOfClosure({ code }: Closure): Signature {
  const parameters: string[] = Array.from({ length: code.required + (code.hasRest ? 1 : 0) }, () => '_');
  for (const { scope } of code.instructions.slice(0, parameters.length + 2)) {
    for (let named = scope; named !== undefined; named = named.outer)
      if (named.operand >= 0 && named.operand < parameters.length) parameters[named.operand] = named.name;
  }
  return { least: code.required, most: code.hasRest ? Infinity : code.required, parameters };
}

/** The names are those of the implementation's own parameters, where it has one for each argument. */
function signatureOfPrimitive({ run, least, most, takesMachine }: Primitive): Signature {
  const written = /^[^(=]*\(([^)]*)\)/.exec(run.toString())?.[1].match(/(?<=^|,)\s*[A-Za-z]+/g) ?? [];
  const names = most === Infinity ? [] : written.slice(takesMachine ? 1 : 0).map((name) => name.trim());
  const length = most === Infinity ? least : most;
  const listed = Array.from({ length }, (_, index) => names[index] ?? `arg${index + 1}`);
  return { least, most, parameters: most === Infinity ? [...listed, 'args'] : listed };
}

/** Optional parameters end in `?`, and the rest in `…`. */
export function parameterLabels({ least, most, parameters }: Signature): string[] {
  return parameters.map((name, index) => {
    if (most === Infinity && index === parameters.length - 1) return `${name}…`;
    return index < least ? name : `${name}?`;
  });
}

export function showSignature(name: string, signature: Signature, { isPrefix }: Lexicon): string {
  const parameters = parameterLabels(signature);
  return isPrefix ? `(${[name, ...parameters].join(' ')})` : `${name}(${parameters.join(', ')})`;
}
