// Scheme's macro systems and derived forms, as parts of the `scheme` library.

import type { Transformer, TransformerMaker } from '../../machine/language.ts';
import { controlMacros } from './control.ts';
import { explicitRenaming, identifierPrimitives } from './explicit-renaming.ts';
import { functionMacros } from './functions.ts';
import { multipleValueMacros, multipleValuePrimitives } from './multiple-values.ts';
import { quasiquoteMacros } from './quasiquote.ts';
import { recordMacros, recordPrimitives } from './records.ts';
import { syntaxRules } from './syntax-rules.ts';

export const syntaxMacros: Record<string, Transformer> = {
  ...controlMacros,
  ...functionMacros,
  ...multipleValueMacros,
  ...quasiquoteMacros,
  ...recordMacros,
};

export const syntaxMacroMakers: Record<string, TransformerMaker> = {
  'syntax-rules': syntaxRules,
  'er-macro-transformer': explicitRenaming,
};

export const syntaxPrimitives = [...recordPrimitives, ...multipleValuePrimitives, ...identifierPrimitives];

export const syntaxFiles = ['scheme/syntax/derived.scm', 'scheme/syntax/promises.scm'];
