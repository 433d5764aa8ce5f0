// `evaltui dap`: the Debug Adapter Protocol on standard input and output.

import { Adapter } from './adapter.ts';

/** Resolves when the editor has disconnected, and everything sent to it has been written. */
export async function serveDap(): Promise<void> {
  await new Promise<void>((onEnd) => new Adapter(onEnd).start(process.stdin, process.stdout));
  process.stdin.destroy();
  await new Promise((resolve) => process.stdout.write('', resolve));
}
