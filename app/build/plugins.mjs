// The build's plug-ins for esbuild.

import { readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';

/** Gives an empty module for the imports that match, when they come from a file that matches `from`. */
const emptying = (name, filter, from) => ({
  name,
  setup(bundler) {
    bundler.onResolve({ filter }, ({ path, importer }) =>
      from.test(importer) ? { path, namespace: name } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: name }, () => ({ contents: '' }));
  },
});

/** Ink imports its development tools only when asked to, but a bundler needs the module to exist. */
export const withoutDevtools = emptying('without-devtools', /^\.\/devtools\.js$/, /[\\/]ink[\\/]/);

/** Commander loads this slow module for a kind of subcommand that we do not have. */
export const withoutChildProcess = emptying('without-child-process', /^node:child_process$/, /[\\/]commander[\\/]/);

/** Ink's layout engine would read its own embedded code with `fetch`, and loading that delays the first frame. */
export const withoutFetch = {
  name: 'without-fetch',
  setup(bundler) {
    bundler.onLoad({ filter: /yoga-wasm-base64-esm\.js$/ }, ({ path }) => ({
      contents: `const fetch = undefined;\n${readFileSync(path, 'utf8')}`,
    }));
  },
};

/** Leaves no `import` statement in an ES bundle, so that it can be the body of a function. */
export const builtinsByRequire = {
  name: 'builtins-by-require',
  setup(bundler) {
    bundler.onResolve({ filter: /^[\w:/]+$/ }, ({ path, kind }) =>
      isBuiltin(path) && kind !== 'require-call' ? { path, namespace: 'builtin' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: `module.exports = require(${JSON.stringify(path)});`,
    }));
  },
};
