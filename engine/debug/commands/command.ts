import type { Answer, AnswerRow, Debugger, Status } from '../protocol/index.ts';

export interface CommandResult {
  readonly text: string;
  /** The views behind the text, for `--json`. */
  readonly data: unknown;
  /** Given by a command that moved the program or the selection. */
  readonly status?: Status;
  /** Given by a question. */
  readonly answer?: Answer;
}

export interface CommandOptions {
  /** Refuse an assignment in the past, rather than announce it and drop the recorded future. */
  readonly keepsFuture?: boolean;
  /** The client shows a step's stop itself, and wants no time spent on describing it. */
  readonly showsStops?: boolean;
  /** Takes an answer's rows as they are found. Those are left out of the result's text. */
  readonly stream?: (line: string, row: AnswerRow) => void;
}

export type Handler = (session: Debugger, argument: string, options: CommandOptions) => Promise<CommandResult>;

export interface Command {
  readonly name: string;
  readonly aliases: readonly string[];
  readonly keys: readonly string[];
  readonly usage: string;
  readonly help: string;
  readonly handler: Handler;
}

/** The table turns this into the command's usage line. */
export class Misuse extends Error {}

export function required(argument: string): string {
  if (argument === '') throw new Misuse();
  return argument;
}

export function wholeNumber(argument: string): number {
  const digits = argument.replace(/[,_]/g, '');
  if (!/^\d{1,15}$/.test(digits)) throw new Misuse();
  return Number(digits);
}
