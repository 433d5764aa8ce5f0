// What the command line suggests. A command's usage line says what its argument may be.

import type { Offer } from '../dialogs/palette.ts';
import type { Suggestion } from '../dialogs/suggestions.ts';
import { closest, findIn } from '../text/search.ts';
import { shortPlace, withShortPaths } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';
import { keyOf, type ScreenCommand } from './command.ts';

const NOTHING: Offer = { items: [], replaces: 0 };

function commandsFor({ desk }: Workbench, all: readonly ScreenCommand[], word: string): Offer {
  const commands = all.filter((each) => all.find(({ name }) => name === each.name) === each);
  const exact = commands.filter(({ name, aliases }) => name === word || aliases.includes(word));
  const near = closest(commands, word, ({ name }) => name);
  const described = commands.filter(({ help }) => findIn(help, word) >= 0);
  const items = [...new Set([...exact, ...near, ...described])].map(({ name, usage, help }) => ({
    text: name,
    key: keyOf(name, all, desk.focus === 'repl' ? 'source' : desk.focus),
    detail: help,
    needsArgument: /^\S+ (\[\S+\] ?)*[^[\s]/.test(usage) && name !== word,
  }));
  return { items, replaces: word.length, takesFirst: word !== '' && exact.length + near.length > 0 };
}

/** The words that may follow a command's name at once. */
async function wordsFor({ program }: Workbench, all: readonly ScreenCommand[], slot: string): Promise<Suggestion[]> {
  const { session, status, breakpoints, displays } = program;
  const words: Suggestion[] = [...slot.matchAll(/(?<![A-Za-z])[a-z]+/g)].map(([text]) => ({ text }));
  if (/FUNCTION/.test(slot)) {
    const functions = (await session.outline()).filter(({ isFunction }) => isFunction);
    words.push(...functions.map(({ name, place }) => ({ text: name, detail: shortPlace(place) })));
  }
  if (/FILE|PATH/.test(slot)) {
    const ending = slot.includes('FILE:') ? ':' : '';
    words.push(
      ...(await session.projectFiles()).map((file) => ({
        text: withShortPaths(file, status) + ending,
        detail: 'file',
      })),
    );
  }
  if (/MARK/.test(slot)) words.push(...(await session.marks()).map(({ name, note }) => ({ text: name, detail: note })));
  if (/COMMAND/.test(slot)) words.push(...[...new Set(all.map(({ name }) => name))].map((text) => ({ text })));
  if (/^(delete|enable|disable) /.test(slot)) {
    const detailOf = ({ watch, function: name, file = '', line = 0 }: (typeof breakpoints)[number]) =>
      watch ?? name ?? shortPlace({ file, line });
    return breakpoints.map((each) => ({ text: String(each.id), detail: detailOf(each) }));
  }
  if (slot.startsWith('undisplay ')) return displays.map((text) => ({ text }));
  if (slot.startsWith('thread '))
    return (await session.threads()).map(({ name, state }) => ({ text: name, detail: state }));
  return words.slice(1);
}

export async function suggest(bench: Workbench, all: readonly ScreenCommand[], before: string): Promise<Offer> {
  const [, word, argument] = /^\s*(\S*)(?:\s+(.*))?$/s.exec(before) ?? [];
  if (argument === undefined) return /^\d+$/.test(word) ? NOTHING : commandsFor(bench, all, word);
  const usage = all.find(({ name, aliases }) => name === word || aliases.includes(word))?.usage;
  if (usage === undefined) return NOTHING;
  const [name, first = ''] = usage.split(' ');
  const words = /\s/.test(argument) ? [] : await wordsFor(bench, all, `${name.replaceAll('-', '')} ${first}`);
  const takesCode =
    /\b(if|show) /.test(argument) || (words.length === 0 && name !== 'mark' && /EXPR|PLACE|NAME/.test(first));
  if (!takesCode) {
    return { items: closest(words, argument, ({ text }) => text), replaces: argument.length, usage };
  }
  const [, file = bench.program.status.program, line] = /^(?:(\S+):)?(\d+) /.exec(argument) ?? [];
  const offer = await suggestCode(
    bench,
    argument,
    file && line && /LINE/.test(first) ? { file, line: Number(line) } : undefined,
  );
  return { ...offer, usage: offer.usage ?? usage };
}

/** For an expression to be evaluated on a line, or else in the selected frame. */
export async function suggestCode(
  { program }: Workbench,
  before: string,
  at?: { file: string; line: number },
): Promise<Offer> {
  const { session } = program;
  if (program.isBusy) return NOTHING;
  const column = at ? 1 + Math.max(0, (await program.text(at.file)).lines[at.line - 1].search(/\S/)) : 1;
  const place = at && { ...at, column, endLine: at.line, endColumn: column };
  const { candidates, replaces, signature } = await (place
    ? session.completeAt(place, before)
    : session.complete(before));
  // After a space or a sign, every name would do, and the list would only be in the way.
  const isWanted = replaces > 0 || /^$|(->|\.)$/.test(before);
  return { items: isWanted ? candidates.map((text) => ({ text })) : [], replaces, usage: signature };
}
