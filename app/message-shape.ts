// Checks the fields of a message from an editor, so that a wrong one is refused by name before anything reads it.

/** A list is written as its one item. A field whose name ends in `?` may be absent, or null. */
export type Shape = 'string' | 'count' | 'id' | readonly [Shape] | { readonly [field: string]: Shape };

const LEAVES = {
  string: ['a string', (value: unknown) => typeof value === 'string'],
  count: ['a whole number, 0 or more', (value: unknown) => Number.isSafeInteger(value) && Number(value) >= 0],
  id: ['a number or a string', (value: unknown) => typeof value === 'number' || typeof value === 'string'],
} as const;

/** Gives the value without its null fields. `path` is what an error calls it. */
export function checkShape(value: unknown, shape: Shape, path: string): unknown {
  const refuse = (wanted: string): never => {
    throw new Error(`${path} must be ${wanted}`);
  };
  if (typeof shape === 'string') return LEAVES[shape][1](value) ? value : refuse(LEAVES[shape][0]);
  if (Array.isArray(shape))
    return Array.isArray(value)
      ? value.map((item, at) => checkShape(item, shape[0], `${path}[${at}]`))
      : refuse('a list');
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return refuse('an object');
  const fields: Record<string, unknown> = { ...value };
  for (const [key, inner] of Object.entries(shape)) {
    const name = key.replace('?', '');
    if (name !== key && fields[name] == null) delete fields[name];
    else fields[name] = checkShape(fields[name], inner, `${path}.${name}`);
  }
  return fields;
}
