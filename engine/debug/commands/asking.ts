// Commands that ask about the whole run, and go to what they find.

import type { Answer, AnswerRow, Debugger, Question, RowRules } from '../protocol/index.ts';
import { parseLocation } from './breaking.ts';
import { type CommandOptions, type CommandResult, type Handler, Misuse, required, wholeNumber } from './command.ts';
import { bareName, stopped } from './running.ts';
import { profileLines, table, where } from './wording.ts';

/** In milliseconds. */
const POLL_INTERVAL = 30;

/** The text with its strings, characters and whatever is in brackets blanked out. */
function outline(text: string): string {
  const plain = text.replace(/"(?:[^"\\]|\\.)*"|#\\.|(?<!\w)'(?:[^'\\]|\\.)'/gs, (literal) =>
    '"'.repeat(literal.length),
  );
  let depth = 0;
  return plain.replace(/./gs, (character) => {
    if ('([{'.includes(character)) depth++;
    const isInside = depth > 0;
    if (')]}'.includes(character) && depth > 0) depth--;
    return isInside ? '"' : character;
  });
}

/** Splits off `if EXPR` and `show EXPR, …`, in either order. After an operator, either word is part of an expression. */
function parseRowRules(argument: string): { subject: string; rules: RowRules } {
  const masked = outline(argument);
  const find = (word: string): number =>
    masked.search(
      new RegExp(`(?<![\\s,]|\\s(?:[-+*/%=<>&|!]+|if|show|else))\\s+${word}(?=\\s|$|")(?!\\s+[-+*/%=<>&|!]+\\s)`),
    );
  const starts = ['if', 'show'].map(find);
  const clause = (start: number, word: string): [from: number, to: number] => [
    masked.indexOf(word, start) + word.length,
    Math.min(argument.length, ...starts.filter((other) => other > start)),
  ];
  const [ifAt, showAt] = starts;
  const condition = ifAt < 0 ? undefined : required(argument.slice(...clause(ifAt, 'if')).trim());
  let show: string[] | undefined;
  if (showAt >= 0) {
    let [from, to] = clause(showAt, 'show');
    show = masked
      .slice(from, to)
      .split(',')
      .map(({ length }) => {
        to = from + length;
        const text = argument.slice(from, to).trim();
        from = to + 1;
        return required(text);
      });
  }
  const subject = argument.slice(0, Math.min(argument.length, ...starts.filter((at) => at >= 0)));
  return { subject: required(subject.trim()), rules: { condition, show } };
}

export const rowLine = ({ number, tick, place, thread, text }: AnswerRow): string =>
  [`${number}`, `tick ${tick}`, where(place), thread, text].filter(Boolean).join('  ');

function answered(answer: Answer, printed: number = 0): CommandResult {
  const { rows, total, summary } = answer;
  const rest = total - (rows.at(-1)?.number ?? total);
  const ending = rest > 0 ? `${summary}; more shows the next ${Math.min(rest, 100)}` : summary;
  return { text: [...rows.slice(printed).map(rowLine), ending].join('\n'), data: answer, answer };
}

async function ask(session: Debugger, question: Question, { stream }: CommandOptions): Promise<CommandResult> {
  let printed = 0;
  let isAsking = stream !== undefined;
  const poll = async (): Promise<void> => {
    const answer = isAsking ? await session.answer() : undefined;
    for (const row of isAsking && answer?.state === 'searching' ? answer.rows.slice(printed) : []) {
      if (row.isOpen) break;
      stream?.(rowLine(row), row);
      printed++;
    }
  };
  const timer = isAsking ? setInterval(poll, POLL_INTERVAL) : undefined;
  try {
    const answer = await session.ask(question);
    return answered(answer, printed);
  } finally {
    isAsking = false;
    clearInterval(timer);
  }
}

const asking =
  (questionOf: (argument: string) => Question): Handler =>
  (session, argument, options) =>
    ask(session, questionOf(argument), options);

export const calls = asking((argument) => {
  const { subject, rules } = parseRowRules(argument);
  return { kind: 'calls', function: bareName(subject), ...rules };
});

export const visits = asking((argument) => {
  const { subject, rules } = parseRowRules(argument);
  const { file, line, column } = parseLocation(subject);
  if (line === undefined || column !== undefined) throw new Misuse();
  return { kind: 'visits', file, line, ...rules };
});

export const changes = asking((argument) => {
  const { subject, rules } = parseRowRules(argument);
  return { kind: 'changes', place: subject, ...rules };
});

export const origin = asking((argument) => ({ kind: 'origin', expression: required(argument) }));
export const printed = asking((argument) => ({ kind: 'printed', text: argument.replace(/^"(.*)"$/s, '$1') }));
export const errors = asking(() => ({ kind: 'errors' }));
export const races = asking(() => ({ kind: 'races' }));
export const callees = asking(() => ({ kind: 'callees' }));
export const dropped = asking(() => ({ kind: 'dropped' }));

export const more: Handler = async (session) => {
  const answer = await session.rows();
  if (answer.rows.length === 0) throw new Error(`there are no more rows: ${answer.summary}`);
  return answered(answer);
};

export const pick: Handler = async (session, argument) => stopped(session, await session.pick(wholeNumber(argument)));

export const bisect: Handler = async (session, argument) => stopped(session, await session.bisect(required(argument)));

export const profile: Handler = async (session) => {
  const made = await session.profile();
  return { text: profileLines(made).join('\n'), data: made };
};

export const mark: Handler = async (session, argument) => {
  const [, name, note] = /^(\S+)\s*(.*)$/s.exec(required(argument)) ?? [];
  const made = await session.setMark(name, note.replace(/^"(.*)"$/s, '$1'));
  return { text: `mark ${made.name} at tick ${made.tick}`, data: made };
};

export const marks: Handler = async (session) => {
  const all = await session.marks();
  return {
    text: table(all.map(({ name, tick, note }) => [name, `tick ${tick}`, note])).join('\n') || 'no marks',
    data: all,
  };
};

export const undo: Handler = async (session) => stopped(session, await session.undo());
export const redo: Handler = async (session) => stopped(session, await session.redo());
