// Asks the shells themselves. zsh and fish are tried only where they are installed.

import { spawnSync } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import { evaltui } from '../../support/command.ts';
import { scratchFolder } from '../../support/folders.ts';
import { Sandbox } from '../../tui/sandbox.ts';

const CASES = {
  ex: ['explore', 'export'],
  '--seed 3 che': ['check'],
  'test --t': ['--timeout', '--traces'],
  'run --lang ': ['eval', 'hemlock', 'scheme'],
  'test --traces m': ['more'],
  'run my': ['my file.eval'],
  'debug a.eval -x reverse-c': ['reverse-continue'],
  'completion ': ['bash', 'fish', 'zsh'],
};

const ASKS = {
  bash: (line) => {
    const words = `evaltui ${line}`.split(' ');
    const setting = `COMP_WORDS=(${words.map((word) => `'${word}'`).join(' ')}) COMP_CWORD=${words.length - 1}`;
    return `source .script; ${setting}; _evaltui; printf '%s\\n' "\${COMPREPLY[@]}"`;
  },
  fish: (line) => `source .script; complete -C 'evaltui ${line}'`,
};

const ifInstalled = (shell) => (spawnSync(shell, ['--version']).error ? test.skip : test);

for (const [shell, ask] of Object.entries(ASKS)) {
  ifInstalled(shell)(`${shell} completes commands, flags, values and files`, async (t) => {
    const cwd = scratchFolder(t, { 'my file.eval': '', '.script': (await evaltui(['completion', shell])).stdout });
    mkdirSync(join(cwd, 'more'));
    for (const [line, wanted] of Object.entries(CASES)) {
      const { stdout } = spawnSync(shell, ['-c', ask(line)], { cwd, encoding: 'utf8' });
      t.deepEqual(stdout.match(/^[^\t\n/]+/gm).sort(), wanted, line);
    }
  });
}

ifInstalled('zsh')('zsh completes from a file in its fpath', async (t) => {
  const sandbox = new Sandbox(t);
  writeFileSync(join(sandbox.directory, '_evaltui'), (await evaltui(['completion', 'zsh'])).stdout);
  const terminal = sandbox.start(['-f'], { program: 'zsh' });
  await terminal
    .press('fpath=($PWD $fpath); autoload compinit; compinit -u -D; echo $((6 * 7))', 'Enter')
    .shows(/^42$/m);
  await terminal.press('evaltui --seed 3 expo', 'Tab', '--form', 'Tab', 'j', 'Tab').shows('export --format=jsonl');
});
