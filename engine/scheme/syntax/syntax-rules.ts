// `syntax-rules`: turns a macro's rules into its transformer. Faults in the rules are reported when it is defined.

import { toDatum } from '../../compiler/datum.ts';
import { type Form, Identifier, ListForm } from '../../compiler/form.ts';
import { type Scope, Variable } from '../../compiler/scope.ts';
import type { MacroContext, TransformerMaker } from '../../machine/language.ts';
import { SourceError } from '../../source/source-error.ts';
import { write } from '../../values/write.ts';
import { headName, identifierOf, itemsOf, malformed } from './builder.ts';
import { Matcher, type Pattern, PatternCompiler, type Vocabulary } from './pattern.ts';
import { Renamer, type Template, TemplateCompiler, TemplateFiller } from './template.ts';

const SHAPE = '(syntax-rules (literal ...) (pattern template) ...)';
const PATTERNS_SHOWN = 3;

interface Rule {
  readonly form: ListForm;
  readonly pattern: Pattern;
  readonly template: Template;
}

export const syntaxRules: TransformerMaker = (definition, scope, definingContext) => {
  const [, ...parts] = itemsOf(definition, SHAPE, 2);
  const ellipsis = parts[0] instanceof Identifier ? (parts.shift() as Identifier) : undefined;
  const [literals = malformed(definition, SHAPE), ...ruleForms] = parts;
  const vocabulary = vocabularyOf(literals, ellipsis, scope, definingContext);
  const rules = ruleForms.map((rule) => compileRule(rule, vocabulary));

  return (use, context) => {
    const matcher = new Matcher((identifier, literal) =>
      context.sameMeaning(identifier, context.scope, literal, scope),
    );
    const rule = rules.find(({ pattern }) => matcher.matches(pattern, use)) ?? noRuleMatches(use, rules);
    return new TemplateFiller(matcher.found, new Renamer(scope), use.span).fill(rule.template);
  };
};

function vocabularyOf(list: Form, ellipsis: Identifier | undefined, scope: Scope, context: MacroContext): Vocabulary {
  const literals = new Set(itemsOf(list, 'a list of literals').map((form) => identifierOf(form, 'a name').name));
  return {
    isLiteral: (identifier) => literals.has(identifier.name),
    isEllipsis(form) {
      if (!(form instanceof Identifier) || literals.has(form.name)) return false;
      if (ellipsis) return form.name === ellipsis.name;
      return form.symbol.name === '...' && !(context.lookup(form, scope) instanceof Variable);
    },
  };
}

function compileRule(rule: Form, vocabulary: Vocabulary): Rule {
  const [form, template] = itemsOf(rule, 'a rule, (pattern template)', 2, 2);
  if (!(form instanceof ListForm) || form.items.length === 0) return malformed(form, 'a pattern such as (_ a b)');
  const compiler = new PatternCompiler(vocabulary);
  const pattern = compiler.compileRule(form);
  return { form, pattern, template: new TemplateCompiler(vocabulary, compiler.variables).compile(template) };
}

function noRuleMatches(use: ListForm, rules: readonly Rule[]): never {
  const shapes = rules.map(({ form }) => {
    const named = new ListForm([use.items[0], ...form.items.slice(1)], form.span, form.role, form.tail);
    return write(toDatum(named), { mode: 'write', width: 80 });
  });
  const advice = shapes.length > 0 && shapes.length <= PATTERNS_SHOWN ? `: expected ${shapes.join(' or ')}` : '';
  throw new SourceError(`no rule of ${headName(use)} matches this use${advice}`, use.span);
}
