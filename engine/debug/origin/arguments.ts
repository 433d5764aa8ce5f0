// From what a procedure got, back to what its call was given.

import { Primitive } from '../../machine/primitive.ts';
import { Entity } from '../../machine/procedures.ts';
import { Thread } from '../../machine/threads/thread.ts';
import type { Part } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import { follow, type Path, Paths } from '../watching/paths.ts';
import type { Source } from './through.ts';

/** A handle of a thread holds it this near. */
const HANDLE_SIZE = 8;

export function partAlong(args: readonly Value[], { argument, path }: Source): Part | undefined {
  const holder = follow(args[argument], path.slice(0, -1));
  return typeof holder === 'object' && holder !== null ? { holder, key: path[path.length - 1] } : undefined;
}

/** Among the callee and the arguments that it was given, the one that its procedure gets at this index. */
export function argumentOf(callee: Value, index: number): Source {
  const paths: Path[] = [];
  for (let inner = callee; inner instanceof Entity; inner = inner.procedure)
    paths.unshift([...paths.map(() => 'procedure'), 'data']);
  return index < paths.length ? { argument: 0, path: paths[index] } : { argument: index - paths.length + 1, path: [] };
}

export function argumentsGot([first, ...given]: Value[]): Value[] | undefined {
  for (let [callee, args] = [first, given]; ; ) {
    if (callee instanceof Entity) [callee, args] = [callee.procedure, [callee.data, ...args]];
    else if (!(callee instanceof Primitive && callee.forwards)) return args;
    else {
      try {
        [callee, args] = [args[0], callee.forwards(args)];
      } catch {
        return undefined;
      }
    }
  }
}

export function resultOfThread(args: readonly Value[], value: Value): Source | undefined {
  const near = new Paths<number>(HANDLE_SIZE).add(args.entries());
  const thread = near.objects.find((each) => each instanceof Thread && each.hasEnded && each.result === value);
  const way = thread && near.to(thread);
  return way && { argument: way.root, path: [...way.path, 'result'] };
}
