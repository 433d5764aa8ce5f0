// The debugger's commands: one table for batch mode, the screen's command line, its keys, its help and the reference.

import { nearest } from '../../source/nearest.ts';
import type { Debugger } from '../protocol/index.ts';
import * as asking from './asking.ts';
import * as breaking from './breaking.ts';
import { type Command, type CommandOptions, type CommandResult, type Handler, Misuse } from './command.ts';
import * as looking from './looking.ts';
import * as running from './running.ts';
import { table } from './wording.ts';

export { parseLocation } from './breaking.ts';
export type { Command, CommandResult } from './command.ts';

const words = (text: string): string[] => text.split(' ').filter(Boolean);

function command(usage: string, aliases: string, keys: string, help: string, handler: Handler): Command {
  return { name: words(usage)[0], aliases: words(aliases), keys: words(keys), usage, help, handler };
}

const { moving } = running;

// biome-ignore format: a table, one command to a row
export const COMMANDS: readonly Command[] = [
  command('step [N]', 's', 's F11', 'Step to the next statement, into calls.', moving('step', 'forward')),
  command('next [N]', 'n', 'n F10', 'Step to the next statement, over calls.', moving('next', 'forward')),
  command('stepi [N]', 'si', 'i', 'Step one expression, and show its value.', moving('stepi', 'forward')),
  command('finish', 'fin', 'f Shift-F11', 'Run until the selected frame returns.', moving('finish', 'forward')),
  command('continue [N]', 'c', 'c F5', 'Run to the next breakpoint, watch or error.', moving('continue', 'forward')),
  command('until [FILE:]LINE', '', '', 'Run to a line.', running.until),
  command('restart', '', 'r', 'Start again, reading the files anew.', running.restart),
  command('rerun', '', 'R', 'Start again with the files as they are now, and run to the same visit to this line.', running.rerun),
  command('reverse-step [N]', 'rs', 'S', 'Step back one statement, into calls.', moving('step', 'backward')),
  command('reverse-next [N]', 'rn', 'N', 'Step back one statement, over calls.', moving('next', 'backward')),
  command('reverse-stepi [N]', 'rsi', 'I', 'Step back one expression.', moving('stepi', 'backward')),
  command('reverse-finish', 'rfin', 'F', 'Go back to the call of the selected frame.', moving('finish', 'backward')),
  command('reverse-continue [N]', 'rc', 'C', 'Go back to the previous breakpoint, watch or error.', moving('continue', 'backward')),
  command('goto TICK|MARK|start|end', '', '', 'Go to a moment of the run.', running.goTo),
  command('undo', '', 'U', 'Return to the moment and selection before the last motion or jump.', asking.undo),
  command('redo', '', 'Ctrl-R', 'Take back an undo.', asking.redo),
  command('mark NAME [NOTE]', '', '', 'Name this moment; save keeps it in the trace.', asking.mark),
  command('marks', '', '', 'List the named moments.', asking.marks),
  command('calls FUNCTION [if EXPR] [show EXPR, …]', '', '', 'List each call, with its arguments and how it ended. In EXPR, result is what it returned.', asking.calls),
  command('visits [FILE:]LINE [if EXPR] [show EXPR, …]', '', '', 'List each time that a line was reached.', asking.visits),
  command('changes PLACE [if EXPR] [show EXPR, …]', '', '', 'List each change of a variable, a signal or a part of a value. In EXPR, old and new are its values.', asking.changes),
  command('origin EXPR', '', '', 'Follow a value back to where it was computed, made or read.', asking.origin),
  command('printed [TEXT]', '', '', 'List the lines of output that contain TEXT, each at the statement that wrote it.', asking.printed),
  command('errors', '', '', 'List each error raised, and where it was caught.', asking.errors),
  command('races', '', '', 'List the accesses of one place by two threads, one a write, that nothing orders.', asking.races),
  command('callees', '', '', "List the calls of the program's functions that the selected frame makes.", asking.callees),
  command('dropped', '', '', 'List the calls whose frames the selected one has replaced by tail calls.', asking.dropped),
  command('bisect EXPR', '', '', 'Halve history to a statement that made EXPR true, or false, as it is now.', asking.bisect),
  command('profile', '', '', "List each function's calls, and the time in itself and in all.", asking.profile),
  command('more', '', '', "Show the answer's next hundred rows.", asking.more),
  command('pick N', '', '', "Go to the moment of one of the answer's rows.", asking.pick),
  command('last PLACE', '', '', 'Go back to the write that gave a variable, a signal or a part of a value its value.', running.last),
  command('break [FILE:]LINE[:COLUMN]|FUNCTION [if EXPR] [hits N] [log TEXT]', 'b', '', 'Set a breakpoint. It stops from hit N on; with log it prints TEXT, filling in each {EXPR}, and goes on.', breaking.setBreakpoint),
  command('watch PLACE [if EXPR] [hits N] [log TEXT]', '', '', 'Stop when a variable, a signal or a part of a value changes.', breaking.watch),
  command('catch all|uncaught|none', '', '', 'Choose which errors stop the program where they are raised.', breaking.setCatch),
  command('delete N', '', '', 'Remove a breakpoint or watch.', breaking.remove),
  command('enable N', '', '', 'Turn a breakpoint on.', breaking.enabling(true)),
  command('disable N', '', '', 'Turn a breakpoint off.', breaking.enabling(false)),
  command('breakpoints', '', '', 'List the breakpoints and watches.', breaking.list),
  command('print EXPR', 'p', '', 'Evaluate in the selected frame; it may assign.', looking.print),
  command('display [EXPR]', '', '', 'Show an expression at every stop.', looking.display),
  command('undisplay EXPR', '', '', 'Stop showing it.', looking.undisplay),
  command('locals', '', '', "Show the selected frame's variables.", looking.locals),
  command('globals', '', '', "Show the program's globals.", looking.globals),
  command('backtrace [all]', 'bt where', '', 'Show the stack; with all, library frames too.', looking.backtrace),
  command('frame [N]', '', '', 'Select a frame; 0 is the newest.', running.frame),
  command('sexp [expanded]', '', '', 'Show the compiled s-expression, before or after macro expansion.', looking.sexp),
  command('threads', '', '', 'List the threads, promises and pool jobs.', looking.threads),
  command('thread N|NAME', '', '', 'Select a thread.', running.thread),
  command('signals', '', '', 'List the signal graph, each node with its sources.', looking.signals),
  command('why NAME', '', '', "Show the chain from a set to a node's last run.", looking.why),
  command('continuations', '', '', 'List the live continuations and suspended generators.', looking.continuations),
  command('continuation N', '', '', 'Show and select one of them; 0 is the current one.', running.continuation),
  command('memory', '', '', "List a Hemlock program's blocks of memory.", looking.memory),
  command('save TRACE', '', '', 'Write the run so far as a trace.', looking.save),
  command('help [COMMAND]', '', '', 'List the commands, or explain one.', async (_, name) => help(name)),
];

