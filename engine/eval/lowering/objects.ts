// Lowering of interfaces, constructors and records. An object is a procedure of one message.

import { MESSAGE, objectHolder } from '../../compiler/code.ts';
import { type Form, restamp } from '../../compiler/form.ts';
import { Str } from '../../values/str.ts';
import type { Entry, Node, Word } from '../syntax.ts';
import type { Context } from './context.ts';
import { lowerNamed, titled, userLambda } from './functions.ts';
import type { Fallback } from './names.ts';

/** Entries of these kinds run nothing that could be stepped through. */
const INERT_ENTRIES = new Set(['literal', 'nil', 'name', 'quote', 'operator', 'function', 'generator', 'class']);

const memberTitle = (owner: string | undefined, { name }: Word): string => (owner ? `${owner}->${name}` : name);

function entryValue({ key, value }: Entry<Word>, context: Context, title: string): Form {
  if (value.kind !== 'abstract') return context.within({ entry: key.name }, () => lowerNamed(value, context, title));
  const at = context.at(value);
  const complaint = at.glue(
    'error',
    at.constant(new Str('abstract method', true)),
    at.constant(new Str(key.name, true)),
  );
  return titled(title, at.expression('lambda', [at.temporary('__args__'), complaint]));
}

/** An entry that is computed at each access is a statement, in a call named after it; see `dispatch` in macros.ts. */
function liveEntry(entry: Entry<Word>, context: Context, title: string): Form {
  const form = entryValue(entry, context, title);
  const { kind } = entry.value;
  if (INERT_ENTRIES.has(kind) || kind === 'abstract') return form;
  return titled(title, kind === 'block' ? form : restamp(form, form.span, 'statement'));
}

export function lowerInterface(node: Node<'interface'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const { owner, entry } = context.surroundings;
  const message = at.temporary(MESSAGE);
  const isInstance = entry === undefined && owner !== undefined;
  const className = isInstance ? owner.name : undefined;
  context.outlines.set(node.start, { name: className, node });

  const siblings: Fallback = {
    kind: 'sibling',
    holder: objectHolder(node.start),
    entries: node.entries,
    used: false,
  };
  const mark = context.names.mark();
  for (const { key } of node.entries) context.names.offer(key.name, siblings);
  const inner = { owner: owner && { name: undefined, statics: false } };
  const clauses = node.entries.map((each) => {
    const key = context.at(each.key);
    const value = context.within(inner, () => liveEntry(each, context, memberTitle(className ?? name, each.key)));
    const clause = context.at({ start: each.key.start, end: each.value.end });
    return clause.list([key.glue('eq?', message, key.symbol(each.key.name)), value]);
  });
  context.names.release(mark);

  const statics = owner?.statics ? [at.glue(at.glue('assq', message, at.temporary('__statics__')), '=>', 'cdr')] : [];
  const parents = owner === undefined ? at.nil() : at.temporary('__supers__');
  const inherited = at.glue('else', at.glue('__inherit__', parents, message));
  const object = at.expression('lambda', [at.list([message]), at.spread('cond', [...statics, ...clauses, inherited])]);
  if (!siblings.used) return object;
  const holder = at.temporary(siblings.holder);
  return at.glue('letrec', at.list([at.list([holder, object])]), holder);
}

function instanceMaker(node: Node<'class'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const self: Word = { name: 'self', start: node.start, end: node.start };
  const owner = { name, statics: node.statics !== undefined };
  return userLambda(node, { required: node.parameters }, context, () => {
    const object = context.within({ owner }, () => context.binding([self], () => context.body(node.body)));
    const variable = at.temporary('self');
    const made = at.glue('letrec', at.list([at.list([variable, object])]), variable);
    return at.glue('let', at.list([at.list([at.temporary('__supers__'), at.nil()])]), made);
  });
}

export function lowerClass(node: Node<'class'>, context: Context, name: string | undefined): Form {
  const at = context.at(node);
  const { statics, abstract, body } = node;
  if (statics === undefined && !abstract) return instanceMaker(node, context, name);

  const pairs = (statics ?? []).map((each) =>
    at.glue('cons', at.symbol(each.key.name), entryValue(each, context, memberTitle(name, each.key))),
  );
  const staticsOnly = statics !== undefined && body.kind === 'interface' && body.entries.length === 0;
  const maker = staticsOnly ? at.constant(false) : titled(name, instanceMaker(node, context, name));
  const table = at.temporary('__statics__');
  const title = name === undefined ? at.constant(false) : at.symbol(name);
  const made = at.glue(abstract ? '__abstract-class__' : '__class__', title, table, maker);
  return at.expression('let', [at.list([at.list([table, at.spread('list', pairs)])]), made]);
}

/** A call written in the `super` gets an abstract class's constructor at once, with no look at the stack. */
function admitAbstract(node: Node): Node {
  switch (node.kind) {
    case 'call':
      return {
        ...node,
        callee: { kind: 'parentClass', operand: node.callee, start: node.start, end: node.callee.end },
      };
    case 'group':
      return { ...node, inner: admitAbstract(node.inner) };
    case 'if': {
      const branches = node.branches.map((branch) => ({ ...branch, body: admitAbstract(branch.body) }));
      return { ...node, branches, otherwise: node.otherwise && admitAbstract(node.otherwise) };
    }
    default:
      return node;
  }
}

export function lowerSuper(node: Node<'super'>, context: Context): Form {
  const { owner, quoted } = context.surroundings;
  if (owner === undefined && !quoted) context.refuse(node, '`super` belongs inside a `constructor`');
  const at = context.at(node);
  const supers = at.temporary('__supers__');
  const parent = context.lower(admitAbstract(node.parent));
  return at.expression('set!', [supers, at.glue('__add-parent__', supers, parent)]);
}

/** The constructor and the predicate that a `record` defines. */
export function recordProcedures(node: Node<'record'>, context: Context): [Word, Form][] {
  const at = context.at(node);
  const { target, fields } = node;
  const type = at.symbol(target.name);
  const variables = fields.map((field) => context.variable(field));
  const make = userLambda(node, { required: fields }, context, () =>
    at.glue('__record__', type, at.glue('quote', at.list(variables)), at.spread('vector', variables)),
  );
  const candidate = at.temporary('__value__');
  const test = at.glue('lambda', at.list([candidate]), at.glue('__has-type?__', candidate, type));
  return [
    [target, make],
    [{ ...target, name: `${target.name}?` }, restamp(test, at.span, 'expression')],
  ];
}
