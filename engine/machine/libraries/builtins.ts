// The libraries as the expander sees them. It knows no machine, so this hands theirs to the macros.

import type { Builtins, Rewriter } from '../../compiler/expand/builtins.ts';
import type { Transformer } from '../language.ts';
import type { Machine } from '../machine.ts';

export function builtinsOf(machine: Machine): Builtins {
  const { libraries } = machine;
  const bound =
    (transformer: Transformer): Rewriter =>
    (use, context) =>
      transformer(use, { ...context, machine });
  return {
    environment: (library) => libraries.environment(library),
    bindingIn: (environment, name) => libraries.bindingIn(environment, name),
    macro({ library, name }) {
      const transformer = libraries.definition(library).macros?.[name];
      return transformer && bound(transformer);
    },
    macroMaker({ library, name }) {
      const maker = libraries.definition(library).macroMakers?.[name];
      return maker && ((definition, scope, context) => bound(maker(definition, scope, { ...context, machine })));
    },
  };
}
