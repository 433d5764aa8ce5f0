// Lowering of what acts on the program's text: `include`, libraries, macros and `!!`.

import { Alias, type Form, Identifier, ListForm, type Name } from '../../compiler/form.ts';
import type { Node } from '../syntax.ts';
import { lowerTopLevel } from './blocks.ts';
import type { Context } from './context.ts';
import { Names } from './names.ts';

/** Families of libraries whose names every program has anyway. */
const ALWAYS_LOADED = new Set(['scheme', 'srfi', 'chibi']);

/** Runs `action` as if at the top of a file. */
function outsideEverything<T>(context: Context, action: () => T): T {
  const { names, surroundings } = context;
  context.names = new Names();
  context.surroundings = {};
  const result = action();
  context.names = names;
  context.surroundings = surroundings;
  return result;
}

/** `!!e` is computed before the file's first statement, into a global that no program can name. */
export function lowerConstant(node: Node<'constant'>, context: Context): Form {
  if (node.operand.kind === 'literal' || context.surroundings.quoted) return context.lower(node.operand);
  const at = context.at(node);
  const global = at.temporary(`%constant ${at.span}`);
  const value = outsideEverything(context, () => context.lower(node.operand));
  context.hoisted.push(at.glue('define', global, value));
  return global;
}

export function lowerInclude(node: Node<'include'>, context: Context): Form {
  const calls = node.paths.map((path) =>
    context.at(node.paths.length === 1 ? node : path).expression('eval-include', [context.lower(path)]),
  );
  return calls.length === 1 ? calls[0] : context.at(node).spread('begin', calls);
}

function lowerModulePath(node: Node<'library' | 'import'>, context: Context): Form {
  return context.at(node).list(node.path.map((word) => context.variable(word)));
}

export function lowerImport(node: Node<'import'>, context: Context): Form {
  const at = context.at(node);
  return ALWAYS_LOADED.has(node.path[0].name)
    ? at.nothing()
    : at.expression('import', [lowerModulePath(node, context)]);
}

export function lowerLibrary(node: Node<'library'>, context: Context): Form {
  const at = context.at(node);
  const exported = node.statements.flatMap((statement) => (statement.kind === 'export' ? statement.names : []));
  const statements = node.statements.filter((statement) => statement.kind !== 'export');
  const exports = exported.map((word) => context.variable(word));
  const body = outsideEverything(context, () => lowerTopLevel(statements, context));
  return at.expression('define-library', [
    lowerModulePath(node, context),
    at.spread('export', exports),
    at.spread('begin', body),
  ]);
}

function collectBuiltins(form: Form, found: Map<Name, Form>): void {
  if (form instanceof Identifier && form.name instanceof Alias) found.set(form.name, form);
  if (form instanceof ListForm) for (const item of form.items) collectBuiltins(item, found);
}

export function lowerSyntaxRules(node: Node<'syntaxRules'>, context: Context): Form {
  const at = context.at(node);
  // The `list` of a pattern `[a, b]`, or the `+` of `a + b`, must match itself and bind nothing.
  const builtins = new Map<Name, Form>();
  const rules = node.rules.map(({ key, value }) => {
    const items = context.within({ quoted: true }, () => context.lowerAll(key));
    const pattern = context.at({ start: key[0].start, end: key[key.length - 1].end }).list(items);
    collectBuiltins(pattern, builtins);
    const variables = key.filter((item) => item.kind === 'name');
    const template = context.binding(variables, () => context.lower(value));
    return context.at({ start: key[0].start, end: value.end }).list([pattern, template]);
  });
  const literals = node.literals.map((word): Form => context.variable(word)).concat([...builtins.values()]);
  return at.spread('syntax-rules', [at.list(literals), ...rules]);
}
