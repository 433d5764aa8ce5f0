// Commands that move the source cursor: to a line, a file or a definition.

import { answersTo, type Place } from '../../engine/debug/protocol/index.ts';
import { Picker } from '../dialogs/picker.ts';
import type { Target } from '../panes/source/source.ts';
import { closest } from '../text/search.ts';
import { shortPlace, withShortPaths } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';

async function visit(bench: Workbench, target: Target): Promise<void> {
  await bench.show(target);
  bench.focusOn('source');
}

export async function goToLine(bench: Workbench, line: string): Promise<void> {
  const { file } = bench.panes.source;
  if (file === undefined) throw new Error('no file is open');
  if (!/^\d+$/.test(line)) throw new Error('usage: line NUMBER');
  await visit(bench, { file, line: Number(line) });
}

/** With no argument, or one that is only part of a name, it asks. */
export async function open(bench: Workbench, argument: string): Promise<void> {
  const { session, status } = bench.program;
  const [files, definitions] = await Promise.all([session.projectFiles(), session.outline()]);
  const targets = [
    ...files.map((file) => ({ name: withShortPaths(file, status), detail: 'file', place: { file, line: 1 } })),
    ...definitions
      .filter(({ isFunction }) => isFunction)
      .map(({ name, place }) => ({ name, detail: shortPlace(place), place })),
  ];
  const named = targets.filter(({ name }) => answersTo(name, argument));
  if (named.length === 1) return visit(bench, named[0].place);
  if (argument !== '' && named.length === 0) {
    const [, path, line = '1'] = /^(.*?)(?::(\d+))?$/s.exec(argument) ?? [];
    try {
      return await visit(bench, { file: path, line: Number(line) });
    } catch (error) {
      if (closest(targets, argument, ({ name }) => name).length === 0) throw error;
    }
  }
  const choices = targets.map(({ name, detail, place }) => ({ name, detail, choose: () => visit(bench, place) }));
  bench.dialog = new Picker('Files and functions', choices);
  bench.dialog.editor?.set(argument);
}

export async function goToDefinition(bench: Workbench, given: string): Promise<void> {
  const { program, panes } = bench;
  const { wordPlace, word } = panes.source;
  const name = given || word?.name;
  if (name === undefined) throw new Error('there is no name under the cursor');
  const places: Place[] =
    given === '' && wordPlace
      ? await program.session.definitionsAt(wordPlace)
      : (await program.session.outline()).filter((each) => answersTo(each.name, name)).map(({ place }) => place);
  if (places.length === 0) throw new Error(`the program's files have no definition of ${name}`);
  if (places.length === 1) return visit(bench, places[0]);
  const choiceOf = async (place: Place) => ({
    name: (await program.text(place.file)).lines[place.line - 1].trim().slice(0, 50),
    detail: shortPlace(place),
    choose: () => visit(bench, place),
  });
  bench.dialog = new Picker(`Definitions of ${name}`, await Promise.all(places.map(choiceOf)));
}

export async function listFindings(bench: Workbench): Promise<void> {
  const findings = await bench.program.session.findings();
  if (findings.length === 0) return bench.say('the check finds nothing wrong', 'good');
  const choices = findings.map(({ message, place }) => ({
    name: message,
    detail: shortPlace(place),
    choose: () => visit(bench, place),
  }));
  bench.dialog = new Picker('Findings', choices);
}
