// What the screen's commands do, where that is more than a line.

import { runCommand } from '../../engine/debug/commands/index.ts';
import type { Breakpoint } from '../../engine/debug/protocol/index.ts';
import { Page } from '../dialogs/page.ts';
import { Palette } from '../dialogs/palette.ts';
import { Question } from '../dialogs/prompt.ts';
import { findAround } from '../geometry.ts';
import { runEditor } from '../terminal/editor.ts';
import { paragraph, span } from '../text/line.ts';
import { rankOf } from '../text/search.ts';
import { explanationOf } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';
import { suggestCode } from './suggest.ts';

const FINISHED_STATES = new Set(['done', 'failed', 'terminated', 'new']);

/** Runs a line of the debugger's own table. What it has to say is shown unless the panes say it already. */
export async function runDebuggerCommand(bench: Workbench, line: string, takesTurns: boolean): Promise<void> {
  const { program } = bench;
  const run = () => runCommand(program.session, line, { keepsFuture: true, showsStops: true });
  const result = await (takesTurns ? program.inTurn(run, /^p(rint)? /.test(line) ? 'evaluating' : line) : run());
  if (result?.status) {
    program.accept(result.status);
    if (program.changedFiles.length > 0) await program.checkFiles();
  } else if (result?.answer) {
    bench.panes.answers.present(result.answer);
  } else if (result) {
    await program.catchUp();
    report(bench, line, result.text.trimEnd());
  }
}

function report(bench: Workbench, line: string, text: string): void {
  const rows = text.split('\n');
  if (rows.length === 1) bench.say(text);
  else showText(bench, line, text);
  if (rows.length === 1 && /^p(rint)? /.test(line)) {
    bench.panes.repl.transcript.add([[span(`:${line}`, 'faint')], [span(text)]]);
  }
}

export async function runToCursor({ program, panes }: Workbench): Promise<void> {
  const { cursor } = panes.source;
  if (!cursor) throw new Error('there is no file to run');
  await program.travel((session) => session.runTo(cursor.file, cursor.line));
}

export async function moveFrame({ program }: Workbench, direction: 1 | -1): Promise<void> {
  const { session, status, showsInternals } = program;
  const target = status.selection.frame + direction;
  const rows = await session.stack({ library: showsInternals });
  const isBeyond = ({ index }: { index: number }) => (direction > 0 ? index >= target : index <= target);
  const folded = rows.some((row) => 'folded' in row && target >= row.index && target < row.index + row.folded);
  const frame = folded ? target : (direction > 0 ? rows.find(isBeyond) : rows.findLast(isBeyond))?.index;
  if (frame === undefined) throw new Error(`this is the ${direction > 0 ? 'oldest' : 'newest'} frame`);
  program.accept(await session.select({ frame }));
}

export async function moveThread({ program }: Workbench, direction: 1 | -1): Promise<void> {
  const { kind, id } = program.status.selection;
  const threads = await program.session.threads();
  const from = threads.findIndex((thread) => kind === 'thread' && thread.id === id);
  const isLive = (index: number) => threads[index].id > 0 && !FINISHED_STATES.has(threads[index].state);
  const next = findAround(threads.length, from, direction, isLive);
  if (next === undefined || next === from) throw new Error('there is no other live thread');
  program.accept(await program.session.select({ kind: 'thread', id: threads[next].id, frame: 0 }));
}

export function cycleFocus(bench: Workbench, direction: 1 | -1): void {
  const { present, focus } = bench.desk;
  bench.focusOn(present[(present.indexOf(focus) + direction + present.length) % present.length]);
}

export function search(bench: Workbench, query: string, direction: 1 | -1): void {
  bench.lastSearch = query || bench.lastSearch;
  if (bench.lastSearch === '') throw new Error('nothing has been searched for yet');
  const found = bench.focused.search(bench.lastSearch, direction);
  if (!found) throw new Error(`not found: ${bench.lastSearch}`);
  bench.say(`/${bench.lastSearch}  ${rankOf(found)} · Ctrl-N next · Ctrl-P previous`, 'faint');
}

export function askForSearch(bench: Workbench): void {
  const aside = (text: string) => (text === '' && bench.lastSearch ? `Enter finds the next ${bench.lastSearch}` : '');
  bench.prompt = new Question('/', (query) => search(bench, query, 1), { aside });
}

export async function edit({ program, panes, terminal }: Workbench): Promise<void> {
  const { cursor } = panes.source;
  if (!cursor) throw new Error('there is no file to edit');
  if (program.status.isTrace) throw new Error('a trace holds its own copy of the sources, which cannot be edited');
  await terminal.lend(() => runEditor(cursor.file, cursor.line));
  await program.checkFiles();
}

export async function changeBreakpoint({ program }: Workbench, id: number, change: Partial<Breakpoint>): Promise<void> {
  await program.session.changeBreakpoint(id, change);
  program.invalidate();
}

export function askForCondition(bench: Workbench): void {
  const { source, breakpoints } = bench.panes;
  const existing = bench.desk.focus === 'breakpoints' ? breakpoints.selected : source.breakpointAtCursor();
  const accept = (text: string) =>
    existing
      ? changeBreakpoint(bench, existing.id, { condition: text.trim() })
      : source.setBreakpoint(text.trim() || undefined);
  const { file, line } = existing ?? source.cursor ?? {};
  bench.prompt = new Palette(
    'stop if: ',
    [],
    (before) => suggestCode(bench, before, file && line ? { file, line } : undefined),
    accept,
  );
  bench.prompt.editor.set(existing?.condition ?? '');
}

export function askForRule(bench: Workbench, rule: 'hits' | 'log'): void {
  const { id, hits, log } = bench.panes.breakpoints.selected;
  const accept = (text: string) => {
    if (rule === 'hits' && !/^\d*$/.test(text.trim())) throw new Error('a hit count is a whole number');
    return changeBreakpoint(bench, id, rule === 'hits' ? { hits: Number(text) } : { log: text });
  };
  const label = rule === 'hits' ? 'stop from hit: ' : 'log, with {expression}: ';
  bench.prompt = new Question(label, accept, { initial: String((rule === 'hits' ? hits : log) ?? '') });
}

export async function deleteSelected({ desk, panes, program }: Workbench): Promise<void> {
  const { display } = panes.variables;
  if (desk.focus === 'breakpoints') await program.session.deleteBreakpoint(panes.breakpoints.selected.id);
  else if (display !== undefined) await program.setDisplays(program.displays.filter((each) => each !== display));
  else throw new Error('only a watched expression can be removed');
  program.invalidate();
}

export function askForDisplay(bench: Workbench): void {
  const { program } = bench;
  const add = (text: string) => text.trim() && program.setDisplays([...new Set([...program.displays, text.trim()])]);
  bench.prompt = new Palette('show at every stop: ', [], (before) => suggestCode(bench, before), add);
}

export async function interrupt(bench: Workbench): Promise<void> {
  if (bench.program.isBusy) await bench.program.pause();
  else if (bench.desk.focus === 'repl') bench.panes.repl.clear();
  else bench.say('nothing is running; q quits');
}

export function dismiss(bench: Workbench): void {
  bench.panes.source.query = '';
  bench.desk.isZoomed = false;
  bench.focusOn(bench.desk.home);
}

export function explainStop(bench: Workbench): void {
  const text = bench.panes.repl.fatalError ?? explanationOf(bench.program.status);
  showText(bench, 'Why it stopped', text);
}

function showText(bench: Workbench, title: string, text: string): void {
  bench.dialog = new Page(title, (width) => paragraph(text, 'plain', width), { copy: () => bench.terminal.copy(text) });
}
