// Runs once, in ava's own process. Every test file has a process of its own, and loading the product's hundreds of
// modules through tsx would take most of them longer than their tests. So the modules are bundled here, afresh,
// and the tests are compiled too, which spares each process tsx itself.

import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { build, transform } from 'esbuild';
import { WORKERS } from '../../../app/build/workers.mjs';

const ROOT = fileURLToPath(new URL('../../..', import.meta.url));
const PRODUCT_IMPORT = /from '((?:\.\.\/)+(?:app|engine|tui)\/[^']+\.tsx?)';/g;

/** Gives what prepare-file.mjs needs. */
export async function prepareRun() {
  const folder = folderForRun();
  const scratch = join(folder, 'scratch');
  mkdirSync(scratch);
  // A bundle would go stale under `--watch`, and hide the sources from `ava debug`.
  const needsSources = process.argv.some((word) => ['--watch', '-w', 'debug'].includes(word));
  if (needsSources) return { scratch };
  // Beside the scratch folder, since nothing in there may find the bundle's node_modules above it.
  const [product, tests] = await Promise.all([bundleInto(join(folder, 'bundle')), compileInto(join(folder, 'tests'))]);
  return { scratch, built: { product, tests } };
}

/** It goes when ava ends, with whatever a test that was cut short has left in it. */
function folderForRun() {
  const folder = mkdtempSync(join(tmpdir(), 'evaltui-tests-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const signal of ['SIGTERM', 'SIGHUP']) process.on(signal, () => process.emit('SIGINT') || process.exit(1));
  return folder;
}

const urlOf = (path) => pathToFileURL(path).href;

function testModules() {
  return readdirSync(join(ROOT, 'tests'), { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => join(ROOT, 'tests', path));
}

/** Gives each compiled file's path, by the URL of its source, which it keeps. */
async function compileInto(folder) {
  const paths = {};
  mkdirSync(folder);
  const compile = async (path, index) => {
    const options = { loader: extname(path).slice(1), jsx: 'automatic', sourcemap: 'inline' };
    const { code } = await transform(readFileSync(path, 'utf8'), {
      ...options,
      sourcefile: path,
      sourcesContent: false,
    });
    paths[urlOf(path)] = join(folder, `${index}.js`);
    writeFileSync(paths[urlOf(path)], code);
  };
  await Promise.all(testModules().map(compile));
  return paths;
}

function modulesThatTestsImport() {
  const paths = testModules().flatMap((file) =>
    [...readFileSync(file, 'utf8').matchAll(PRODUCT_IMPORT)].map(([, to]) => join(dirname(file), to)),
  );
  return [...new Set(paths)].filter((path) => !path.startsWith(join(ROOT, 'tests')));
}

/** Gives each module's URL in the bundle, by that of its source. Workers and library files lie as they do in dist/. */
async function bundleInto(folder) {
  const modules = modulesThatTestsImport().map((path, index) => ({ in: path, out: `module-${index}` }));
  await build({
    absWorkingDir: ROOT,
    entryPoints: [...modules, ...Object.entries(WORKERS).map(([name, path]) => ({ in: path, out: name }))],
    outdir: folder,
    bundle: true,
    splitting: true,
    packages: 'external',
    format: 'esm',
    platform: 'node',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    logLevel: 'silent',
  });
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }\n');
  symlinkSync(join(ROOT, 'engine'), join(folder, 'library'), 'junction');
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return Object.fromEntries(modules.map((each) => [urlOf(each.in), urlOf(join(folder, `${each.out}.js`))]));
}
