import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import type { ExecutionContext } from 'ava';
import { LiveHost } from '../../engine/host/live-host.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { createMachine } from '../../engine/program.ts';
import { Source } from '../../engine/source/source.ts';
import { run } from '../support/run.ts';

export const runHemlock = (text: string, options = {}) => run(text, { language: 'hemlock', ...options });

/** The machine after it has run a program with memory checks on. */
export async function machineAfter(text: string) {
  const host = new LiveHost({ write: () => undefined });
  const machine = await createMachine(new Source('test.hml', text, 'hemlock'), host, { checkMemory: true });
  await runToEnd(machine);
  host.close();
  return machine;
}

export function folderWith(t: ExecutionContext, files: Record<string, string>): string {
  const directory = mkdtempSync(join(tmpdir(), 'hemlock-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(directory, name)), { recursive: true });
    writeFileSync(join(directory, name), text);
  }
  return directory;
}
