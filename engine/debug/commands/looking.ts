// Commands that show the stopped program.

import { type CommandResult, type Handler, required } from './command.ts';
import { bareName } from './running.ts';
import { continuationSummaries, memoryLines, signalLines, stackLine, threadLines, variableLine } from './wording.ts';

const PRINT_WIDTH = 4000;
const SEXP_WIDTH = 80;
const NEW_FUTURE = 'this changes the past, so a new future starts here and the recorded one is dropped';

const listing = (lines: readonly string[], data: unknown, ifEmpty: string): CommandResult => ({
  text: lines.join('\n') || ifEmpty,
  data,
});

export const print: Handler = async (session, argument, { keepsFuture }) => {
  let evaluation = await session.evaluate(required(argument), { width: PRINT_WIDTH });
  const forks = evaluation.outcome === 'would-fork';
  if (forks && keepsFuture) throw new Error(`${evaluation.text}; enter it in the REPL to go ahead`);
  if (forks) evaluation = await session.evaluate(argument, { width: PRINT_WIDTH, fork: true });
  const { outcome, output, text } = evaluation;
  const printed = output === '' || output.endsWith('\n') ? output : `${output}\n`;
  if (outcome === 'error' || outcome === 'incomplete') throw new Error(printed + text);
  return { text: `${forks ? `${NEW_FUTURE}\n` : ''}${printed}${text}`.replace(/\n$/, ''), data: evaluation };
};

export const display: Handler = async (session, argument) => {
  const names = (await session.displays()).map(({ name }) => name);
  if (argument !== '' && !names.includes(argument)) await session.setDisplays([...names, argument]);
  const shown = (await session.displays()).filter(({ name }) => argument === '' || name === argument);
  return listing(shown.map(variableLine), shown, 'nothing is displayed');
};

export const undisplay: Handler = async (session, argument) => {
  const names = (await session.displays()).map(({ name }) => name);
  if (!names.includes(required(argument))) throw new Error(`${argument} is not displayed`);
  await session.setDisplays(names.filter((name) => name !== argument));
  return { text: `${argument} is no longer displayed`, data: argument };
};

/** Where there are no locals, as at top level, the globals are what the user means. */
export const locals: Handler = async (session) => {
  const scopes = (await session.scopes()).filter(({ variables }) => variables.length > 0);
  const shown = scopes.length > 1 ? scopes.filter(({ kind }) => kind !== 'globals') : scopes;
  const lines = shown.flatMap(({ kind, variables }) =>
    kind === 'locals'
      ? variables.map(variableLine)
      : [`${kind}:`, ...variables.map((variable) => `  ${variableLine(variable)}`)],
  );
  return listing(lines, shown, 'no variables');
};

export const globals: Handler = async (session) => {
  const { variables = [], more = 0 } = (await session.scopes()).find(({ kind }) => kind === 'globals') ?? {};
  return listing(
    [...(more > 0 ? [`… ${more} earlier ones`] : []), ...variables.map(variableLine)],
    variables,
    'no globals',
  );
};

export const backtrace: Handler = async (session, argument) => {
  const rows = await session.stack({ library: argument === 'all' });
  return listing(rows.map(stackLine), rows, 'no stack');
};

export const sexp: Handler = async (session, argument) => {
  const { place } = await session.status();
  if (place === undefined) throw new Error('there is no current expression');
  const view = await session.sexp(place, { width: SEXP_WIDTH, context: 0, expanded: argument === 'expanded' });
  const { row = -1, endRow = -1 } = view.lit ?? {};
  return listing(
    view.lines.map((line, index) => `${index >= row && index <= endRow ? '>' : ' '} ${line}`),
    view,
    '',
  );
};

export const threads: Handler = async (session) => {
  const all = await session.threads();
  const { selection } = await session.status();
  return listing(threadLines(all, selection.kind === 'thread' ? selection.id : 0), all, 'no threads');
};

export const signals: Handler = async (session) => {
  const nodes = await session.signals();
  return listing(signalLines(nodes), nodes, 'no signals');
};

export const why: Handler = async (session, argument) => {
  const lines = await session.why(bareName(argument));
  return listing(lines, lines, `${argument} has not run`);
};

export const continuations: Handler = async (session) => {
  const views = await session.continuations();
  return listing(continuationSummaries(views), views, 'no continuations');
};

export const memory: Handler = async (session) => {
  const blocks = await session.memory();
  return listing(
    memoryLines(blocks),
    blocks.map((block) => ({ ...block, bytes: [...block.bytes] })),
    'no memory blocks',
  );
};

export const save: Handler = async (session, argument) => {
  const path = required(argument).replace(/^(["'])(.*)\1$/, '$2');
  await session.saveTrace(path);
  return { text: `saved the run as ${path}`, data: path };
};
