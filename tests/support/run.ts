import { LiveHost } from '../../engine/host/live-host.ts';
import { createMachine } from '../../engine/languages/program.ts';
import { runToEnd } from '../../engine/machine/runner.ts';
import { formatDiagnostic } from '../../engine/source/diagnostic.ts';
import { Source } from '../../engine/source/source.ts';
import { SourceError } from '../../engine/source/source-error.ts';

const EXTENSIONS = { eval: 'eval', scheme: 'scm', hemlock: 'hml' };

/** Runs a program in this process. Options: `language`, `name`, `directory`, `input`, `prepare` (given the machine), and the machine's own. */
export async function run(
  text,
  { language = 'eval', name = `test.${EXTENSIONS[language]}`, directory, input = '', prepare, ...options } = {},
) {
  const output = { stdout: '', stderr: '' };
  const pieces = [Buffer.from(input)];
  const host = new LiveHost({
    directory,
    write: (stream, piece) => {
      output[stream] += piece;
    },
    input: async () => pieces.pop() ?? new Uint8Array(),
  });
  try {
    const machine = await createMachine(new Source(name, text, language), host, { args: [name], ...options });
    prepare?.(machine);
    const { status } = await runToEnd(machine);
    host.close();
    return { ...output, status, ticks: machine.tick };
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { stdout: '', stderr: formatDiagnostic(error.message, error.span), status: 1, ticks: 0 };
  }
}
