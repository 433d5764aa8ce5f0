export { DEFAULT_RUNS, type Exploration, explore } from './explore.ts';
export { type ExportFormat, exportTrace } from './export.ts';
export { isTraceFile } from './file.ts';
export { TraceError } from './format.ts';
export { recordRun } from './record.ts';
export { replayRun } from './replay.ts';
