// Node's module hooks, which give a test what prepare-run.mjs has made of it and of the product.

import { readFileSync } from 'node:fs';

let built;

export function initialize(made) {
  built = made;
}

export function resolve(specifier, context, next) {
  const url = specifier.startsWith('.') ? built.product[new URL(specifier, context.parentURL).href] : undefined;
  return url === undefined ? next(specifier, context) : { url, format: 'module', shortCircuit: true };
}

export function load(url, context, next) {
  const path = built.tests[url];
  return path === undefined ? next(url, context) : { source: readFileSync(path), format: 'module', shortCircuit: true };
}
