// The commands that only the screen has, by topic. Keys, the command line, help and the key bar all come from this
// table and the debugger's own.

import { COMMANDS } from '../../engine/debug/commands/index.ts';
import { Page } from '../dialogs/page.ts';
import { Palette } from '../dialogs/palette.ts';
import { PANE_IDS, PANES } from '../layout/panes.ts';
import { namedBackground } from '../text/theme.ts';
import type { Workbench } from '../workbench.ts';
import * as act from './actions.ts';
import * as asking from './asking.ts';
import { command, type Described, type ScreenCommand } from './command.ts';
import { helpLines } from './help.ts';
import { showMenu } from './menu.ts';
import * as go from './navigation.ts';
import * as subject from './subject.ts';
import { suggest } from './suggest.ts';

const EVERYWHERE = { panes: PANE_IDS };
const IN_REPL = { panes: ['repl'] } as const;
const IN_BREAKPOINTS = { panes: ['breakpoints'] } as const;
/** These do not wait for a running program to stop. */
const IMMEDIATE = new Set(['break', 'watch', 'catch', 'delete', 'enable', 'disable', 'breakpoints']);
/** These end whatever is under way, and may then run for long themselves. */
const INTERRUPTING = new Set(['restart', 'rerun']);

const page = (bench: Workbench) => Math.max(1, bench.focused.size.height - 1);
const onName = (name: string) => (bench: Workbench) => runLine(bench, `${name} ${subject.expressionOf(bench)}`);

