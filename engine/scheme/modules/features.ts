// The features of this implementation, and the choice that `cond-expand` makes by them.

import { type Form, Identifier } from '../../compiler/form.ts';
import type { Machine } from '../../machine/machine.ts';
import { BUNDLED_LIBRARIES } from '../bundled/index.ts';
import { headName, itemsOf, malformed } from '../syntax/builder.ts';
import { firstExisting, libraryPaths } from './files.ts';
import { isAvailable, isBundled, LibraryName } from './registry.ts';
import { SRFI_LIBRARIES } from './srfi-libraries.ts';

export const FEATURES: readonly string[] = [
  'r7rs',
  'exact-closed',
  'exact-complex',
  'ieee-float',
  'full-unicode',
  'ratios',
  'evaltui',
  ...[...Object.keys(SRFI_LIBRARIES), ...BUNDLED_LIBRARIES.map(({ name }) => name)]
    .filter((name) => name.startsWith('(srfi'))
    .map((name) => name.slice(1, -1).replace(' ', '-')),
];

const REQUIREMENT = 'a feature name, or and, or, not or library';

function holds(machine: Machine, requirement: Form): boolean {
  if (requirement instanceof Identifier) return [...FEATURES, 'else'].includes(requirement.symbol.name);
  const [, ...operands] = itemsOf(requirement, REQUIREMENT, 1);
  switch (headName(requirement)) {
    case 'and':
      return operands.every((operand) => holds(machine, operand));
    case 'or':
      return operands.some((operand) => holds(machine, operand));
    case 'not':
      return !holds(machine, itemsOf(requirement, '(not requirement)', 2, 2)[1]);
    case 'library': {
      const name = new LibraryName(itemsOf(requirement, '(library name)', 2, 2)[1]);
      return (
        isAvailable(machine, name) ||
        firstExisting(machine, libraryPaths(machine, name)) !== undefined ||
        isBundled(name)
      );
    }
    default:
      return malformed(requirement, REQUIREMENT);
  }
}

/** The forms of the first clause whose requirement holds; none if there is no such clause. */
export function chosenForms(machine: Machine, use: Form): Form[] {
  for (const clause of itemsOf(use, '(cond-expand (requirement form ...) ...)').slice(1)) {
    const [requirement, ...forms] = itemsOf(clause, 'a clause, (requirement form ...)', 1);
    if (holds(machine, requirement)) return forms;
  }
  return [];
}
