// Installs and builds whatever is missing, so that `npm start`, `npm test` and an install from git work unaided.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';

if (!existsSync('node_modules/esbuild')) {
  // `prepare` would call this file again, so only node-pty's own scripts are run, and only for the tests.
  const env = { ...process.env, npm_config_global: 'false', npm_config_prefix: process.cwd() };
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2], env });
}
if (process.env.npm_lifecycle_event === 'pretest' && !existsSync('node_modules/node-pty/build')) {
  execSync('npm rebuild node-pty', { stdio: ['ignore', 2, 2] });
}

const STAMP = 'node_modules/.cache/evaltui-build';

/** A folder's own time tells of a file that has been removed. */
function newestSource() {
  const within = (folder) => [folder, ...readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`)];
  const paths = ['package.json', 'package-lock.json', ...['app', 'engine', 'tui'].flatMap(within)];
  return Math.max(...paths.map(timeOf));
}

function timeOf(path) {
  return statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
}

const sources = `${process.version} ${newestSource()}`;
const stamp = () => `${sources} ${timeOf('dist/evaltui.js')}`;
const isStart = process.env.npm_lifecycle_event === 'prestart';
if (!(isStart && existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp())) {
  if (isStart) console.error('Building evaltui. Later starts skip this until a source file changes.');
  await import('./build.mjs');
  mkdirSync('node_modules/.cache', { recursive: true });
  writeFileSync(STAMP, stamp());
}
