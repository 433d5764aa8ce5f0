// A definition in a body is one variable, however often a continuation comes back to its initialiser. That needs a
// cell, which costs time, so only a program that could have such a continuation gets them.

import type { Node } from './expand/tree.ts';
import { type Form, headOf, Identifier, ListForm } from './form.ts';
import type { Global } from './scope.ts';

const CAPTURES = /^(call\/cc|call.with.current.continuation|callcc|amb(\b|_).*)$/;
/** Code that arrives later may capture. */
const LOADS = /^(include(-.*)?|load|eval([-_](include|scheme))?|deserialize.continuation)$/;
const BUILT_IN_LIBRARIES = new Set(['scheme', 'srfi', 'chibi']);
const IMPORT_FILTERS = new Set(['only', 'except', 'prefix', 'rename']);

/** Of a program's main file. Without one, anything may be typed. */
export function mayReenter(program: readonly Form[]): boolean {
  if (program[0]?.span.source.language === 'hemlock') return false;
  const pending = [...program];
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    if (form instanceof Identifier) {
      const { name } = form.symbol;
      // A lowering's own continuations only escape.
      const isEscape = form.role === 'hidden' && name === 'call-with-current-continuation';
      if (!isEscape && (CAPTURES.test(name) || LOADS.test(name))) return true;
    } else if (form instanceof ListForm) {
      if (headOf(form) !== 'import') for (const item of form.items) pending.push(item);
      else if (!form.items.slice(1).every(isBuiltIn)) return true;
    }
  }
  return program.length === 0;
}

function isBuiltIn(importSet: Form): boolean {
  let set = importSet;
  while (set instanceof ListForm && IMPORT_FILTERS.has(headOf(set)) && set.items.length > 1) set = set.items[1];
  return BUILT_IN_LIBRARIES.has(headOf(set));
}

/** Gives a cell to each variable of a `letrec` that could be given a second, different value. */
export function shareDefinitions(body: Node, neverCaptures: (callee: Global) => boolean): void {
  let follows = false;
  for (const item of body.kind === 'sequence' ? body.items : [body]) {
    let node = item;
    while (node.kind === 'statement') node = node.body;
    follows ||= mayCapture(node, neverCaptures);
    if (follows && node.kind === 'initialise' && node.value.kind !== 'lambda') node.variable.checked = true;
  }
}

function mayCapture(root: Node, neverCaptures: (callee: Global) => boolean): boolean {
  const pending = [root];
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (node.kind === 'call' && !(node.callee.kind === 'global' && neverCaptures(node.callee.global))) return true;
    for (const part of partsOf(node)) pending.push(part);
  }
  return false;
}

/** Those that run when it does. */
function partsOf(node: Node): readonly Node[] {
  if (node.kind === 'lambda' || node.kind === 'constant') return [];
  if (node.kind === 'if') return [node.test, node.consequent, node.alternative];
  if (node.kind === 'call') return node.args;
  if ('items' in node) return node.items;
  if ('body' in node) return 'values' in node ? [...node.values, node.body] : [node.body];
  return 'value' in node ? [node.value] : [];
}
