// Lowers a whole file. Its imports come first, since modules run before any statement of their importer, and the
// object of its exports last.

import { type Form, restamp } from '../../compiler/form.ts';
import { pathBeside } from '../../host/platform.ts';
import type { ParseOptions } from '../../machine/language.ts';
import { LIMITS } from '../../source/limits.ts';
import { type Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import { parseStatements } from '../syntax/parser.ts';
import type { Statement, Word } from '../syntax/tree.ts';
import { lowerExpression } from './expressions.ts';
import { glue, type Part, quoted, text, variable } from './glue.ts';
import type { Lowerer } from './lowerer.ts';
import { type Assignments, Routine, Scope } from './scope.ts';
import { define, lowerBody } from './statements.ts';

export interface Dependency {
  /** `@stdlib/NAME`, or the path of a file from where the program started. */
  readonly path: Word;
  readonly names: readonly Word[];
}

export interface LoweredFile {
  readonly forms: Form[];
  readonly dependencies: readonly Dependency[];
  readonly exports: readonly string[];
}

const assignments = new WeakMap<Source, Assignments>();

export function assignmentsIn(source: Source): Assignments {
  if (!assignments.has(source)) lowerFile(source);
  return assignments.get(source) as Assignments;
}

export function lowerFile(source: Source, options: ParseOptions = {}): LoweredFile {
  const interactive = options.interactive ?? false;
  const statements = parseStatements(source, interactive);
  const routine = new Routine(undefined);
  const scope = new Scope(undefined, { routine }, interactive);
  const whole = new Span(source, 0, source.text.length);

  const dependencies = statements.flatMap(dependencyOf);
  const imports = statements.flatMap((node) => (node.kind === 'import' ? lowerImport(node, scope) : []));
  const runs = statements.filter((node) => node.kind !== 'import' && (node.kind !== 'export' || node.declaration));
  let body = lowerBody(runs, scope, createLowerer());
  if (routine.usesSelf && options.locals?.includes('self') === false) {
    throw new SourceError('self has no value here: only a function that uses it is given it', whole);
  }
  if (routine.defers || routine.returns) body = [glue(whole, ['file-body', ...body])];

  const exports = statements.filter((node) => node.kind === 'export');
  const forms = [...imports, ...body];
  if (dependencies.length > 0) forms.unshift(lowerRequirement(dependencies));
  if (exports.length > 0) forms.push(glue(exports[0].span, ['object', ...exports.flatMap(lowerExport)]));
  assignments.set(source, scope.assignments);
  return { forms, dependencies, exports: exports.flatMap(({ names }) => names.map(({ alias }) => alias.text)) };
}

function createLowerer(): Lowerer {
  let depth = 0;
  const lower: Lowerer = {
    expression(node, scope, use = {}) {
      if (++depth > LIMITS.nesting) throw new SourceError('nested too deeply', node.span);
      const form = lowerExpression(node, scope, lower, use);
      depth--;
      return form;
    },
    body: (statements, scope, rest) => lowerBody(statements, scope, lower, rest),
  };
  return lower;
}

function modulePath({ text, span }: Word): Word {
  if (text.startsWith('@')) return { text: text.replace(/\.hml$/, ''), span };
  const file = text.endsWith('.hml') ? text : `${text}.hml`;
  return { text: pathBeside(span.source.name, file), span };
}

function dependencyOf(node: Statement): Dependency[] {
  if ((node.kind !== 'import' && node.kind !== 'export') || node.path === undefined) return [];
  return [{ path: modulePath(node.path), names: node.names.map(({ name }) => name) }];
}

function lowerRequirement(dependencies: readonly Dependency[]): Form {
  const requests = dependencies.map(({ path, names }) => [text(path), ...names.map((name) => variable(name))]);
  return glue(dependencies[0].path.span, ['require', ...requests]);
}

function moduleAt(path: Word): Part {
  return ['module', text(modulePath(path))];
}

function lowerImport({ path, names, namespace, span }: Statement<'import'>, scope: Scope): Form[] {
  const bind = (name: Word, value: Part) =>
    restamp(define({ name, declaration: 'constant', value: glue(span, value), span }, scope), span, 'hidden');
  if (namespace !== undefined) return [bind(namespace, moduleAt(path))];
  return names.map(({ name, alias }) => bind(alias, ['field', moduleAt(path), quoted(name)]));
}

function lowerExport({ names, path }: Statement<'export'>): Part[] {
  return names.flatMap(({ name, alias }) => [
    quoted(alias),
    path === undefined ? variable(name) : ['field', moduleAt(path), quoted(name)],
  ]);
}
