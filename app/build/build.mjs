// Bundles the command, its workers and the API into dist/, and copies the library files beside them.

import { chmodSync, cpSync, existsSync, readFileSync, rmSync, statSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const entries = {
  evaltui: 'app/evaltui.ts',
  'pool-worker': 'engine/host/pool-worker.ts',
  'session-worker': 'engine/debug/session-worker.ts',
};

// Ink imports its development tools only when asked to, but a bundler needs the module to exist.
const withoutDevtools = {
  name: 'without-devtools',
  setup(bundler) {
    bundler.onResolve({ filter: /^react-devtools-core$/ }, ({ path }) => ({ path, namespace: 'empty' }));
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: 'export default {}' }));
  },
};

// Ink's layout engine would read its own embedded code with `fetch`, and loading that delays the first frame.
const withoutFetch = {
  name: 'without-fetch',
  setup(bundler) {
    bundler.onLoad({ filter: /yoga-wasm-base64-esm\.js$/ }, ({ path }) => ({
      contents: `const fetch = undefined;\n${readFileSync(path, 'utf8')}`,
    }));
  },
};

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: Object.fromEntries(Object.entries(entries).filter(([, path]) => existsSync(path))),
  outdir: 'dist',
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: ['koffi', 'tsx'],
  define: { 'process.env.NODE_ENV': '"production"' },
  banner: {
    js: "#!/usr/bin/env node\nimport { createRequire as makeRequire } from 'node:module'; const require = makeRequire(import.meta.url);",
  },
  plugins: [withoutDevtools, withoutFetch],
  logLevel: 'warning',
});
cpSync('engine', 'dist/library', {
  recursive: true,
  filter: (path) => statSync(path).isDirectory() || /\.(scm|eval|hml)$/.test(path),
});
chmodSync('dist/evaltui.js', 0o755);
