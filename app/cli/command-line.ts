// Every command and flag. A command's code is loaded only when it is chosen.

import { Argument, Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import type { BreakpointSpec } from '../../engine/debug/protocol/index.ts';
import { MEMORY_VARIABLE } from '../../engine/host/room/memory-limit.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { LANGUAGE_NAMES } from '../../engine/source/languages.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import manifest from '../../package.json' with { type: 'json' };
import type { ProfileFlags } from '../commands/profile.ts';
import { evaluate, run } from '../commands/run.ts';
import { print } from './output.ts';
import { STANDARD_INPUT } from './read-source.ts';
import { chooseMemory } from './relaunch.ts';
import type { Settings } from './settings.ts';
import { STATUS } from './status.ts';

const EXAMPLES = `
Examples:
  evaltui bank.eval -b 13                 debug it on the screen; press ? for the keys
  evaltui run bank.eval -- one two        run it with two arguments
  evaltui -e '2 ** 100'                   print a value
  evaltui debug bank.eval -x 'break 13' -x continue -x locals
  evaltui record bank.eval -o bank.trace && evaltui replay bank.trace`;

/** Resolves to the exit status. */
export function obey(args: readonly string[]): Promise<number> {
  // An empty variable means an unset one, which the parser of flags does not know.
  if (process.env[MEMORY_VARIABLE] === '') delete process.env[MEMORY_VARIABLE];
  return new Promise((resolve, reject) => {
    const separator = args.includes('--') ? args.indexOf('--') : args.length;
    commandLine(args.slice(separator + 1), resolve)
      .parseAsync(args.slice(0, separator), { from: 'user' })
      .catch((error) => {
        if (error instanceof CommanderError) resolve(error.exitCode === 0 ? STATUS.success : STATUS.usage);
        else reject(error);
      });
  });
}

/** `passed` are the arguments after `--`, which only the program may read. */
function commandLine(passed: readonly string[], finish: (status: number) => void): Command {
  const root = new Command('evaltui')
    .description(manifest.description)
    .usage('[options] [FILE] [-- ARGS]\n       evaltui COMMAND [options] ...')
    .version(`evaltui ${manifest.version}`, '-V, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [COMMAND]', "print a command's help")
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ writeOut: (text) => print('stdout', text), writeErr: (text) => print('stderr', text) })
    .showHelpAfterError('Try evaltui --help.')
    .addHelpText('after', EXAMPLES)
    .exitOverride();
  addSharedFlags(root);
  root.hook('preAction', () => chooseMemory(root.opts().memoryMb));

  const flags = <Own>(command: Command) => command.optsWithGlobals() as Settings & Own;
  const withProgram = (name: string, description: string): Command =>
    root
      .command(name)
      .description(description)
      .argument('<FILE>', 'the program')
      .argument('[ARGS...]', "the program's arguments; put them after -- if any starts with -");
  const act = <Own>(
    command: Command,
    action: (file: string, args: string[], flags: Settings & Own) => Promise<number>,
  ) =>
    command.action(async () => {
      const [file, ...args] = command.args;
      finish(await action(file, [...args, ...passed], flags<Own>(command)));
    });

  root
    .argument('[FILE]', 'a program or trace to open on the screen; with none, the REPL')
    .argument('[ARGS...]', "the program's arguments")
    .option('-e, --eval <EXPR>', 'print the value of an expression');
  act<{ eval?: string }>(root, async (file: string | undefined, args, settings) => {
    if (settings.eval !== undefined) return evaluate(settings.eval, [...root.args, ...passed], settings);
    if (file === undefined && !isTerminal(0)) return run(STANDARD_INPUT, args, settings);
    return (await import('../commands/screen.ts')).openScreen(file, args, settings);
  });

  act(
    withProgram('run', 'run a program with no debugger; - is standard input')
      .option('--cores <N>', "how many cores Hemlock's tasks may use; all, or 1 with --seed", wholeNumber(1, 1024))
      .option('--explain-tasks', "at the end, say where Hemlock's tasks ran, and why"),
    run,
  );

  act<{ expand?: boolean }>(
    root
      .command('compile')
      .description('print the s-expressions that a program compiles to')
      .argument('<FILE>', 'the program')
      .option('--expand', 'after macro expansion'),
    async (file, _, settings) => (await import('../commands/compile.ts')).compile(file, settings),
  );

  act<{ json?: boolean }>(
    root
      .command('check')
      .description('find syntax errors, undefined names and wrong calls, and run nothing')
      .argument('<FILE...>', 'programs, or folders of them')
      .option('--json', 'print the findings as one JSON array'),
    async (file, others, settings) => (await import('../commands/check.ts')).check([file, ...others], settings),
  );

  const tests = root
    .command('test')
    .description('run the files named test_*, *_test and *-test, and report their failures')
    .argument('[PATH...]', 'test files, or folders to search; by default this one')
    .option('--traces <DIR>', 'write a trace of each failing file, which opens at the failure')
    .addOption(new Option('--debug', 'open the first failure on the screen').conflicts('watch'))
    .option('--watch', 'run the tests again when a source changes')
    .option('--coverage <FILE>', 'write how often each line ran, as lcov')
    .option('--junit <FILE>', "write the results as JUnit's XML")
    .option('--timeout <SECONDS>', `the time limit of each file, by default ${LIMITS.testSeconds}; 0 is none`, seconds)
    .option('-j, --jobs <N>', 'how many files run at once; by default one for each core', wholeNumber(1, 1024))
    .option('--verbose', 'show what every file prints');
  tests.action(async () =>
    finish(await (await import('../commands/test.ts')).test([...tests.args, ...passed], flags<object>(tests))),
  );
  act(root.command('test-file', { hidden: true }), async () => (await import('../testing/child.ts')).runTestFile());

  act<{ execute?: string[]; json?: boolean }>(
    withProgram('debug', 'run debugger commands on a program or trace, with no screen')
      .option('-x, --execute <COMMAND>', 'a command, such as "break 12" or "help"; repeatable', repeated(String))
      .option('--json', 'print one JSON object a command'),
    async (...operands) => (await import('../commands/debug.ts')).debug(...operands),
  );

  act<{ output: string }>(
    withProgram('record', 'run a program and write its trace').requiredOption('-o, --output <TRACE>', 'the trace'),
    async (...operands) => (await import('../commands/traces.ts')).record(...operands),
  );

  act<{ print?: boolean }>(
    root
      .command('replay')
      .description('open a trace on the screen')
      .argument('<TRACE>', 'the trace')
      .option('--print', "only print the recorded run's output"),
    async (trace, _, settings) => (await import('../commands/traces.ts')).replay(trace, settings),
  );

  act<{ format: 'chrome' | 'jsonl' }>(
    root
      .command('export')
      .description("print a trace's calls, thread switches, locks and signal updates")
      .argument('<TRACE>', 'the trace')
      .addOption(
        new Option('--format <FORMAT>', 'Perfetto opens chrome').choices(['chrome', 'jsonl']).default('chrome'),
      ),
    async (trace, _, { format }) => (await import('../commands/traces.ts')).exportEvents(trace, format),
  );

  act<ProfileFlags>(
    withProgram('profile', "run a program or trace, and print each function's calls and time")
      .addOption(
        new Option('--format <FORMAT>', 'flame-graph viewers open the last two')
          .choices(['table', 'speedscope', 'folded'])
          .default('table'),
      )
      .option('-o, --output <FILE>', 'write it there, not to standard output'),
    async (...operands) => (await import('../commands/profile.ts')).profile(...operands),
  );

  act<{ runs?: number; ticks?: number; races?: boolean; output?: string }>(
    withProgram('explore', 'try thread schedules until one fails, and write its trace')
      .option('--runs <N>', 'the most schedules to try, however long that takes', wholeNumber(1))
      .option('--races', 'take a data race for a failure')
      .option('--ticks <N>', 'how long the plain run may be before it is taken for endless', wholeNumber(1))
      .option('-o, --output <TRACE>', "the trace; by default the program's name with .trace"),
    async (...operands) => (await import('../commands/explore.ts')).exploreSchedules(...operands),
  );

  act(root.command('dap').description('speak the Debug Adapter Protocol on standard input and output'), async () => {
    await (await import('../dap/index.ts')).serveDap();
    return STATUS.success;
  });

  act(
    root
      .command('lsp')
      .description('speak the Language Server Protocol on standard input and output')
      // Editors add these unasked.
      .addOption(new Option('--stdio').hideHelp())
      .addOption(new Option('--clientProcessId <ID>').hideHelp()),
    async (_file, _args, settings) => (await import('../commands/lsp.ts')).serveLsp(settings),
  );

  act(
    root
      .command('completion')
      .description('print the script that makes a shell complete commands and flags')
      .addArgument(new Argument('<SHELL>', 'the shell').choices(['bash', 'zsh', 'fish'])),
    async (shell) => (await import('../commands/completion.ts')).completion(shell, root),
  );
  return root;
}

