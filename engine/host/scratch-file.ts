import { openSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';
import { nodeModule } from './node-modules.ts';

/** A file to append to and read. It has no name, so it goes when it is closed, however the process ends. */
export function openScratchFile(): number {
  const path = join(nodeModule('os').tmpdir(), `evaltui-${crypto.randomUUID()}`);
  const descriptor = openSync(path, 'ax+', 0o600);
  unlinkSync(path);
  return descriptor;
}
