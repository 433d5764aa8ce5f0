// Builds dist/: the command and its workers, the bundles that they load, the API with its types, the library files
// and the notices of the packages in them.

import { execFileSync } from 'node:child_process';
import { chmodSync, cpSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { noticesOf } from './notices.mjs';
import { builtinsByRequire, withoutChildProcess, withoutDevtools, withoutFetch } from './plugins.mjs';
import { buildUnwrapped } from './unwrap.mjs';
import { WORKERS } from './workers.mjs';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const PLAIN_RUN = 'app/entries/plain-run.ts';
const COMMAND_LINE = 'app/entries/command-line.ts';

const common = { bundle: true, platform: 'node', target: 'node20', logLevel: 'warning', metafile: true };

/** Each is the text of one function, as app/cli/bundle.ts expects. It is async because Ink awaits at its top level. */
const bundles = {
  ...common,
  outdir: 'dist/bundles',
  minifyWhitespace: true,
  lineLimit: 300,
  legalComments: 'none',
  define: { 'process.env.NODE_ENV': '"production"', 'import.meta': 'importMeta' },
  banner: { js: '(async function (require, importMeta) { "use strict";' },
  footer: { js: '})' },
};

rmSync('dist', { recursive: true, force: true });
const builds = await Promise.all([
  build({
    ...common,
    entryPoints: [
      { in: 'app/evaltui.ts', out: 'evaltui' },
      ...Object.keys(WORKERS).map((name) => ({ in: 'app/entries/worker.ts', out: name })),
    ],
    outdir: 'dist',
    format: 'cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({ ...bundles, entryPoints: { 'plain-run': PLAIN_RUN }, format: 'cjs', external: ['./engine/hemlock/*'] }),
  buildUnwrapped({
    ...bundles,
    entryPoints: { 'plain-run-hemlock': PLAIN_RUN },
    format: 'cjs',
    alsoLoads: ['engine/hemlock/language.ts'],
  }),
  buildUnwrapped({
    ...bundles,
    entryPoints: { batch: COMMAND_LINE },
    format: 'cjs',
    external: ['./tui/*', './app/dap/*'],
    plugins: [withoutChildProcess],
  }),
  buildUnwrapped({
    ...bundles,
    entryPoints: { 'command-line': COMMAND_LINE, ...WORKERS },
    format: 'esm',
    plugins: [withoutChildProcess, withoutDevtools, withoutFetch, builtinsByRequire],
  }),
  buildUnwrapped({ ...common, entryPoints: ['app/api/index.ts'], outfile: 'dist/api.mjs', format: 'esm' }),
]);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesOf(builds));
// Node starts a CommonJS file much sooner than an ES module.
writeFileSync('dist/package.json', '{ "type": "commonjs" }\n');
chmodSync('dist/evaltui.js', 0o755);
cpSync('engine', 'dist/library', {
  recursive: true,
  filter: (path) => statSync(path).isDirectory() || /\.(scm|eval|hml)$/.test(path),
});
execFileSync(process.execPath, ['app/build/bytecode.mjs'], { stdio: ['ignore', 'ignore', 'inherit'] });
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--project', 'app/api'], {
  stdio: ['ignore', 2, 2],
});
writeFileSync('dist/types/package.json', '{ "type": "module" }\n');