function commandNamed(word: string): Command {
  const found = COMMANDS.find(({ name, aliases }) => name === word || aliases.includes(word));
  if (found !== undefined) return found;
  const near = nearest(
    word,
    COMMANDS.map(({ name }) => name),
  );
  throw new Error(`unknown command ${word}; ${near === undefined ? 'help lists them' : `did you mean ${near}?`}`);
}

function help(name: string): CommandResult {
  const shown = name === '' ? COMMANDS : [commandNamed(name)];
  const text =
    name === '' ? table(shown.map((each) => [each.name, each.help])).join('\n') : `${shown[0].usage}\n${shown[0].help}`;
  return { text, data: shown.map(({ handler: _, ...described }) => described) };
}

/** Rejects with a message for the user. */
export async function runCommand(
  session: Debugger,
  line: string,
  options: CommandOptions = {},
): Promise<CommandResult> {
  const [, word = '', argument = ''] = /^(\S*)\s*(.*)$/s.exec(line.trim()) ?? [];
  if (word === '') return { text: '', data: null };
  const { handler, usage, name } = commandNamed(word);
  try {
    if (usage === name && argument !== '') throw new Misuse();
    return await handler(session, argument, options);
  } catch (error) {
    throw error instanceof Misuse ? new Error(`usage: ${usage}`) : error;
  }
}
