// Opens the debugger's screen on a session, and gives the terminal back when the user leaves.

import { PassThrough } from 'node:stream';
import { render } from 'ink';
import type { BreakpointSpec, Debugger, Launch } from '../engine/debug/protocol/index.ts';
import { Screen } from './components/screen.tsx';
import { Dispatcher } from './dispatcher.ts';
import { Program } from './program.ts';
import { Remembered } from './state/remembered.ts';
import { Canvas } from './terminal/canvas.ts';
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
}

/** Resolves to the exit status. Rejects, with the terminal untouched, if the session cannot be opened. */
export async function runTui({ launch, breakpoints, open }: TuiOptions): Promise<number> {
  const session = await (typeof open === 'function' ? open(launch) : open);
  const terminal = new Terminal();
  try {
    const [status, languages] = await Promise.all([session.status(), session.languages()]);
    const program = new Program(session, status, languages);
    const bench = new Workbench(program, terminal, new Remembered(launch.path), themeOf(process.env));
    await bench.start(breakpoints);
    return await show(bench);
  } finally {
    terminal.close();
    await session.close();
  }
}

function show(bench: Workbench): Promise<number> {
  const { terminal, theme } = bench;
  const canvas = new Canvas(terminal);
  const dispatcher = new Dispatcher(bench);
  terminal.open({ input: (input) => dispatcher.receive(input), resized: () => bench.resized(), ended: bench.quit });
  if (theme.hasColour && !namedBackground(process.env.EVALTUI_THEME)) terminal.askForBackground();
  // In debug mode Ink writes each frame whole and at once, also where CI is set.
  const ink = render(<Screen bench={bench} canvas={canvas} />, {
    stdout: canvas.inkStream(),
    stdin: new PassThrough() as unknown as NodeJS.ReadStream,
    debug: true,
    patchConsole: false,
    exitOnCtrlC: false,
    isScreenReaderEnabled: false,
  });
  keepWatch(bench);
  // Ink ends by itself when a component throws.
  return Promise.race([bench.exitStatus, ink.waitUntilExit().then(() => bench.exitStatus)]).finally(() => {
    terminal.close();
    ink.unmount();
  });
}
