// The debug console takes the debugger's commands as well as the program's expressions. This tells them apart, and
// prints an answer's rows with links to their source.

import { OutputEvent } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { rowLine } from '../../engine/debug/commands/asking.ts';
import { COMMANDS, type CommandResult, runCommand } from '../../engine/debug/commands/index.ts';
import { table } from '../../engine/debug/commands/wording.ts';
import type { AnswerRow, Debugger } from '../../engine/debug/protocol/index.ts';
import type { Frame } from './frames.ts';
import type { Sources } from './sources.ts';

export type Entry = { readonly command: string } | { readonly expression: string };

/** The editor keeps these things itself, and would go on showing them as they were. */
const EDITORS_OWN = new Set(
  'break catch enable disable display undisplay frame thread continuation restart rerun'.split(' '),
);
const TAKEN = COMMANDS.filter(({ name }) => !EDITORS_OWN.has(name));
/** What can follow a name in an infix expression. */
const CONTINUATION = /^([-+*/%=<>&|^!?.,;:([]|(and|or|in)\s)/;

export class DebugConsole {
  constructor(
    private readonly session: Debugger,
    private readonly sources: Sources,
    private readonly send: (event: DebugProtocol.Event) => void,
  ) {}

  /** A colon makes a command of any line. Without one, what makes sense as an expression in the selected frame is one. */
  async read(line: string, { language }: Frame): Promise<Entry> {
    const [, colon, word, argument] = /^\s*(:?)([a-z][a-z-]*)(?:\s+(.*?))?\s*$/s.exec(line) ?? [];
    const known = COMMANDS.find(({ name, aliases }) => name === word || (colon && aliases.includes(word)));
    if (!colon && known === undefined) return { expression: line };
    const mayBeName = argument === undefined || (language !== 'scheme' && CONTINUATION.test(argument));
    if (!colon && mayBeName && (argument?.startsWith('=') || (await this.isBound(word)))) return { expression: line };
    if (known?.name === 'print' && argument !== undefined) return { expression: argument };
    if (known !== undefined && EDITORS_OWN.has(known.name))
      throw new Error(`${known.name} is not taken here: the editor has its own way to do that`);
    return { command: line.trim().slice(colon.length) };
  }

  /** The commands that a line's first word may be the start of. */
  complete(textBeforeCursor: string): string[] {
    const start = /^\s*:?([a-z-]*)$/.exec(textBeforeCursor)?.[1];
    return start === undefined ? [] : TAKEN.map(({ name }) => name).filter((name) => name.startsWith(start));
  }

  /** Rows are printed as they are found, and left out of the result's text. */
  async run(command: string, signal: AbortSignal): Promise<CommandResult> {
    if (command === 'help') return { text: table(TAKEN.map(({ name, help }) => [name, help])).join('\n'), data: null };
    let printing: Promise<unknown> = Promise.resolve();
    let printed = 0;
    const stream = (_: string, row: AnswerRow): void => {
      printed++;
      printing = printing.then(() => this.print(row));
    };
    // A pause does not reach a repeated step between two of its motions.
    const move: Debugger['move'] = (...args) => {
      signal.throwIfAborted();
      return this.session.move(...args);
    };
    const session: Debugger = Object.create(this.session, { move: { value: move } });
    const result = await runCommand(session, command, { stream, keepsFuture: true }).finally(() => printing);
    if (result.answer === undefined) return result;
    const rest = result.answer.rows.slice(printed);
    for (const row of rest) await this.print(row);
    const listed = rest.map((row) => `${rowLine(row)}\n`).join('');
    return { ...result, text: result.text.replace(listed, '') };
  }

  private async print(row: AnswerRow): Promise<void> {
    const place = row.place && { ...row.place, file: this.sources.shortName(row.place.file) };
    const event: DebugProtocol.OutputEvent = new OutputEvent(`${rowLine({ ...row, place })}\n`);
    const location = row.place && (await this.sources.locate(row.place).catch(() => undefined));
    if (location) Object.assign(event.body, { source: location.source, line: location.line, column: location.column });
    this.send(event);
  }

  private async isBound(name: string): Promise<boolean> {
    return (await this.session.evaluate(name, { look: true })).outcome === 'value';
  }
}
