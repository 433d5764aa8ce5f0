// Runs the built command as a shell would.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const EVALTUI = fileURLToPath(new URL('../../dist/evaltui.js', import.meta.url));
export const EXAMPLES = fileURLToPath(new URL('../../fixtures/examples', import.meta.url));
export const SCREENS = fileURLToPath(new URL('../../fixtures/screens/', import.meta.url));

const GIVE_UP = { timeout: 120_000, killSignal: 'SIGKILL' };

/** Options: `cwd`, `env`, `input`, and `script` for another copy of the command. */
export function start(args, { cwd = EXAMPLES, env, input = '', script = EVALTUI } = {}) {
  const child = spawn(process.execPath, [script, ...args], { cwd, env: { ...process.env, ...env }, ...GIVE_UP });
  child.stdin.on('error', () => {}).end(input);
  return child;
}

export async function resultOf(child) {
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  return { stdout, stderr, status };
}

export const evaltui = (args, options) => resultOf(start(args, options));

export const batch = (file, commands, options) =>
  evaltui(['debug', file, ...commands.flatMap((command) => ['-x', command])], options);