function addSharedFlags(root: Command): void {
  root
    .option(
      '-I, --include <DIR>',
      'search this directory for included files and libraries; repeatable',
      repeated(String),
    )
    .addOption(new Option('--lang <NAME>', 'the language; else by extension').choices(LANGUAGE_NAMES))
    .option('--seed <N>', 'fix the thread schedule and the random numbers', wholeNumber(0))
    .option('-b, --break <[FILE:]LINE>', 'set a breakpoint; repeatable', repeated(breakpointAt))
    .addOption(new Option('--order <ORDER>', 'of operands').choices(['left-to-right', 'right-to-left']))
    .option('--history-mb <N>', 'the memory that time travel may use for snapshots', wholeNumber(0, 2 ** 20))
    .addOption(
      new Option(
        '--memory-mb <N>',
        "the most live data that a program may have; by default a quarter of the machine's memory",
      )
        .env(MEMORY_VARIABLE)
        .argParser(wholeNumber(LIMITS.leastMemoryMegabytes, LIMITS.mostMemoryMegabytes)),
    )
    .option('--check-memory', "stop at misuse of Hemlock's memory, and list leaks");
}

function repeated<Item>(parse: (text: string) => Item): (text: string, earlier?: Item[]) => Item[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

function wholeNumber(least: number, most: number = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`Give a whole number from ${least}.`);
    if (Number(text) > most) throw new InvalidArgumentError(`The most is ${most}.`);
    return Number(text);
  };
}

function seconds(text: string): number {
  if (!/^\d{1,6}(\.\d+)?$/.test(text)) throw new InvalidArgumentError('Give a number of seconds, as in 10 or 0.5.');
  return Number(text);
}

function breakpointAt(text: string): BreakpointSpec {
  const match = /^(?:(.+):)?([1-9]\d{0,8})$/.exec(text);
  if (match === null) throw new InvalidArgumentError('Give a line, as in 12 or bank.eval:12.');
  return { file: match[1], line: Number(match[2]) };
}
