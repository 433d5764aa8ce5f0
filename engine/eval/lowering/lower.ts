// Lowers Eval's tree to the s-expressions that the Scheme pane shows. This file is the table of constructs; the
// rules themselves are in its neighbours.

import { laterHolder, objectHolder } from '../../compiler/code.ts';
import { type Form, Literal } from '../../compiler/form.ts';
import type { ParseOptions } from '../../machine/language.ts';
import type { Source } from '../../source/source.ts';
import type { Node } from '../syntax.ts';
import { lowerBlock, lowerDefinition, lowerLet, lowerTopLevel, lowerWith } from './blocks.ts';
import { lowerFormatString, lowerMdo } from './chains.ts';
import { lowerComprehension, lowerDict, lowerPairs } from './collections.ts';
import { type BlockOutline, Context, type Outline } from './context.ts';
import { lowerCase, lowerCond, lowerIf, lowerLoop, lowerTry, lowerWhen } from './control.ts';
import { lowerAssignment, lowerBinary, lowerCall, lowerName, lowerOperator, lowerUnary } from './expressions.ts';
import { lowerAsync, lowerFunction, lowerGenerator, lowerJump, lowerReceive } from './functions.ts';
import { lowerConde, lowerFact, lowerFresh, lowerRule, lowerRun, lowerWhenever } from './logic.ts';
import { lowerConstant, lowerImport, lowerInclude, lowerLibrary, lowerSyntaxRules } from './modules.ts';
import { lowerClass, lowerInterface, lowerSuper } from './objects.ts';

export interface LoweredProgram {
  readonly forms: Form[];
  readonly outlines: ReadonlyMap<number, Outline>;
  readonly blocks: readonly BlockOutline[];
}

export function lowerProgram(
  statements: Iterable<Node>,
  source: Source,
  options: ParseOptions,
  around?: Outlines,
): LoweredProgram {
  const context = new Context(source, lower);
  for (const name of options.locals ?? []) context.names.declare(name);
  if (around !== undefined) offerFallbacks(context, options, around);
  return { forms: lowerTopLevel(statements, context), outlines: context.outlines, blocks: context.blocks };
}

export type Outlines = Omit<LoweredProgram, 'forms'>;

/** Gives the names of an entry the second meanings that they have where the program stands. */
function offerFallbacks({ names }: Context, { site, locals = [] }: ParseOptions, { outlines, blocks }: Outlines): void {
  const holders = [...outlines.values(), ...blocks].filter(
    ({ node }) => site && node.start <= site.start && site.end <= node.end,
  );
  for (const outline of holders.sort((a, b) => a.node.start - b.node.start)) {
    if ('names' in outline) {
      for (const name of outline.names) {
        const holder = laterHolder(name);
        names.offer(name, { kind: 'later', holder, isLost: !locals.includes(holder), used: false });
      }
      continue;
    }
    const { start, entries } = outline.node;
    const holder = objectHolder(start);
    if (!locals.includes(holder)) continue;
    for (const { key } of entries) names.offer(key.name, { kind: 'sibling', holder, entries, used: false });
  }
}

function lower(node: Node, context: Context, name?: string): Form {
  switch (node.kind) {
    case 'literal':
      return new Literal(node.value, context.span(node));
    case 'name':
      return lowerName(node, context);
    case 'call':
      return lowerCall(node, context, name);
    case 'binary':
      return lowerBinary(node, context);
    case 'unary':
      return lowerUnary(node, context);
    case 'operator':
      return lowerOperator(node, context);
    case 'assign':
      return lowerAssignment(node, context);
    case 'group':
      return context.lower(node.inner, name);
    case 'pairs':
      return lowerPairs(node, context);
    case 'dict':
      return lowerDict(node, context);
    case 'comprehension':
      return lowerComprehension(node, context, name);
    case 'block':
      return lowerBlock(node, context);
    case 'define':
    case 'record':
    case 'macro':
      return lowerDefinition(node, context);
    case 'let':
      return lowerLet(node, context);
    case 'with':
      return lowerWith(node, context);
    case 'function':
      return lowerFunction(node, context);
    case 'generator':
      return lowerGenerator(node, context, name);
    case 'return':
    case 'break':
    case 'yield':
      return lowerJump(node, context);
    case 'async':
    case 'parallel':
      return lowerAsync(node, context, name);
    case 'receive':
      return lowerReceive(node, context);
    case 'if':
      return lowerIf(node, context);
    case 'when':
      return lowerWhen(node, context);
    case 'cond':
      return lowerCond(node, context);
    case 'case':
      return lowerCase(node, context);
    case 'while':
    case 'do':
    case 'for':
    case 'forIn':
      return lowerLoop(node, context);
    case 'try':
      return lowerTry(node, context);
    case 'interface':
      return lowerInterface(node, context, name);
    case 'class':
      return lowerClass(node, context, name);
    case 'super':
      return lowerSuper(node, context);
    case 'constant':
      return lowerConstant(node, context);
    case 'syntaxRules':
      return lowerSyntaxRules(node, context);
    case 'include':
      return lowerInclude(node, context);
    case 'import':
      return lowerImport(node, context);
    case 'library':
      return lowerLibrary(node, context);
    case 'format':
      return lowerFormatString(node, context);
    case 'mdo':
      return lowerMdo(node, context);
    case 'run':
      return lowerRun(node, context);
    case 'fresh':
      return lowerFresh(node, context);
    case 'conde':
      return lowerConde(node, context);
    case 'fact':
      return lowerFact(node, context);
    case 'rule':
      return lowerRule(node, context);
    case 'whenever':
      return lowerWhenever(node, context);
    case 'abstract':
      return context.refuse(node, '`abstract` stands before `constructor`, or as the value of an interface entry');
    case 'export':
      return context.refuse(node, '`export` belongs directly inside a `library`');
    default:
      return lowerDirect(node, context);
  }
}

type Direct = 'nil' | 'quote' | 'sequence' | 'values' | 'send' | 'index' | 'slice' | 'await';

/** The constructs that are a single Scheme form over their parts. */
function lowerDirect(node: Node<Direct | 'parentClass' | 'testGroup'>, context: Context): Form {
  const at = context.at(node);
  const bound = (part: Node | undefined) => (part === undefined ? at.constant(false) : context.lower(part));
  switch (node.kind) {
    case 'nil':
      return at.expression('quote', [at.list([])]);
    case 'quote':
      return at.expression('quote', [context.within({ quoted: true }, () => context.lower(node.operand))]);
    case 'sequence':
      return at.expression(node.of, context.lowerAll(node.items));
    case 'values':
      return at.expression('values', context.lowerAll(node.items));
    case 'send':
      return at.expression('__send__', [
        context.lower(node.receiver),
        context.at(node.member).symbol(node.member.name),
      ]);
    case 'index':
      return at.expression('ref', [context.lower(node.target), context.lower(node.index)]);
    case 'slice':
      return at.expression('slice', [context.lower(node.target), bound(node.from), bound(node.to)]);
    case 'await':
      return at.expression('__await__', [context.lower(node.operand)]);
    case 'parentClass':
      return at.glue('__concrete__', context.lower(node.operand));
    case 'testGroup':
      return at.expression('test-group', [context.lower(node.title), at.thunk(context.body(node.body))]);
  }
}
