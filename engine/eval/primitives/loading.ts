// Finding the code that `include`, `import`, `eval_scheme` and `op` name. lib/loading.scm runs it.

import { dirname, isAbsolute, join } from 'node:path';
import type { Form } from '../../compiler/form.ts';
import { Global } from '../../compiler/scope.ts';
import { HostError } from '../../host/host.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { firstExisting } from '../../scheme/modules/files.ts';
import { textOf } from '../../scheme/primitives/text/strings.ts';
import { readUntilError } from '../../scheme/reader.ts';
import { LIMITS } from '../../source/limits.ts';
import { type LanguageName, Source } from '../../source/source.ts';
import { expectSmallInteger, fail } from '../../values/errors.ts';
import { Sym, type Value } from '../../values/value.ts';
import { OPERATOR_PROCEDURES } from '../operators.ts';

/** The folder of the file that asks comes last, so it never hides a file that the original Eval would find. */
function searchPaths(machine: Machine, asker: Source | undefined, names: readonly string[]): string[] {
  const directories = new Set(['.', 'lib', ...machine.options.includePaths, dirname(asker?.name ?? '')]);
  return [...directories].flatMap((directory) =>
    names.map((name) => (isAbsolute(name) ? name : join(directory, name))),
  );
}

export function libraryPaths(parts: readonly string[], machine: Machine, importer: Source): string[] {
  return searchPaths(machine, importer, [`${parts.join('_')}.eval`, `${join(...parts)}.eval`]);
}

export function includedPath(machine: Machine, asker: Source | undefined, name: string): string | undefined {
  return firstExisting(machine, searchPaths(machine, asker, [name]));
}

export const includedLanguage = (path: string): LanguageName => (/\.eval$/i.test(path) ? 'eval' : 'scheme');

function includedForms(machine: Machine, name: Value, depth: Value): Form[] {
  if (expectSmallInteger(depth) >= LIMITS.includeDepth) {
    fail('limit', `files include each other more than ${LIMITS.includeDepth} deep`, name);
  }
  const path = includedPath(machine, machine.callSite()?.source, textOf(name));
  if (path === undefined) return fail('file', 'cannot open file', name);
  try {
    return machine.parse(machine.loadSource(path, includedLanguage(path)));
  } catch (problem) {
    if (problem instanceof HostError) fail('file', 'cannot open file', name);
    throw problem;
  }
}

function firstExpression(text: Value): Form[] {
  const { forms, error } = readUntilError(new Source('<eval_scheme>', textOf(text), 'scheme'));
  if (forms.length === 0 && error !== undefined) throw error;
  return forms.slice(0, 1);
}

function operator(machine: Machine, spelling: Value): Value {
  const text = textOf(spelling);
  const procedure = OPERATOR_PROCEDURES.get(text);
  const isTooNew = text === '<>' && machine.options.edition === 1;
  if (procedure !== undefined && text !== '++' && !isTooNew) return machine.builtin('eval', procedure);
  const binding = machine.libraries.bindingIn(machine.state.environment, Sym.of(text));
  const value = binding instanceof Global ? machine.libraries.valueOf(binding) : undefined;
  return value === undefined ? fail('range', 'op: unknown operator', spelling) : value;
}

export const loadingPrimitives: Primitive[] = [
  machinePrimitive('%included-forms', 2, (machine, name, depth) =>
    machine.suspend(() => machine.deliver(includedForms(machine, name, depth))),
  ),
  primitive('%first-expression', 1, firstExpression),
  machinePrimitive('op', 1, operator, { mutates: false }),
];