// biome-ignore format: a table, one command to a row or two
export const TOPICS: Readonly<Record<string, readonly ScreenCommand[]>> = {
  'At the cursor': [
    command('menu', 'Space ,', 'List what can be done with the thing under the cursor.', (bench) => showMenu(bench, ALL_COMMANDS)),
    command('to-cursor', 't', 'Run to the line of the cursor.', act.runToCursor),
    command('toggle-breakpoint', 'b F9', 'Set or remove a breakpoint.', ({ panes }) => panes.source.toggleBreakpoint()),
    command('condition', 'B', 'Set a breakpoint with a condition, or edit the condition.', act.askForCondition),
    command('print-name', 'p', 'Print the value under the cursor.', subject.print),
    command('view [EXPR]', 'v', 'Open that value in full, pretty-printed.', subject.view),
    command('copy [EXPR]', 'y', 'Copy it to the clipboard.', subject.copy),
    command('watch-name', 'w', 'Stop when the variable or signal under the cursor changes.', onName('watch')),
    command('last-change', 'W', 'Go back to where it got its value.', onName('last')),
    command('edit', 'e', 'Edit the file here, in $VISUAL or $EDITOR.', act.edit),
  ],
  'Asking the run': [
    command('ask', 'A', "List the calls of the function under the cursor, the changes of the name, or else the line's visits.", asking.askAtCursor),
    command('ask-origin', 'O', 'Follow the value under the cursor back to where it came from.', asking.askOrigin),
    command('ask-changes', '', 'List the changes of the name under the cursor.', asking.askChanges),
    command('ask-visits', '', "List the visits to the cursor's line.", asking.askVisits),
    command('previous-row', '(', "Go to the answer's previous row from any pane; with no answer, to the previous mark.", (bench) => asking.stepThrough(bench, -1)),
    command('next-row', ')', 'Go to the next row, or mark.', (bench) => asking.stepThrough(bench, 1)),
    command('flame', 'V', 'Switch Calls between its tree and a flame graph of the run.', toggleFlame),
    command('name-moment', "'", 'Put a mark on this moment.', asking.askForMark),
    command('pick-mark', '"', 'Choose a mark to go to.', asking.pickMark),
  ],
  'Frames, threads and history': [
    command('up', 'u', 'Select the calling frame.', (bench) => act.moveFrame(bench, 1)),
    command('down', 'd', 'Select the called frame.', (bench) => act.moveFrame(bench, -1)),
    command('previous-thread', '{', 'Select the previous thread.', (bench) => act.moveThread(bench, -1)),
    command('next-thread', '}', 'Select the next thread.', (bench) => act.moveThread(bench, 1)),
    command('history-start', '<', 'Go to the start of history.', ({ program }) => program.travel((s) => s.goTo('start'))),
    command('history-end', '>', 'Go to the end of history.', ({ program }) => program.travel((s) => s.goTo('end'))),
    command('explain', 'E', 'Show the whole of the error, or of another reason for the stop.', act.explainStop),
    command('pause', 'Ctrl-C', 'Pause the program, or cancel an evaluation.', act.interrupt, EVERYWHERE),
  ],
  'Finding your way': [
    command('cursor-up', 'Up k', 'Move up.', ({ focused }) => focused.move(-1)),
    command('cursor-down', 'Down j', 'Move down.', ({ focused }) => focused.move(1)),
    command('cursor-left', 'Left h', 'Move left: a name back, close a value, earlier in time.', ({ focused }) => focused.sideways(-1)),
    command('cursor-right', 'Right l', 'Move right: a name on, open a value, later in time.', ({ focused }) => focused.sideways(1)),
    command('page-up', 'PgUp', 'Move a page up.', (bench) => bench.focused.move(-page(bench)), EVERYWHERE),
    command('page-down', 'PgDn', 'Move a page down.', (bench) => bench.focused.move(page(bench)), EVERYWHERE),
    command('top', 'g Home', 'Go to the top.', ({ focused }) => focused.move(-Infinity)),
    command('bottom', 'G End', 'Go to the bottom.', ({ focused }) => focused.move(Infinity)),
    command('choose', 'Enter', 'Expand, select, or go to what the cursor is on.', (bench) => (bench.desk.focus === 'source' ? go.goToDefinition(bench, '') : bench.focused.activate()), EVERYWHERE),
    command('search [TEXT]', '/', 'Search in the focused pane.', (bench, text) => (text ? act.search(bench, text, 1) : act.askForSearch(bench))),
    command('search-next', 'Ctrl-N F3', 'Go to the next match.', (bench) => act.search(bench, '', 1)),
    command('search-previous', 'Ctrl-P Shift-F3', 'Go to the previous match.', (bench) => act.search(bench, '', -1)),
    command('line NUMBER', '', 'Go to a line; a number alone does the same.', go.goToLine),
    command('definition [NAME]', 'D F12', 'Go to the definition of a name.', go.goToDefinition),
    command('findings', '', 'List what a check of the program finds, as evaltui check does.', go.listFindings),
    command('back', 'Backspace Ctrl-O', 'Go back to where the cursor was before a jump.', ({ panes }) => panes.source.jumpBack()),
    command('here', '.', 'Go to the current expression.', (bench) => bench.program.status.place && bench.show(bench.program.status.place)),
    command('open [PATH|FUNCTION]', 'o', "Open any of the project's files or functions.", go.open),
  ],
  Panes: [
    ...PANE_IDS.map((id) =>
      command(`pane-${id}`, id === 'repl' ? `! ${PANES[id].key}` : PANES[id].key, `Focus ${PANES[id].title}.`, (bench) => bench.focusOn(id)),
    ),
    command('next-pane', 'Tab', 'Focus the next pane.', (bench) => act.cycleFocus(bench, 1)),
    command('previous-pane', 'Shift-Tab', 'Focus the previous pane.', (bench) => act.cycleFocus(bench, -1), EVERYWHERE),
    command('leave', 'Esc Ctrl-G', 'Return to Source, and end a zoom or a search.', act.dismiss, EVERYWHERE),
    command('zoom', 'z', 'Give the focused pane the whole screen, or take that back.', toggleZoom),
    command('narrower', '[', 'Make Source narrower.', (bench) => bench.desk.widen(-4)),
    command('wider', ']', 'Make Source wider.', (bench) => bench.desk.widen(4)),
    command('shorter', '-', 'Give the focused pane fewer rows.', ({ desk }) => desk.heighten(-2)),
    command('taller', '+', 'Give it more rows.', ({ desk }) => desk.heighten(2)),
    command('hide', 'X', 'Hide the focused pane; its key brings it back.', ({ desk }) => desk.hide(desk.focus)),
    command('reset-layout', '=', 'Let the layout follow the program again.', ({ desk }) => desk.reset()),
    command('counts', '#', 'Show or hide how often each line has run.', toggleCounts),
    command('expand', 'M', 'Show Scheme before or after macro expansion.', ({ panes }) => panes.scheme.activate()),
    command('unfold', 'Z', 'Write out the sends, classes and deep forms that Scheme folds, or fold them.', ({ panes }) => panes.scheme.toggleFolding()),
    command('internals', 'L', "Show or hide library frames and the compiler's variables.", toggleInternals),
    command('add-display', 'a', 'Add an expression to the watches in Variables.', act.askForDisplay),
    command('remove', 'x Delete', 'Remove the selected watch or breakpoint.', act.deleteSelected, { panes: ['variables', 'breakpoints'] }),
    command('toggle-enabled', 'Space', 'Enable or disable the selected breakpoint.', toggleEnabled, IN_BREAKPOINTS),
    command('edit-hits', 'H', 'Set the hit from which the selected breakpoint stops.', (bench) => act.askForRule(bench, 'hits'), IN_BREAKPOINTS),
    command('edit-log', 'P', 'Set what the selected breakpoint prints in place of stopping.', (bench) => act.askForRule(bench, 'log'), IN_BREAKPOINTS),
  ],
  'In the REPL': [
    command('complete', 'Tab', 'Complete a name or a member; on an empty line, focus the next pane.', completeOrLeave, IN_REPL),
    command('new-line', 'Alt-Enter', 'Start another line. Enter does too, while the entry is unfinished.', ({ panes }) => panes.repl.type('\n'), IN_REPL),
    command('search-history', 'Ctrl-R', 'Search the history; Up and Down walk through it.', ({ panes }) => panes.repl.searchHistory(), IN_REPL),
    command('earlier-output', 'Shift-Up Alt-Up', 'Choose a line of output. Enter, like a click, goes to the statement that printed it.', ({ panes }) => panes.repl.choose(1), IN_REPL),
    command('later-output', 'Shift-Down Alt-Down', 'Choose the next line.', ({ panes }) => panes.repl.choose(-1), IN_REPL),
    command('end-input', 'Ctrl-D', "End the program's input.", ({ panes }) => panes.repl.endInput(), IN_REPL),
  ],
  'The debugger itself': [
    command('command', ':', 'Find a command by a few of its letters, and run it.', askForCommand),
    command('help [COMMAND]', '? F1', 'Show this help.', showHelp, EVERYWHERE),
    command('theme [dark|light]', 'T', 'Switch between the colours for a dark and a light background.', switchTheme),
    command('repaint', 'Ctrl-L', 'Draw the screen again.', ({ terminal }) => terminal.repaint(), EVERYWHERE),
    command('suspend', 'Ctrl-Z', 'Suspend to the shell.', ({ terminal }) => terminal.suspend(), EVERYWHERE),
    command('quit', 'q', 'Quit.', (bench) => bench.quit(0), { aliases: ['q', 'exit'] }),
  ],
};

