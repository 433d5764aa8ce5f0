// What the adapter can do, and the request that does each thing. A handler gives the body of its answer.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Motion, Selection } from '../../engine/debug/protocol/index.ts';
import type { Wanted } from './breakpoints.ts';
import type { Debuggee } from './debuggee.ts';

export const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsFunctionBreakpoints: true,
  supportsDataBreakpoints: true,
  exceptionBreakpointFilters: [
    { filter: 'all', label: 'All errors', description: 'Stop where any error is raised, even one that is caught.' },
    { filter: 'uncaught', label: 'Uncaught errors', default: true },
  ],
  supportsExceptionInfoRequest: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsSetVariable: true,
  supportsCompletionsRequest: true,
  supportsLoadedSourcesRequest: true,
  supportsTerminateRequest: true,
};

type Handler = (debuggee: Debuggee, args: never) => Promise<unknown>;

/** What a data breakpoint's id holds, as JSON. */
interface Watched {
  readonly name: string;
  readonly selection: Selection;
}

const stepping =
  (motion: Motion, direction: 'forward' | 'backward'): Handler =>
  (debuggee, { threadId, granularity }: Dap.NextArguments) =>
    debuggee.move(granularity === 'instruction' && motion !== 'finish' ? 'stepi' : motion, direction, threadId);

export const REQUESTS: Readonly<Record<string, Handler>> = {
  configurationDone: (debuggee) => debuggee.begin(),
  terminate: (debuggee) => debuggee.terminate(),
  pause: (debuggee) => debuggee.pause(),
  continue: (debuggee) => debuggee.move('continue', 'forward').then(() => ({ allThreadsContinued: true })),
  reverseContinue: (debuggee) => debuggee.move('continue', 'backward'),
  next: stepping('next', 'forward'),
  stepIn: stepping('step', 'forward'),
  stepOut: stepping('finish', 'forward'),
  stepBack: stepping('next', 'backward'),

  setBreakpoints,
  setFunctionBreakpoints: ({ breakpoints }, args: Dap.SetFunctionBreakpointsArguments) =>
    breakpoints.replace(
      'functions',
      (args.breakpoints ?? []).map(({ name, condition, hitCondition }) => ({
        spec: { function: name, condition },
        hitCondition,
      })),
    ),
  dataBreakpointInfo,
  setDataBreakpoints: ({ breakpoints }, args: Dap.SetDataBreakpointsArguments) =>
    breakpoints.replace(
      'data',
      (args.breakpoints ?? []).map(({ dataId, condition, hitCondition }) => {
        const { name, selection } = watchedBy(dataId);
        return { spec: { watch: name, condition }, hitCondition, selection };
      }),
    ),
  setExceptionBreakpoints: ({ session }, { filters = [] }: Dap.SetExceptionBreakpointsArguments) =>
    session.setCatch(filters.includes('all') ? 'all' : filters.includes('uncaught') ? 'uncaught' : 'none'),
  exceptionInfo,

  threads: async ({ frames }) => ({ threads: await frames.threads() }),
  stackTrace: ({ frames }, args: Dap.StackTraceArguments) => frames.stackTrace(args),
  scopes: async ({ frames, variables }, { frameId }: Dap.ScopesArguments) => ({
    scopes: await variables.scopes(await frames.find(frameId)),
  }),
  variables: async ({ variables }, args: Dap.VariablesArguments) => ({ variables: await variables.list(args) }),
  setVariable,
  evaluate,
  completions,

  source: ({ sources }, { source, sourceReference }: Dap.SourceArguments) =>
    sources.content({ sourceReference, ...source }),
  loadedSources: async ({ session, sources }) => ({
    sources: await Promise.all((await session.files()).map(async (file) => (await sources.describe(file)).source)),
  }),
};

