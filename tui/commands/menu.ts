// The menu of what can be done with the thing under the cursor. Its rows are commands, with their keys.

import { Menu } from '../dialogs/picker.ts';
import { PANES, type PaneId } from '../layout/panes.ts';
import type { Workbench } from '../workbench.ts';
import { keyOf, type ScreenCommand } from './command.ts';

/** A command's name, and what the menu calls it. */
type Row = readonly [name: string, label: string];

const ON_VALUE: readonly Row[] = [
  ['view', 'View the value in full'],
  ['print-name', 'Print it'],
  ['copy', 'Copy it'],
];

const ON_PLACE: readonly Row[] = [
  ['ask-changes', 'List its changes'],
  ['ask-origin', 'Find where its value came from'],
  ['watch-name', 'Stop when it changes'],
  ['last-change', 'Go back to its last change'],
];

const ON_PANE: readonly Row[] = [
  ['search', 'Search this pane'],
  ['zoom', 'Zoom it'],
  ['hide', 'Hide it'],
];

// biome-ignore format: a table
const IN_PANE: Readonly<Record<PaneId, readonly Row[]>> = {
  source: [['ask', 'Ask: its calls, or its changes'], ['ask-visits', 'List the visits to this line'], ['definition', 'Go to the definition'], ['toggle-breakpoint', 'Set or remove a breakpoint'], ['condition', 'Break on a condition'], ['to-cursor', 'Run to this line'], ['edit', 'Edit here'], ['counts', 'Count the runs of each line'], ['open', 'Open a file or function']],
  scheme: [['expand', 'Expand macros, or stop'], ['unfold', 'Unfold sends and classes, or fold them']],
  variables: [['add-display', 'Add a watch'], ['remove', 'Remove this watch'], ['internals', "Show the compiler's variables, or hide them"]],
  stack: [['choose', 'Select this frame'], ['ask', 'List the calls of its function'], ['cursor-right', 'List the frames that its tail calls dropped'], ['callees', 'List the calls that the selected frame makes'], ['finish', 'Run until the selected frame returns'], ['reverse-finish', 'Go back to its call'], ['internals', 'Show library frames, or hide them']],
  threads: [['choose', 'Select this thread'], ['next-thread', 'Select the next live thread']],
  signals: [['choose', 'Go to its source']],
  continuations: [['choose', 'Look inside']],
  repl: [],
  breakpoints: [['choose', 'Go to its line'], ['toggle-enabled', 'Turn it on or off'], ['condition', 'Edit its condition'], ['edit-hits', 'Stop from a later hit'], ['edit-log', 'Print in place of stopping'], ['remove', 'Delete it']],
  timeline: [['history-start', 'Go to the start'], ['history-end', 'Go to the end'], ['name-moment', 'Mark this moment'], ['pick-mark', 'Go to a mark'], ['undo', 'Undo the last motion']],
  memory: [['choose', 'Go to where it was allocated or freed']],
  answers: [['choose', 'Go to this moment'], ['name-moment', 'Mark the present moment'], ['undo', 'Undo the last motion']],
  calls: [['choose', 'Go to this call'], ['cursor-right', 'Open it'], ['flame', 'Switch between tree and flame graph'], ['ask', 'List the calls of its function']],
};

export function showMenu(bench: Workbench, commands: readonly ScreenCommand[]): void {
  const { focus } = bench.desk;
  const subject = bench.focused.subject();
  const applies = ([name]: Row) =>
    !(name === 'definition' && !subject) &&
    !(name === 'ask' && focus === 'source' && !bench.panes.source.isOnName) &&
    !(name === 'hide' && focus === 'source') &&
    !(name === 'remove' && focus === 'variables' && bench.panes.variables.display === undefined);
  // The key that asks stands beside the question that it would ask.
  const asked =
    focus === 'source'
      ? !bench.panes.source.isOnName && 'ask-visits'
      : (focus === 'variables' || focus === 'signals') && !bench.focused.question() && 'ask-changes';
  const rows = [...(subject ? ON_VALUE : []), ...(subject?.expression ? ON_PLACE : []), ...IN_PANE[focus], ...ON_PANE];
  const choices = rows.filter(applies).map(([name, label]) => ({
    name: label,
    detail: keyOf(name === asked ? 'ask' : name, commands, focus) ?? '',
    choose: () => commands.find((each) => each.name === name)?.run(bench, ''),
  }));
  bench.dialog = new Menu(subject?.title ?? PANES[focus].title, choices);
}
