import { availableParallelism } from 'node:os';
import { prepareRun } from './tests/support/ava/prepare-run.mjs';

// Node parses these as it starts, which can take longer than the rest of its start. No test uses TLS.
delete process.env.NODE_EXTRA_CA_CERTS;

export default async () => ({
  files: ['tests/**/*.test.ts'],
  extensions: { ts: 'module', tsx: 'module', mjs: true },
  // Not `--import=tsx`, which would send all of ava's own modules through tsx in every process.
  require: [['./tests/support/ava/prepare-file.mjs', await prepareRun()]],
  // Few tests run long enough to repay what V8 spends on inlining.
  nodeArguments: ['--no-turbo-inlining'],
  workerThreads: false,
  // One more than the cores, since many tests wait for a process or a terminal.
  concurrency: availableParallelism() + 1,
  timeout: '5m',
});