async function setBreakpoints(
  { breakpoints, sources }: Debuggee,
  args: Dap.SetBreakpointsArguments,
): Promise<Dap.SetBreakpointsResponse['body']> {
  const file = sources.fileOf(args.source);
  await sources.noteSpelling(args.source);
  const requested: Dap.SourceBreakpoint[] = args.breakpoints ?? args.lines?.map((line) => ({ line })) ?? [];
  const wanted: Wanted[] = [];
  for (const { condition, hitCondition, logMessage, ...place } of requested) {
    const line = sources.sessionLine(place.line);
    const column = place.column ? await sources.sessionColumn(file, line, place.column) : undefined;
    wanted.push({ spec: { file, line, column, condition, log: logMessage }, hitCondition });
  }
  return breakpoints.replace(`file ${file}`, wanted);
}

async function dataBreakpointInfo(
  { frames, variables }: Debuggee,
  { variablesReference, frameId, name }: Dap.DataBreakpointInfoArguments,
): Promise<Dap.DataBreakpointInfoResponse['body']> {
  const found = variablesReference ? await variables.find(variablesReference, name) : undefined;
  if (found !== undefined && !found.child.isWatchable)
    return { dataId: null, description: 'only a variable in scope or a signal can be watched' };
  const watched: Watched = { name, selection: (found?.frame ?? (await frames.find(frameId))).selection };
  return { dataId: JSON.stringify(watched), description: name, accessTypes: ['write'], canPersist: false };
}

/** An id that the adapter did not make is taken for a name. */
function watchedBy(dataId: string): Partial<Watched> {
  return dataId.startsWith('{') ? JSON.parse(dataId) : { name: dataId };
}

async function exceptionInfo({ session }: Debuggee): Promise<Dap.ExceptionInfoResponse['body']> {
  const { reason, message } = await session.status();
  if (reason !== 'error' && reason !== 'deadlock') throw new Error('the program has not stopped at an error');
  const [, caught, description] = /^(?:(caught )?(?:error|deadlock): )?(.*)$/s.exec(message) ?? [];
  return { exceptionId: reason, description, breakMode: caught ? 'always' : 'unhandled' };
}

async function setVariable(
  debuggee: Debuggee,
  { variablesReference, name, value }: Dap.SetVariableArguments,
): Promise<Dap.SetVariableResponse['body']> {
  const { variables } = debuggee;
  const { frame, child } = await variables.find(variablesReference, name);
  if (child.signal !== undefined) await debuggee.evaluate(frame, `${child.signal}->set(${value})`, false);
  else if (child.target !== undefined) await debuggee.evaluate(frame, value, false, child.target);
  else throw new Error(`${name} cannot be assigned from this frame`);
  return variables.show((await variables.find(variablesReference, name)).child);
}

async function evaluate(
  debuggee: Debuggee,
  { expression, frameId, context = 'repl' }: Dap.EvaluateArguments,
): Promise<Dap.EvaluateResponse['body']> {
  const { frames, variables } = debuggee;
  if (typeof expression !== 'string') throw new Error('evaluate needs an expression');
  if (context === 'repl' && (await debuggee.offerInput(expression))) return { result: '', variablesReference: 0 };
  const frame = await frames.find(frameId);
  const evaluation = await debuggee.evaluate(frame, expression, context !== 'repl');
  const { value, ...parts } = variables.show(await variables.valueChild(frame, expression, evaluation));
  return { result: value, ...parts };
}

async function completions(
  { session, frames, sources }: Debuggee,
  { text, column, line, frameId }: Dap.CompletionsArguments,
): Promise<Dap.CompletionsResponse['body']> {
  await session.select((await frames.find(frameId)).selection);
  const row = text.split('\n')[line === undefined ? 0 : sources.sessionLine(line) - 1] ?? '';
  const { candidates, replaces } = await session.complete(row.slice(0, column - sources.numbering.firstColumn));
  // Editors disagree on whether `start` counts from 0, and without it they all find the word's beginning.
  return { targets: candidates.map((label) => ({ label, length: replaces })) };
}
