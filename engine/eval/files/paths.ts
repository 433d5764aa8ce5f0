// Path names as text, with `/` between their parts. Nothing here looks at the file system.

import { posix } from 'node:path';
import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { expectString } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { Sym, type Value } from '../../values/value.ts';

const lastPart = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

/** The dot that starts a hidden file's name begins no extension. */
const extensionOf = (path: string): string | undefined => /[^.]\.+([^.]+)$/.exec(lastPart(path))?.[1];

function stripExtension(path: string): string {
  const extension = extensionOf(path);
  return extension === undefined ? path : path.slice(0, -extension.length - 1);
}

function partOf(value: Value): string {
  if (value instanceof Sym) return value.name;
  return typeof value === 'number' ? String(value) : expectString(value).text;
}

function join(path: string, part: string): string {
  if (path === '' || part === '') return path + part;
  return `${path.replace(/\/+$/, '')}/${part.replace(/^\/+/, '')}`;
}

function onPaths(name: string, arity: number, compute: (...paths: string[]) => string | boolean): Primitive {
  return primitive(name, arity, (...args) => {
    const result = compute(...args.slice(0, arity).map((arg) => expectString(arg).text));
    return typeof result === 'string' ? new Str(result) : result;
  });
}

export const pathPrimitives: Primitive[] = [
  onPaths('path-directory', 1, posix.dirname),
  onPaths('path-strip-directory', 1, lastPart),
  onPaths('path-extension', 1, (path) => extensionOf(path) ?? false),
  onPaths('path-strip-extension', 1, stripExtension),
  onPaths('path-replace-extension', 2, (path, extension) => `${stripExtension(path)}.${extension}`),
  onPaths('path-absolute?', 1, (path) => path.startsWith('/')),
  onPaths('path-relative?', 1, (path) => !path.startsWith('/')),
  onPaths('path-normalize', 1, (path) => path && posix.normalize(path)),
  variadic('make-path', 0, (parts) => new Str(parts.map(partOf).reduce(join, ''))),
];
