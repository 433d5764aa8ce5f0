/** The modules that run in a thread or process of their own, by the names under which start-worker.ts looks for them. */
export const WORKERS = {
  'pool-worker': 'engine/languages/pool-worker.ts',
  'explore-worker': 'engine/history/explore/explore-worker.ts',
  'task-worker': 'engine/hemlock/parallel/task-worker.ts',
  'session-worker': 'engine/debug/worker/session-worker.ts',
  'calculator-worker': 'engine/debug/worker/calculator-worker.ts',
  'lsp-worker': 'app/lsp/lsp-worker.ts',
  'foreign-helper': 'engine/host/foreign/foreign-helper.ts',
};
