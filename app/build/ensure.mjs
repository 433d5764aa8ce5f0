// Installs and builds whatever is missing, so that `npm start`, `npm test` and an install from git work unaided.

import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

if (!existsSync('node_modules/esbuild')) {
  // `prepare` would call this file again, so only node-pty's own scripts are run, and only for the tests.
  const env = { ...process.env, npm_config_global: 'false', npm_config_prefix: process.cwd() };
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { stdio: ['ignore', 2, 2], env });
}
if (process.env.npm_lifecycle_event === 'pretest' && !existsSync('node_modules/node-pty/build')) {
  execSync('npm rebuild node-pty', { stdio: ['ignore', 2, 2] });
}
await import('./build.mjs');
