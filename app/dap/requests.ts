// What the adapter can do, and the request that does each thing. A handler gives the body of its answer.

import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type { Motion } from '../../engine/debug/protocol/index.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import type { Wanted } from './breakpoints.ts';
import type { Debuggee } from './debuggee.ts';

export const CAPABILITIES: Dap.Capabilities = {
  supportsConfigurationDoneRequest: true,
  supportsConditionalBreakpoints: true,
  supportsHitConditionalBreakpoints: true,
  supportsLogPoints: true,
  supportsBreakpointLocationsRequest: true,
  supportsFunctionBreakpoints: true,
  supportsDataBreakpoints: true,
  exceptionBreakpointFilters: [
    { filter: 'all', label: 'All errors', description: 'Stop where any error is raised, even one that is caught.' },
    { filter: 'uncaught', label: 'Uncaught errors', default: true },
  ],
  supportsExceptionInfoRequest: true,
  supportsStepBack: true,
  supportsRestartFrame: true,
  supportsSteppingGranularity: true,
  supportsDelayedStackTraceLoading: true,
  supportsEvaluateForHovers: true,
  supportsClipboardContext: true,
  supportsSetVariable: true,
  supportsCompletionsRequest: true,
  supportsLoadedSourcesRequest: true,
  supportsCancelRequest: true,
  supportsTerminateRequest: true,
};

type Handler = (debuggee: Debuggee, args: never, signal: AbortSignal) => Promise<unknown>;

const stepping =
  (motion: Motion, direction: 'forward' | 'backward'): Handler =>
  (debuggee, { threadId, granularity }: Dap.NextArguments) =>
    debuggee.move(granularity === 'instruction' && motion !== 'finish' ? 'stepi' : motion, direction, threadId);

export const REQUESTS: Readonly<Record<string, Handler>> = {
  configurationDone: (debuggee) => debuggee.begin(),
  terminate: (debuggee) => debuggee.terminate(),
  pause: (debuggee) => debuggee.session.pause(),
  continue: (debuggee) => debuggee.move('continue', 'forward').then(() => ({ allThreadsContinued: true })),
  reverseContinue: (debuggee) => debuggee.move('continue', 'backward'),
  next: stepping('next', 'forward'),
  stepIn: stepping('step', 'forward'),
  stepOut: stepping('finish', 'forward'),
  stepBack: stepping('next', 'backward'),
  restartFrame: async (debuggee, { frameId }: Dap.RestartFrameArguments, signal) =>
    debuggee.restartFrame(await debuggee.frames.find(frameId), signal),

  setBreakpoints,
  breakpointLocations,
  setFunctionBreakpoints: ({ breakpoints }, args: Dap.SetFunctionBreakpointsArguments) =>
    breakpoints.replace(
      'functions',
      (args.breakpoints ?? []).map(({ name, condition, hitCondition }) => ({
        spec: { function: name, condition },
        hitCondition,
      })),
    ),
  dataBreakpointInfo,
  setDataBreakpoints: ({ watches }, args: Dap.SetDataBreakpointsArguments) => watches.replace(args.breakpoints ?? []),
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

async function breakpointLocations(
  { session, sources }: Debuggee,
  { source, line, column = 0, endLine = line, endColumn = Infinity }: Dap.BreakpointLocationsArguments,
): Promise<Dap.BreakpointLocationsResponse['body']> {
  const places = await session.breakpointPlaces(
    sources.fileOf(source),
    sources.sessionLine(line),
    sources.sessionLine(endLine),
  );
  const breakpoints: Dap.BreakpointLocation[] = [];
  for (const place of places) {
    const { source: _, ...at } = await sources.locate(place);
    if ((at.line > line || at.column >= column) && (at.line < endLine || at.column <= endColumn)) breakpoints.push(at);
  }
  return { breakpoints };
}

async function dataBreakpointInfo(
  { frames, variables, watches }: Debuggee,
  { variablesReference, frameId, name }: Dap.DataBreakpointInfoArguments,
): Promise<Dap.DataBreakpointInfoResponse['body']> {
  if (!variablesReference) return watches.offer(name, (await frames.find(frameId)).selection);
  const { frame, child } = await variables.find(variablesReference, name);
  const place = await variables.placeOf(frame, child);
  if (place !== undefined) return watches.offer(place, frame.selection);
  return { dataId: null, description: `${name} is not a place that this frame can reach` };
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
  signal: AbortSignal,
): Promise<Dap.SetVariableResponse['body']> {
  const { variables } = debuggee;
  const { frame, child } = await variables.find(variablesReference, name);
  if (child.signal !== undefined) await debuggee.evaluate(frame, `${child.signal}->set(${value})`, signal);
  else if (child.target !== undefined) await debuggee.evaluate(frame, value, signal, { target: child.target });
  else throw new Error(`${name} cannot be assigned from this frame`);
  return variables.show((await variables.find(variablesReference, name)).child);
}

async function evaluate(
  debuggee: Debuggee,
  { expression, frameId, context = 'repl' }: Dap.EvaluateArguments,
  signal: AbortSignal,
): Promise<Dap.EvaluateResponse['body']> {
  const { session, frames, variables, console } = debuggee;
  const isTyped = context === 'repl';
  if (isTyped && (await debuggee.offerInput(expression))) return { result: '', variablesReference: 0 };
  const frame = await frames.find(frameId);
  await session.select(frame.selection);
  const entry = isTyped ? await console.read(expression, frame) : { expression };
  if ('command' in entry) return { result: await debuggee.obey(entry.command, signal), variablesReference: 0 };
  const width = context === 'clipboard' ? LIMITS.copiedText : undefined;
  const evaluation = await debuggee.evaluate(frame, entry.expression, signal, { look: !isTyped, width });
  const { value, ...parts } = variables.show(await variables.valueChild(frame, entry.expression, evaluation));
  return { result: value, ...parts };
}

async function completions(
  { session, frames, sources, console }: Debuggee,
  { text, column, line, frameId }: Dap.CompletionsArguments,
): Promise<Dap.CompletionsResponse['body']> {
  await session.select((await frames.find(frameId)).selection);
  const row = text.split('\n')[line === undefined ? 0 : sources.sessionLine(line) - 1] ?? '';
  const typed = row.slice(0, column - sources.numbering.firstColumn);
  const { candidates, replaces } = await session.complete(typed);
  const commands = console.complete(typed).filter((name) => !candidates.includes(name));
  // Editors disagree on whether `start` counts from 0, and without it they all find the word's beginning.
  const names = candidates.map((label) => ({ label, length: replaces }));
  const length = typed.replace(/^\s*:?/, '').length;
  return { targets: [...names, ...commands.map((label) => ({ label, length, type: 'keyword' as const }))] };
}
