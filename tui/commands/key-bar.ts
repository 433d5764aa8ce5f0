// The key bar: the commands most useful in the focused pane, with their keys from the tables, as many as fit.

import type { PaneId } from '../layout/panes.ts';
import { type Line, span, widthOf } from '../text/line.ts';
import type { Workbench } from '../workbench.ts';
import { keyOf } from './command.ts';
import { ALL_COMMANDS } from './table.ts';

/** A label, and the names of the commands that it stands for. */
type Hint = readonly [label: string, ...names: string[]];

const RUNNING: readonly Hint[] = [
  ['step', 'step'],
  ['next', 'next'],
  ['finish', 'finish'],
  ['continue', 'continue'],
  ['back', 'reverse-step', 'reverse-next', 'reverse-finish', 'reverse-continue'],
  ['break', 'toggle-breakpoint'],
  ['ask', 'ask'],
  ['REPL', 'pane-repl'],
  ['command', 'command'],
  ['origin', 'ask-origin'],
  ['calls', 'pane-calls'],
  ['undo', 'undo'],
  ['expression', 'stepi'],
  ['to cursor', 'to-cursor'],
  ['frame', 'up', 'down'],
  ['restart', 'restart'],
  ['edit', 'edit'],
  ['open', 'open'],
  ['search', 'search'],
  ['zoom', 'zoom'],
];

const ALWAYS: readonly Hint[] = [
  ['menu', 'menu'],
  ['help', 'help'],
  ['quit', 'quit'],
];
const ZOOM: Hint = ['zoom', 'zoom'];
const WATCH: Hint = ['stop on change', 'watch-name'];
const LAST: Hint = ['last change', 'last-change'];

// biome-ignore format: a table
const IN_PANE: Readonly<Record<PaneId, readonly Hint[]>> = {
  source: [],
  scheme: [['expand macros', 'expand'], ['unfold', 'unfold'], ZOOM],
  variables: [['open', 'choose'], ['changes', 'ask'], ['origin', 'ask-origin'], ['view', 'view'], ['add watch', 'add-display'], WATCH, LAST, ['remove', 'remove']],
  stack: [['select', 'choose'], ['frame', 'up', 'down'], ['dropped frames', 'cursor-right'], ['library frames', 'internals']],
  threads: [['select', 'choose'], ['thread', 'previous-thread', 'next-thread'], ZOOM],
  signals: [['node', 'cursor-left', 'cursor-right'], ['source', 'choose'], WATCH, ZOOM, LAST],
  continuations: [['look inside', 'choose'], ZOOM],
  repl: [['leave', 'leave'], ['complete', 'complete'], ['history', 'search-history'], ['output', 'earlier-output'], ['scroll', 'page-up'], ['new line', 'new-line']],
  breakpoints: [['on/off', 'toggle-enabled'], ['condition', 'condition'], ['hits', 'edit-hits'], ['log', 'edit-log'], ['delete', 'remove'], ['go to', 'choose']],
  timeline: [['move in time', 'cursor-left', 'cursor-right'], ['start, end', 'history-start', 'history-end'], ['mark', 'name-moment']],
  memory: [['go to', 'choose'], ZOOM],
  answers: [['go to row', 'cursor-down', 'cursor-up'], ['undo', 'undo'], ['leave', 'leave'], ['mark', 'name-moment']],
  calls: [['go to', 'choose'], ['tree/flame', 'flame'], ['close, open', 'cursor-left', 'cursor-right'], ZOOM],
};

function draw([label, ...names]: Hint, focus: PaneId): Line {
  const keys = names.map((name) => keyOf(name, ALL_COMMANDS, focus) ?? `:${name}`);
  return [span(` ${keys.join(' ')}`, 'accent'), span(` ${label} `, 'faint')];
}

function hintsFor({ desk: { focus }, program, panes }: Workbench): readonly Hint[] {
  const pause: Hint[] = program.isRunning ? [['pause', 'pause']] : [];
  if (focus === 'repl' && panes.repl.hasChosen)
    return [
      ['go to the statement that printed it', 'choose'],
      ['line', 'cursor-up', 'cursor-down'],
      ['leave', 'leave'],
    ];
  if (focus === 'repl') return [...pause, ...IN_PANE.repl];
  if (program.isRunning) return [...pause, ...IN_PANE[focus], ['break', 'toggle-breakpoint']];
  const restart: Hint = ['restart', 'restart'];
  if (program.status.reason === 'syntax-error') return [['edit', 'edit'], ['rerun', 'rerun'], restart];
  const ended: Hint[] = [
    restart,
    ['step back', 'reverse-step'],
    ['ask', 'ask'],
    ['calls', 'pane-calls'],
    ['back to a breakpoint', 'reverse-continue'],
    ['REPL', 'pane-repl'],
  ];
  const rows: Hint[] = panes.answers.hasRows && focus !== 'answers' ? [['row', 'previous-row', 'next-row']] : [];
  return [...IN_PANE[focus], ...rows, ...(program.status.state === 'ended' ? ended : RUNNING)];
}

export function keyBar(bench: Workbench, width: number): Line {
  const { focus } = bench.desk;
  const always = focus === 'repl' ? [] : ALWAYS.flatMap((hint) => draw(hint, focus));
  const line = [];
  let room = width - widthOf(always) + 1;
  for (const hint of new Map(hintsFor(bench).map((each) => [each[1], draw(each, focus)])).values()) {
    room -= widthOf(hint);
    if (room >= 0) line.push(...hint);
  }
  return [...line, ...always].map((piece, index, all) =>
    index === all.length - 1 ? { ...piece, text: piece.text.trimEnd() } : piece,
  );
}
