import type { Primitive } from '../../machine/primitive.ts';

/** The exports of a module written in TypeScript: each primitive under its own name. */
export function exportsOf(...primitives: Primitive[]): Record<string, Primitive> {
  return Object.fromEntries(primitives.map((primitive) => [primitive.name, primitive]));
}
