// Runs the user's editor on a line of a file.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { hasFolder, PLATFORM } from '../../engine/host/platform.ts';

function argumentsFor(editor: string, path: string, line: number): string[] {
  if (/(^|[\\/])(code|codium|cursor)\b/.test(editor)) return ['--goto', `${path}:${line}`];
  if (/(^|[\\/])(subl|zed|hx)\b/.test(editor)) return [`${path}:${line}`];
  if (/(^|[\\/])notepad\b/i.test(editor)) return [path];
  return [`+${line}`, path];
}

export async function runEditor(file: string, line: number): Promise<void> {
  const editor = process.env.VISUAL || process.env.EDITOR || PLATFORM.editor;
  const args = argumentsFor(editor, resolve(file), line);
  // As for git, the setting is a shell command. The file's name is only ever an argument to it.
  const isPath = hasFolder(editor) && existsSync(editor);
  const shell = PLATFORM.shell(editor, args, process.env);
  const child = isPath
    ? spawn(editor, args, { stdio: 'inherit' })
    : spawn(shell.file, shell.args, { ...shell.options, stdio: 'inherit' });
  const [status, signal] = await once(child, 'exit');
  if (status === PLATFORM.commandNotFound) throw new Error(`cannot run the editor "${editor}": set VISUAL or EDITOR`);
  if (status !== 0) throw new Error(`the editor "${editor}" ended with ${signal ?? `status ${status}`}`);
}
