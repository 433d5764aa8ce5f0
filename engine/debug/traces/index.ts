export { type Exploration, explore } from '../../history/explore/explore.ts';
export { isTraceFile } from '../../history/trace/file.ts';
export { TraceError } from '../../history/trace/format.ts';
export { recordRun } from '../../history/trace/record.ts';
export { type ExportFormat, exportTrace } from './export.ts';
export { replayRun } from './replay.ts';
