// Commands that ask the run about what is under the cursor, and that name moments.

import { answersTo, type Question } from '../../engine/debug/protocol/index.ts';
import { Picker } from '../dialogs/picker.ts';
import { Question as Asking } from '../dialogs/prompt.ts';
import { phraseOf } from '../panes/questions/row-text.ts';
import { grouped } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';
import { expressionOf } from './subject.ts';

/** The command line remembers it, so that an `if` or a `show` is soon added. */
function ask(bench: Workbench, question: Question): Promise<void> {
  bench.commandHistory.push(phraseOf(question));
  return bench.panes.answers.ask(question);
}

export function askVisits(bench: Workbench): Promise<void> {
  const { cursor } = bench;
  if (!cursor) throw new Error('no file is open');
  const file = cursor.file === bench.program.status.program ? undefined : cursor.file;
  return ask(bench, { kind: 'visits', file, line: cursor.line });
}

export const askChanges = (bench: Workbench) => ask(bench, { kind: 'changes', place: expressionOf(bench) });
export const askOrigin = (bench: Workbench) => ask(bench, { kind: 'origin', expression: expressionOf(bench) });

/** The function that the name under the source cursor stands for, or that the cursor's line defines. */
async function functionAtCursor({ program: { session }, panes: { source } }: Workbench): Promise<string | undefined> {
  const { word, wordPlace, isOnName } = source;
  if (!word || !wordPlace) return undefined;
  const functions = (await session.outline()).filter(
    ({ name, isFunction }) => isFunction && answersTo(name, word.name),
  );
  const places = isOnName ? [wordPlace, ...(await session.definitionsAt(wordPlace))] : [wordPlace];
  const meant = functions.filter(({ place }) =>
    places.some(({ file, line }) => file === place.file && line === place.line),
  );
  return meant.length > 1 ? word.name : meant[0]?.name;
}

export async function askAtCursor(bench: Workbench): Promise<void> {
  const { focused, desk, panes } = bench;
  const own = focused.question();
  if (own) return ask(bench, own);
  if (desk.focus === 'variables' || desk.focus === 'signals') return askChanges(bench);
  const name = await functionAtCursor(bench);
  if (name !== undefined) return ask(bench, { kind: 'calls', function: name });
  const place = panes.source.isOnName ? panes.source.subject()?.expression : undefined;
  return place === undefined ? askVisits(bench) : ask(bench, { kind: 'changes', place });
}

export function askForMark(bench: Workbench): void {
  const { program } = bench;
  const accept = async (text: string) => {
    const [, name, note] = /^\s*(\S*)\s*(.*)$/s.exec(text) ?? [];
    if (name === '') return;
    await program.inTurn(() => program.session.setMark(name, note));
    program.invalidate();
    bench.say(`marked as ${name}; " lists the marks`);
  };
  bench.prompt = new Asking('name this moment: ', accept, { aside: (text) => (text ? '' : 'NAME [NOTE]') });
}

/** Through the answer's rows, or else through the marks. */
export async function stepThrough({ panes, program }: Workbench, direction: 1 | -1): Promise<void> {
  const marks = panes.answers.hasRows ? [] : await program.session.marks();
  if (marks.length === 0) return panes.answers.move(direction);
  const { tick, message } = program.status;
  // Several marks may share a tick.
  const here = marks.findIndex(({ name }) => `${message}:`.startsWith(`mark ${name}:`));
  const beyond = direction > 0 ? marks.find((each) => each.tick >= tick) : marks.findLast((each) => each.tick <= tick);
  const next = here < 0 ? beyond : marks[here + direction];
  if (!next) throw new Error(`there is no ${direction > 0 ? 'later' : 'earlier'} mark`);
  await program.travel((session) => session.goToMark(next.name));
}

export async function pickMark(bench: Workbench): Promise<void> {
  const { program } = bench;
  const choices = (await program.session.marks()).map(({ name, note, tick }) => ({
    name: `${name}  ${note}`,
    detail: `tick ${grouped(tick)}`,
    choose: () => program.travel((session) => session.goToMark(name)),
  }));
  if (choices.length === 0) throw new Error("there are no marks; ' names this moment");
  bench.dialog = new Picker('Marks', choices);
}