export const SCREEN_COMMANDS: readonly ScreenCommand[] = Object.values(TOPICS).flat();

const DEBUGGER_COMMANDS: readonly ScreenCommand[] = COMMANDS.map((entry) => ({
  ...entry,
  async run(bench, argument) {
    if (INTERRUPTING.has(entry.name)) await bench.program.interrupt();
    await act.runDebuggerCommand(bench, `${entry.name} ${argument}`.trim(), !IMMEDIATE.has(entry.name));
  },
}));

/** Where both tables have a name or a key, the screen's wins. */
export const ALL_COMMANDS: readonly ScreenCommand[] = [...SCREEN_COMMANDS, ...DEBUGGER_COMMANDS];

function commandNamed(word: string): ScreenCommand | undefined {
  return ALL_COMMANDS.find(({ name, aliases }: Described) => name === word || aliases.includes(word));
}

async function runLine(bench: Workbench, line: string): Promise<void> {
  const [, word, argument] = /^\s*(\S*)\s*(.*?)\s*$/s.exec(line) ?? [];
  const found = commandNamed(word);
  if (found) await found.run(bench, argument);
  else if (/^\d+$/.test(word)) await go.goToLine(bench, word);
  // The debugger's table words the complaint, with a suggestion.
  else if (word !== '') await act.runDebuggerCommand(bench, line, false);
}

function askForCommand(bench: Workbench): void {
  const offers = (before: string) => suggest(bench, ALL_COMMANDS, before);
  bench.prompt = new Palette(':', bench.commandHistory, offers, (line) => runLine(bench, line));
}

function showHelp(bench: Workbench, name: string): void {
  const found = commandNamed(name);
  if (found) bench.say(`${found.usage}\n${found.help}`);
  else
    bench.dialog = new Page('Keys and commands', (width, query) => helpLines(COMMANDS, TOPICS, width, query), {
      fillsScreen: true,
    });
}

function toggleZoom(bench: Workbench): void {
  bench.desk.isZoomed = !bench.desk.isZoomed;
}

function toggleFlame(bench: Workbench): void {
  bench.panes.calls.toggleFlame();
  bench.focusOn('calls');
}

function toggleCounts({ panes }: Workbench): void {
  panes.source.showsCounts = !panes.source.showsCounts;
}

function toggleInternals(bench: Workbench): void {
  const { program } = bench;
  program.showsInternals = !program.showsInternals;
  program.invalidate();
  bench.say(`library frames and the compiler's variables are ${program.showsInternals ? 'shown' : 'hidden'}`);
}

function toggleEnabled(bench: Workbench): Promise<void> {
  const { id, enabled } = bench.panes.breakpoints.selected;
  return act.changeBreakpoint(bench, id, { enabled: !enabled });
}

function completeOrLeave(bench: Workbench): unknown {
  return bench.panes.repl.editor.text === '' ? act.cycleFocus(bench, 1) : bench.panes.repl.complete();
}

function switchTheme(bench: Workbench, name: string): void {
  const background = name ? namedBackground(name) : bench.theme.background === 'dark' ? 'light' : 'dark';
  if (!background) throw new Error('usage: theme [dark|light]');
  bench.theme = { ...bench.theme, background };
}
