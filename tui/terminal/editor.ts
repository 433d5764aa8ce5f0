// Runs the user's editor on a line of a file.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';

const COMMAND_NOT_FOUND = 127;

function argumentsFor(editor: string, path: string, line: number): string[] {
  if (/(^|\/)(code|codium|cursor)\b/.test(editor)) return ['--goto', `${path}:${line}`];
  if (/(^|\/)(subl|zed|hx)\b/.test(editor)) return [`${path}:${line}`];
  return [`+${line}`, path];
}

export async function runEditor(file: string, line: number): Promise<void> {
  const editor = process.env.VISUAL || process.env.EDITOR || 'vi';
  const args = argumentsFor(editor, resolve(file), line);
  // As for git, the setting is a shell command. The file's name is only ever an argument to it.
  const isPath = editor.includes('/') && existsSync(editor);
  const child = isPath
    ? spawn(editor, args, { stdio: 'inherit' })
    : spawn('/bin/sh', ['-c', `${editor} "$@"`, 'sh', ...args], { stdio: 'inherit' });
  const [status, signal] = await once(child, 'exit');
  if (status === COMMAND_NOT_FOUND) throw new Error(`cannot run the editor "${editor}": set VISUAL or EDITOR`);
  if (status !== 0) throw new Error(`the editor "${editor}" ended with ${signal ?? `status ${status}`}`);
}
