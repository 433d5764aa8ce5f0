// The templates of `syntax-rules`: compiled once, then filled for each use. Every name that a template brings in is
// given a fresh alias, which is what makes the macro hygienic.

import {
  Alias,
  type Form,
  Identifier,
  ListForm,
  Literal,
  type Name,
  restamp,
  VectorForm,
} from '../../compiler/form.ts';
import type { Scope } from '../../compiler/scope.ts';
import { LIMITS } from '../../source/limits.ts';
import { type Span, TemplateSpan } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Match, PatternVariable, Vocabulary } from './pattern.ts';

/** One appearance of a pattern variable. Ellipses around it have levels, counted from 0 at the outermost. */
interface Reference {
  readonly kind: 'reference';
  readonly identifier: Identifier;
  readonly variable: PatternVariable;
  /** How many ellipses surround it. */
  readonly nesting: number;
  /** The first of the levels that step through its match. */
  firstLevel: number;
}

interface Repeat {
  readonly kind: 'repeat';
  readonly level: number;
  readonly body: Element;
  /** The references that this ellipsis steps through. */
  readonly drivers: readonly Reference[];
}

type Element = Template | Repeat;

export type Template =
  | Reference
  | { readonly kind: 'atom'; readonly form: Identifier | Literal }
  | {
      readonly kind: 'sequence';
      readonly form: ListForm | VectorForm;
      readonly elements: readonly Element[];
      readonly tail: Template | undefined;
    };

export class TemplateCompiler {
  private readonly references: Reference[] = [];

  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly variables: ReadonlyMap<Name, PatternVariable>,
  ) {}

  compile(form: Form, nesting = 0, escaped = false): Template {
    if (form instanceof Literal) return { kind: 'atom', form };
    if (form instanceof Identifier) return this.identifier(form, nesting, escaped);
    const { items } = form;
    const isEllipsis = (index: number) => !escaped && this.vocabulary.isEllipsis(items[index]);
    if (form instanceof ListForm && items.length === 2 && isEllipsis(0)) return this.compile(items[1], nesting, true);
    const elements: Element[] = [];
    for (let index = 0; index < items.length; ) {
      const item = items[index++];
      let depth = nesting;
      for (; isEllipsis(index); index++) depth++;
      const firstReference = this.references.length;
      let element: Element = this.compile(item, depth, escaped);
      while (depth > nesting) element = this.repeat(element, item, --depth, this.references.slice(firstReference));
      elements.push(element);
    }
    const tail = form instanceof ListForm && form.tail ? this.compile(form.tail, nesting, escaped) : undefined;
    return { kind: 'sequence', form, elements, tail };
  }

  private identifier(identifier: Identifier, nesting: number, escaped: boolean): Template {
    const { name } = identifier.symbol;
    const variable = this.variables.get(identifier.name);
    if (variable === undefined) {
      if (escaped || !this.vocabulary.isEllipsis(identifier)) return { kind: 'atom', form: identifier };
      throw new SourceError(
        `${name} must follow a template to repeat; (${name} ${name}) is a plain one`,
        identifier.span,
      );
    }
    const firstLevel = nesting - variable.repeats.length;
    if (firstLevel < 0) {
      throw new SourceError(`${name} needs as many ellipses here as follow it in the pattern`, identifier.span);
    }
    const reference: Reference = { kind: 'reference', identifier, variable, nesting, firstLevel };
    this.references.push(reference);
    return reference;
  }

  private repeat(body: Element, form: Form, level: number, references: Reference[]): Repeat {
    for (const reference of references) {
      if (reference.nesting === level + 1) alignWithDeeper(reference, references);
    }
    const drivers = references.filter(
      ({ firstLevel, variable }) => firstLevel <= level && level < firstLevel + variable.repeats.length,
    );
    if (drivers.length === 0) throw new SourceError('nothing here repeats, so no ellipsis may follow it', form.span);
    return { kind: 'repeat', level, body, drivers };
  }
}

/** A variable follows the innermost ellipses, unless a deeper one that was matched along with it stands beside it. */
function alignWithDeeper(reference: Reference, neighbours: readonly Reference[]): void {
  const { repeats } = reference.variable;
  const deeper = neighbours.find(
    ({ variable }) =>
      variable.repeats.length > repeats.length && variable.repeats[repeats.length - 1] === repeats.at(-1),
  );
  if (deeper && repeats.length > 0) reference.firstLevel = Math.min(reference.firstLevel, deeper.firstLevel);
}

/** Gives each name one alias for the length of one expansion. */
export class Renamer {
  private readonly aliases = new Map<Name, Alias>();

  constructor(private readonly scope: Scope) {}

  rename(name: Name): Alias {
    let alias = this.aliases.get(name);
    if (alias === undefined) {
      alias = new Alias(name, this.scope);
      this.aliases.set(name, alias);
    }
    return alias;
  }
}

export class TemplateFiller {
  /** The position that each surrounding ellipsis has reached. */
  private readonly positions: number[] = [];
  private size = 0;

  constructor(
    private readonly found: readonly Match[],
    private readonly renamer: Renamer,
    private readonly use: Span,
  ) {}

  fill(template: Template): Form {
    if (template.kind === 'reference') {
      const argument = this.matchOf(template, template.variable.repeats.length) as Form;
      const { role } = template.identifier;
      const becomesStatement = (role === 'statement' || role === 'argument') && argument.role === 'expression';
      return becomesStatement ? restamp(argument, argument.span, 'argument') : argument;
    }
    const { form } = template;
    const isGlue = form.span.source.isLibrary;
    const span = isGlue ? this.use : new TemplateSpan(form.span, this.use);
    const role = isGlue ? 'hidden' : form.role;
    if (form instanceof Identifier) return new Identifier(this.renamer.rename(form.name), span, role);
    if (template.kind === 'atom') return new Literal((form as Literal).value, span, role);
    const items: Form[] = [];
    for (const element of template.elements) this.append(element, items);
    if (form instanceof VectorForm) return new VectorForm(items, span, role);
    const tail = template.tail && this.fill(template.tail);
    if (tail instanceof ListForm) return new ListForm(items.concat(tail.items), span, role, tail.tail);
    return tail && items.length === 0 ? tail : new ListForm(items, span, role, tail);
  }

  private append(element: Element, items: Form[]): void {
    if (element.kind !== 'repeat') {
      items.push(this.fill(element));
      return;
    }
    const count = this.repetitions(element);
    this.size += count;
    if (this.size > LIMITS.macroResultItems) {
      throw new SourceError(`this macro use grows beyond ${LIMITS.macroResultItems} items`, this.use);
    }
    for (let position = 0; position < count; position++) {
      this.positions[element.level] = position;
      this.append(element.body, items);
    }
  }

  private repetitions({ drivers, level }: Repeat): number {
    const counts = drivers.map((driver) => (this.matchOf(driver, level - driver.firstLevel) as Match[]).length);
    const odd = counts.findIndex((count) => count !== counts[0]);
    if (odd < 0) return counts[0];
    const [first, second] = [0, odd].map(
      (index) => `${drivers[index].identifier.symbol.name} matched ${counts[index]}`,
    );
    throw new SourceError(`variables that repeat together need as many items each: ${first}, ${second}`, this.use);
  }

  private matchOf({ variable, firstLevel }: Reference, depth: number): Match {
    let match = this.found[variable.slot];
    for (let level = firstLevel; level < firstLevel + depth; level++) match = (match as Match[])[this.positions[level]];
    return match;
  }
}
