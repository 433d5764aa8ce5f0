// Commands that move the program or the selection. Each says why and where it stopped.

import { type Debugger, type Motion, type Status, threadPhrase, whyNoStack } from '../protocol/index.ts';
import { type CommandResult, type Handler, Misuse, required, wholeNumber } from './command.ts';
import { continuationLines, stackLine, variableLine, where } from './wording.ts';

const LONGEST_LINE = 200;

async function sourceLines(session: Debugger, { place, value }: Status): Promise<string[]> {
  if (place === undefined) return [];
  const line = (await session.source(place.file)).text.split('\n', place.line)[place.line - 1] ?? '';
  const expression = [...line]
    .slice(place.column - 1, place.endLine === place.line ? place.endColumn - 1 : undefined)
    .join('');
  const clipped = (text: string): string => (text.length > LONGEST_LINE ? `${text.slice(0, LONGEST_LINE)}…` : text);
  return [
    `${String(place.line).padStart(5)} | ${clipped(line)}`,
    ...(value === undefined ? [] : [`      ${clipped(expression)} => ${value}`]),
  ];
}

export async function stopped(session: Debugger, status: Status): Promise<CommandResult> {
  const { state, reason, message, place, thread } = status;
  if (reason === 'deadlock' || (state === 'ended' && place === undefined))
    return { text: message, data: status, status };
  const inThread = thread.id === 1 ? '' : ` in ${threadPhrase(thread.name)}`;
  const displays = state === 'ended' ? [] : await session.displays();
  const headline = `stopped${place === undefined ? '' : ` at ${where(place)}`}${inThread}: ${message}`;
  const text = [headline, ...(await sourceLines(session, status)), ...displays.map(variableLine)].join('\n');
  return { text, data: status, status };
}

/** A count repeats the motion, until something else stops it. */
export const moving =
  (motion: Motion, direction: 'forward' | 'backward'): Handler =>
  async (session, argument, { showsStops }) => {
    let remaining = argument === '' ? 1 : wholeNumber(argument);
    let status = await session.move(motion, direction);
    while (--remaining > 0 && status.reason === (motion === 'continue' ? 'breakpoint' : 'step'))
      status = await session.move(motion, direction, true);
    return showsStops ? { text: '', data: status, status } : stopped(session, status);
  };

export const until: Handler = async (session, argument) => {
  const [, file, line] = /^(?:(.+):)?(\d+)$/.exec(argument) ?? [];
  return stopped(session, await session.runTo(file, wholeNumber(line ?? '')));
};

export const goTo: Handler = async (session, argument) => {
  if (argument === 'start' || argument === 'end') return stopped(session, await session.goTo(argument));
  const isTick = /^[\d-]/.test(required(argument));
  return stopped(session, await (isTick ? session.goTo(wholeNumber(argument)) : session.goToMark(argument)));
};

export const last: Handler = async (session, argument) =>
  stopped(session, await session.lastChange(placeText(argument)));

export const restart: Handler = async (session) => stopped(session, await session.restart());
export const rerun: Handler = async (session) => stopped(session, await session.rerun());

/** A variable's name loses its backticks; any other place is an expression. */
export const placeText = (argument: string): string => required(argument).replace(/^`([^`]*)`$/, '$1');

export function bareName(argument: string): string {
  if (/\s/.test(required(argument)) && !argument.startsWith('`')) throw new Misuse();
  return argument.replace(/^`(.*)`$/, '$1');
}

export const frame: Handler = async (session, argument) => {
  const status = argument === '' ? await session.status() : await session.select({ frame: wholeNumber(argument) });
  const row = (await session.stack()).find((each) => each.index === status.selection.frame && !('folded' in each));
  const headline = row === undefined ? `#${status.selection.frame} at ${where(status.place)}` : stackLine(row);
  if (status.place === undefined) throw new Error('there is no stack');
  return { text: [headline, ...(await sourceLines(session, status))].join('\n'), data: status, status };
};

export const thread: Handler = async (session, argument) => {
  const all = await session.threads();
  const names = [required(argument), `thread ${argument}`];
  const found =
    all.find(({ id }) => String(id) === argument) ??
    all.find(({ name, kind, detail }) => names.includes(name) || (kind === 'job' && detail.split(';')[0] === argument));
  if (found === undefined) throw new Error(`there is no thread ${argument}`);
  if (found.id < 0) throw new Error(whyNoStack(found));
  const status = await session.select({ kind: 'thread', id: found.id });
  const headline = `thread ${found.id}, ${found.name}: ${[found.state, found.place && `at ${where(found.place)}`].filter(Boolean).join(' ')}`;
  return { text: [headline, ...(await sourceLines(session, status))].join('\n'), data: found, status };
};

export const continuation: Handler = async (session, argument) => {
  const id = wholeNumber(argument);
  const view = (await session.continuations()).find((each) => each.id === id);
  if (view === undefined) throw new Error(`there is no continuation ${id}`);
  await session.select(
    id === 0 ? { kind: 'thread', id: (await session.status()).thread.id } : { kind: 'continuation', id },
  );
  const variables = (await session.scopes()).flatMap((scope) => (scope.kind === 'globals' ? [] : scope.variables));
  return {
    text: [...continuationLines(view), ...variables.map((variable) => `  ${variableLine(variable)}`)].join('\n'),
    data: view,
  };
};
