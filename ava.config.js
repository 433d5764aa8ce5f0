import { availableParallelism } from 'node:os';
import { prepareRun } from './tests/support/ava/prepare-run.mjs';

// Node parses these as it starts, which can take longer than the rest of its start. No test uses TLS.
delete process.env.NODE_EXTRA_CA_CERTS;

export default async () => ({
  files: ['tests/**/*.test.ts'],
  extensions: { ts: 'module', tsx: 'module', mjs: true },
  // Not `--import=tsx`, which would send all of ava's own modules through tsx in every process.
  require: [['./tests/support/ava/prepare-file.mjs', await prepareRun()]],
  // Few tests run long enough to repay what V8 spends on optimising. Only V8 11 knows the second flag.
  nodeArguments: [
    '--no-turbo-inlining',
    ...(process.versions.v8.startsWith('11.') ? ['--interrupt-budget=250000'] : []),
  ],
  workerThreads: false,
  // One more than the cores, since many tests wait for a process or a terminal.
  concurrency: availableParallelism() + 1,
  timeout: '5m',
});
