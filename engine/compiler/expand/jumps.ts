// Finds the procedures and continuations that need not exist, because calling them can be a jump within one frame.

import type { Span } from '../../source/source.ts';
import { Variable } from '../scope.ts';
import { branch, type Lambda, type Node } from './tree.ts';

export function asLoop(label: Variable, lambda: Lambda, values: readonly Node[], span: Span): Node | undefined {
  if (label.assigned || lambda.hasRest || lambda.parameters.length !== values.length) return undefined;
  // One reference is the call that enters the loop.
  if (countCalls(lambda.body, label, values.length, true) !== label.references - 1) return undefined;
  return { kind: 'loop', label, variables: lambda.parameters, values, body: lambda.body, span };
}

/** A front end's own name for a continuation promises that it is given one value. */
const FRONT_END_NAME = /^__.+__$/;

/** What `call/cc` of this receiver comes to, if it needs no call of the receiver. */
export function asCaptureInFrame(receiver: Node, builtin: (name: string) => Node): Node | undefined {
  if (receiver.kind !== 'lambda' || !receiver.isBlock || receiver.hasRest || receiver.parameters.length !== 1) {
    return undefined;
  }
  return asEscape(receiver) ?? asExitInFrame(receiver, builtin);
}

function asEscape(receiver: Lambda): Node | undefined {
  const [label] = receiver.parameters;
  if (label.assigned || countCalls(receiver.body, label, 1, false) !== label.references) return undefined;
  return label.references === 0 ? receiver.body : { kind: 'escape', label, body: receiver.body };
}

/**
 * A `return` that must be a real continuation, because it leaves a `try`, say. Calling the block would replace the frame
 * of its function, so the frame takes its own continuation and runs the body itself:
 * `(let ((%exit (call/cc values))) (if (pair? %exit) (car %exit) (let ((label (%escaper %exit))) body)))`.
 */
function asExitInFrame({ parameters, body, span }: Lambda, builtin: (name: string) => Node): Node | undefined {
  if (!FRONT_END_NAME.test(parameters[0].name)) return undefined;
  const call = (name: string, arg: Node): Node => ({
    kind: 'call',
    callee: builtin(name),
    args: [arg],
    span,
    visible: false,
  });
  const variable = new Variable('%exit', true);
  const exit: Node = { kind: 'local', variable, span };
  const start: Node = { kind: 'let', variables: parameters, values: [call('%escaper', exit)], body };
  return {
    kind: 'let',
    variables: [variable],
    values: [call('call-with-current-continuation', builtin('values'))],
    body: branch(call('pair?', exit), call('car', exit), start),
  };
}

/** Counts the calls of `label` that are in the same frame as `root`. */
function countCalls(root: Node, label: Variable, arity: number, onlyInTailPosition: boolean): number {
  let count = 0;
  const pending: Node[] = [root];
  const inner = (nodes: readonly Node[]): void => {
    if (!onlyInTailPosition) for (const node of nodes) pending.push(node);
  };
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    switch (node.kind) {
      case 'call':
        if (node.callee.kind === 'local' && node.callee.variable === label && node.args.length === arity) count++;
        inner([node.callee]);
        inner(node.args);
        break;
      case 'if':
        inner([node.test]);
        pending.push(node.consequent, node.alternative);
        break;
      case 'sequence':
      case 'or':
        inner(node.items.slice(0, -1));
        pending.push(node.items[node.items.length - 1]);
        break;
      case 'let':
      case 'loop':
        inner(node.values);
        pending.push(node.body);
        break;
      case 'letrec':
      case 'statement':
      case 'escape':
        pending.push(node.body);
        break;
      case 'set-local':
      case 'initialise':
      case 'set-global':
      case 'define':
        inner([node.value]);
        break;
    }
  }
  return count;
}
