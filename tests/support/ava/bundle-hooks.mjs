// Node's module hooks, which send a test's imports of the product to the bundle that prepare-run.mjs has made.

let bundled;

export function initialize(urls) {
  bundled = urls;
}

export function resolve(specifier, context, next) {
  const url = specifier.startsWith('.') ? bundled[new URL(specifier, context.parentURL).href] : undefined;
  return url === undefined ? next(specifier, context) : { url, format: 'module', shortCircuit: true };
}
