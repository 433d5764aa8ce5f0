// `evaltui lsp`. The server runs in a worker thread, which has the deep stack that the expander may need, and a bundle
// of its own that no other command pays for.

import { startWorker } from '../../engine/host/start-worker.ts';
import { print } from '../cli/output.ts';
import type { Settings } from '../cli/settings.ts';

/** Resolves to the exit status. */
export function serveLsp({ include = [] }: Settings): Promise<number> {
  const worker = startWorker('../app/lsp/lsp-worker', include);
  process.stdin.on('data', (bytes) => worker.postMessage(bytes)).on('end', () => worker.postMessage(null));
  worker.on('message', (text: string) => print('stdout', text));
  return new Promise((resolve, reject) => worker.on('error', reject).on('exit', resolve));
}
