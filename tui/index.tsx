// Opens the debugger's screen on a session, and gives the terminal back when the user leaves.

import type { BreakpointSpec, Debugger, Launch } from '../engine/debug/protocol/index.ts';
import { Dispatcher } from './dispatcher.ts';
import { Program } from './program.ts';
import { Stage } from './stage/stage.tsx';
import { Remembered } from './state/remembered.ts';
import { Terminal } from './terminal/terminal.ts';
import { namedBackground, themeOf } from './text/theme.ts';
import { keepWatch } from './watch.ts';
import { Workbench } from './workbench.ts';

export interface TuiOptions {
  readonly launch: Launch;
  /** From the command line. They join the remembered ones. */
  readonly breakpoints: readonly BreakpointSpec[];
  /** A way to open the session, or one that is being opened already. */
  readonly open: ((launch: Launch) => Promise<Debugger>) | Promise<Debugger>;
  /** Such a signal is the debugged program's, and does not close the screen. */
  readonly programCatches: (signal: NodeJS.Signals) => boolean;
}

/** Resolves to the exit status. Rejects, with the terminal untouched, if the session cannot be opened. */
export async function runTui({ launch, breakpoints, open, programCatches }: TuiOptions): Promise<number> {
  const session = await (typeof open === 'function' ? open(launch) : open);
  const terminal = new Terminal();
  const stage = new Stage(terminal);
  try {
    const program = new Program(session, ...(await Promise.all([session.status(), session.languages()])));
    const bench = new Workbench(program, terminal, stage, new Remembered(launch.path), themeOf(process.env));
    await bench.start(breakpoints);
    const dispatcher = new Dispatcher(bench);
    terminal.open({
      input: (input) => dispatcher.receive(input),
      resized: () => bench.resized(),
      ended: bench.quit,
      programCatches,
    });
    if (bench.theme.hasColour && !namedBackground(process.env.EVALTUI_THEME)) terminal.askForBackground();
    keepWatch(bench);
    return await Promise.race([bench.exitStatus, stage.ended.then(() => bench.exitStatus)]);
  } finally {
    terminal.close();
    stage.close();
    await session.close();
  }
}
