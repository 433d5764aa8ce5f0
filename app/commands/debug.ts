// `evaltui debug`: debugger commands with no screen, as text or as one JSON object each.

import { runCommand } from '../../engine/debug/commands/index.ts';
import type { Debugger, OutputPiece } from '../../engine/debug/protocol/index.ts';
import { openSession } from '../../engine/debug/session.ts';
import { attempt } from '../../engine/host/room/attempt.ts';
import { OutputClosed } from '../../engine/host/standard-output.ts';
import { printable } from '../../engine/source/diagnostic.ts';
import { callsForDeeperStack, DeepProgram } from '../cli/deep-stack.ts';
import { messageOf, refuse, UsageError } from '../cli/failure.ts';
import { Interruption } from '../cli/interruption.ts';
import { print } from '../cli/output.ts';
import { allowRelaunch } from '../cli/relaunch.ts';
import { launchOf, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

const ONLY_PREPARES = /^\s*(?:b|break|watch|catch)\s/;

type Result = Awaited<ReturnType<typeof runCommand>>;

interface Reporter {
  readonly stream?: (line: string) => void;
  output(piece: OutputPiece): void;
  succeeded(command: string, result: Result): void;
  failed(command: string, message: string): void;
}

export async function debug(
  path: string,
  args: readonly string[],
  settings: Settings & { execute?: readonly string[]; json?: boolean },
): Promise<number> {
  if (settings.execute === undefined) {
    throw new UsageError(`debug needs commands, as in\n  evaltui debug ${path} -x continue -x backtrace`);
  }
  allowRelaunch([path]);
  const reporter = settings.json ? jsonReporter() : textReporter();
  const session = await openSession({ ...launchOf(path, args, settings), input: 'process' }, (event) => {
    if (event.kind === 'output') reporter.output(event);
  }).catch(refuse);
  const { reason, message } = await session.status();
  if (reason === 'syntax-error' && callsForDeeperStack(message)) throw new DeepProgram();
  try {
    for (const breakpoint of settings.break ?? []) await session.setBreakpoint(breakpoint).catch(refuse);
    return await runCommands(session, settings.execute, reporter);
  } finally {
    await session.close();
  }
}

async function runCommands(session: Debugger, commands: readonly string[], reporter: Reporter): Promise<number> {
  const interruption = new Interruption(() => session.pause());
  let status: number = STATUS.success;
  for (const command of commands) {
    await runCommand(session, command, { stream: reporter.stream }).then(
      (result) => reporter.succeeded(command, result),
      (error) => {
        if (error instanceof OutputClosed) throw error;
        reporter.failed(command, messageOf(error));
        status = STATUS.failure;
      },
    );
    if (interruption.aborted) break;
    // What is said of a program that has run can depend on timing, and so would not be repeated.
    if (!ONLY_PREPARES.test(command)) attempt.settle();
  }
  return interruption.status ?? status;
}

function textReporter(): Reporter {
  let isMidLine = false;
  const printResult = (text: string): void => {
    print('stdout', `${isMidLine ? '\n' : ''}${printable(text)}${text.endsWith('\n') ? '' : '\n'}`);
    isMidLine = false;
  };
  return {
    stream: printResult,
    output({ stream, text }) {
      if (stream === 'log') return printResult(text);
      print(stream, text);
      if (stream === 'stdout' && text !== '') isMidLine = !text.endsWith('\n');
    },
    succeeded: (_, { text }) => text !== '' && printResult(text),
    failed: (command, message) => print('stderr', printable(`evaltui: ${command}: ${message}\n`)),
  };
}

/** What is printed while a command runs goes into that command's object. */
function jsonReporter(): Reporter {
  let printed = { stdout: '', stderr: '', log: '' };
  const printObject = (fields: object): void => {
    print('stdout', `${JSON.stringify({ ...fields, ...printed })}\n`);
    printed = { stdout: '', stderr: '', log: '' };
  };
  return {
    output({ stream, text }) {
      printed[stream] += text;
    },
    succeeded: (command, result) => printObject({ command, ok: true, ...result, answer: undefined }),
    failed: (command, error) => printObject({ command, ok: false, error }),
  };
}
