// The results as text.

import { paint, printable } from '../../engine/source/diagnostic.ts';
import { shellWord } from '../shells/table.ts';
import { describePlace, type Failure, type FileResult, hasFailed, type Tally } from './results.ts';

const [BOLD, DIM, RED, GREEN] = [1, 2, 31, 32];
const OUTPUT_LINES = 20;
const VALUE_WIDTH = 300;
/** How much of what two long values have in common is shown before their first difference. */
const LEAD_IN = 60;

export interface Looks {
  readonly colour: boolean;
  /** Whether every file's output is shown, and all of it. */
  readonly verbose: boolean;
}

export function describeFile(result: FileResult, { colour, verbose }: Looks): string {
  const { file, tally, failures, output, seconds, trace } = result;
  const verdict = hasFailed(result) ? paint('FAIL', RED, colour) : paint('ok  ', GREEN, colour);
  const summary = paint(`(${describeTally(tally)}, ${seconds.toFixed(2)} s)`, DIM, colour);
  const lines = [`${verdict} ${oneLine(file)} ${summary}`];
  for (const failure of failures) lines.push('', describeFailure(failure, file, colour));
  if (tally.failed > failures.length) lines.push('', `… ${tally.failed - failures.length} more failures`);
  // Of a failed assertion a framework prints what has just been said.
  if (output !== '' && (verbose || failures.some(({ kind }) => kind !== 'assertion' && kind !== 'deadlock'))) {
    const all = printable(output).replace(/\n$/, '').split('\n');
    const shown = verbose ? all : all.slice(-OUTPUT_LINES);
    const title = shown.length < all.length ? `  the last ${OUTPUT_LINES} lines of its output:` : '  its output:';
    lines.push('', title, ...shown.map((line) => `    ${line}`));
  }
  if (trace !== undefined) lines.push('', `  to debug it: evaltui replay ${oneLine(shellWord(trace))}`);
  return `${lines.join('\n')}\n${lines.length > 1 ? '\n' : ''}`;
}

export function describeFailure(failure: Failure, file: string, colour: boolean): string {
  const { kind, message, place, excerpt, raisedAt, callers = [] } = failure;
  // The report of a deadlock has its places in it.
  if (kind === 'deadlock') return message;
  const [expected, actual] = aroundDifference(failure.expected, failure.actual);
  return [
    `${paint(`${oneLine(place ? describePlace(place) : file)}:`, BOLD, colour)} ${paint(printable(message), RED, colour)}`,
    excerpt,
    expected !== undefined && `  expected: ${paint(oneLine(expected), GREEN, colour)}`,
    actual !== undefined && `  actual:   ${paint(oneLine(actual), RED, colour)}`,
    raisedAt && `  raised at ${oneLine(describePlace(raisedAt))}`,
    ...callers.map((caller) => paint(`  ${oneLine(caller)}`, DIM, colour)),
  ]
    .filter(Boolean)
    .join('\n');
}

export function describeRun(results: readonly FileResult[], seconds: number, { colour }: Looks): string {
  const total = (key: keyof Tally): number => results.reduce((sum, { tally }) => sum + tally[key], 0);
  const tally = describeTally({ passed: total('passed'), failed: total('failed'), skipped: total('skipped') });
  const failing = results.filter(hasFailed).length;
  const files = `${results.length} ${results.length === 1 ? 'file' : 'files'}`;
  const text = failing > 0 ? `${failing} of ${files} failed` : `${files} passed`;
  return `${paint(text, failing > 0 ? RED : GREEN, colour)} (${tally}, ${seconds.toFixed(2)} s)\n`;
}

function describeTally({ passed, failed, skipped }: Tally): string {
  if (passed + failed + skipped === 0) return 'no assertions';
  return [`${passed} passed`, failed && `${failed} failed`, skipped && `${skipped} skipped`].filter(Boolean).join(', ');
}

/** Long values are cut so that the place where they first differ is in view. */
function aroundDifference(...values: (string | undefined)[]): (string | undefined)[] {
  const [first = '', second = ''] = values;
  let same = 0;
  while (same < first.length && first[same] === second[same]) same++;
  const from = same < VALUE_WIDTH - LEAD_IN ? 0 : same - LEAD_IN;
  const end = from + VALUE_WIDTH;
  return values.map((text) => text && `${from > 0 ? '…' : ''}${text.slice(from, end)}${text.length > end ? '…' : ''}`);
}

function oneLine(text: string): string {
  return printable(text).replaceAll('\n', '\\n');
}
