import { readFileSync } from 'node:fs';
import { LiveHost } from '../engine/host/live-host.ts';
import { runToEnd } from '../engine/machine/runner.ts';
import { createMachine } from '../engine/program.ts';
import { decodeSource, languageOfPath } from '../engine/source/decode.ts';
import { formatDiagnostic } from '../engine/source/diagnostic.ts';
import { SourceError } from '../engine/source/source-error.ts';

const [, , , file, ...rest] = process.argv;
const host = new LiveHost();
try {
  const source = decodeSource(readFileSync(file), file, languageOfPath(file) ?? 'eval');
  const machine = await createMachine(source, host, { args: [file, ...rest.filter((arg) => arg !== '--')] });
  process.exitCode = (await runToEnd(machine))?.status;
} catch (error) {
  if (!(error instanceof SourceError)) throw error;
  host.write('stderr', formatDiagnostic(error.message, error.span));
  process.exitCode = 1;
}
host.close();
await host.closed();
process.exit();
