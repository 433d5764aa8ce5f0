// `evaltui completion`: a script with which a shell completes commands, flags and their values.

import type { Command } from 'commander';
import { print } from '../cli/output.ts';
import { STATUS } from '../cli/status.ts';
import { bashScript } from '../shells/bash.ts';
import { fishScript } from '../shells/fish.ts';
import { tableOf } from '../shells/table.ts';
import { zshScript } from '../shells/zsh.ts';

const SCRIPTS = { bash: bashScript, zsh: zshScript, fish: fishScript };

export function completion(shell: string, root: Command): number {
  print('stdout', SCRIPTS[shell as keyof typeof SCRIPTS](tableOf(root)));
  return STATUS.success;
}
