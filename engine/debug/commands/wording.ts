// Views as lines of text.

import type {
  Breakpoint,
  ContinuationView,
  MemoryBlockView,
  Place,
  Profile,
  SignalView,
  StackRow,
  ThreadView,
  VariableView,
} from '../protocol/index.ts';

export const where = (place: Place | undefined): string => (place === undefined ? '' : `${place.file}:${place.line}`);

/** Pads all but the last cell of each row to its column's width. */
export function table(rows: readonly (readonly string[])[]): string[] {
  const widths: number[] = [];
  for (const row of rows)
    for (const [column, cell] of row.entries()) widths[column] = Math.max(widths[column] ?? 0, cell.length);
  return rows.map((row) =>
    row
      .flatMap((cell, column) => (widths[column] > 0 ? [cell.padEnd(widths[column])] : []))
      .join('  ')
      .trimEnd(),
  );
}

export function variableLine({ name, text, was }: VariableView): string {
  return `${name} = ${text}${was === undefined ? '' : `  (was ${was})`}`;
}

export function breakpointLine(breakpoint: Breakpoint): string {
  const { id, file, line, column, watch, condition, hits, log, enabled, stale, note } = breakpoint;
  const place = `${file}:${line}${column === undefined ? '' : `:${column}`}`;
  const subject =
    watch === undefined ? `breakpoint ${id} at ${breakpoint.function ?? place}` : `watch ${id} on ${watch}`;
  const rules = [condition && `if ${condition}`, hits && `hits ${hits}`, log && `log ${log}`];
  const remarks = [!enabled && 'disabled', stale && 'stale', breakpoint.pending && 'pending', note]
    .filter(Boolean)
    .join('; ');
  return [subject, ...rules, remarks && `(${remarks})`].filter(Boolean).join(' ');
}

export function stackLine(row: StackRow): string {
  if ('folded' in row) return `    … ${row.folded.toLocaleString('en-US')} more frames`;
  const call = row.name === 'top level' ? row.name : `${row.name}(${row.args})`;
  const dropped = row.tailCalledFrom === undefined ? '' : `, by tail calls from ${row.tailCalledFrom}`;
  const use = row.place.usedAt === undefined ? '' : `, in the macro used at ${where(row.place.usedAt)}`;
  return `#${row.index}  ${call} at ${where(row.place)}${use}${dropped}`;
}

export function threadLines(threads: readonly ThreadView[], selected: number): string[] {
  return table(
    threads.map(({ id, name, state, place, detail }) => [
      id === selected ? '*' : ' ',
      id < 0 ? 'job' : `${id}`,
      name,
      state,
      where(place),
      detail.replaceAll('\n', ' ⏎ '),
    ]),
  );
}

export function signalLines(nodes: readonly SignalView[]): string[] {
  const names = new Map(nodes.map(({ id, name }) => [id, name]));
  return table(
    nodes.map(({ name, kind, value, state, runs, sources }) => [
      name,
      kind,
      kind === 'effect' ? '' : value,
      state,
      kind === 'signal' ? '' : `${runs} ${runs === 1 ? 'run' : 'runs'}`,
      sources.length === 0 ? '' : `<- ${sources.map((id) => names.get(id) ?? `#${id}`).join(', ')}`,
    ]),
  );
}

export function continuationSummaries(views: readonly ContinuationView[]): string[] {
  return table(
    views.map(({ id, kind, name, place, frames }) => [
      `${id}`,
      kind === 'current' ? '' : kind,
      name,
      where(place),
      frames[0]?.text ?? '',
    ]),
  );
}

export function continuationLines({ id, kind, name, place, frames, cleanUps }: ContinuationView): string[] {
  const origin = place === undefined ? '' : `, ${kind === 'continuation' ? 'captured ' : ''}at ${where(place)}`;
  return [
    `${kind === 'current' ? 'continuation' : kind} ${id}: ${name}${origin}`,
    ...table(frames.map((frame) => [`  ${frame.text}`, `in ${frame.name} at ${where(frame.place)}`])),
    ...cleanUps.map((cleanUp) => `  then the clean-up at ${where(cleanUp)}`),
  ];
}

export function profileLines({ functions, milliseconds, samples }: Profile): string[] {
  const time = (spent: number): string[] => [spent.toFixed(1), `${Math.round((100 * spent) / (milliseconds || 1))}%`];
  const rows = [
    ['calls', 'ticks', 'self ms', '', 'total ms', ''],
    ...functions.map(({ calls, ticks, self, total }) => [`${calls}`, `${ticks}`, ...time(self), ...time(total)]),
  ];
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  const names = [['function', ''], ...functions.map(({ name, place }) => [name, where(place)])];
  return [
    ...table(rows.map((row, index) => [...row.map((cell, column) => cell.padStart(widths[column])), ...names[index]])),
    `${milliseconds.toFixed(1)} ms in ${samples} ${samples === 1 ? 'sample' : 'samples'}`,
  ];
}

const SHOWN_BYTES = 16;

export function memoryLines(blocks: readonly MemoryBlockView[]): string[] {
  return table(
    blocks.map(({ address, size, kind, allocatedAt, freedAt, bytes }) => [
      address,
      kind,
      `${size} bytes`,
      allocatedAt === undefined ? '' : `allocated at ${where(allocatedAt)}`,
      freedAt === undefined ? '' : `freed at ${where(freedAt)}`,
      Array.from(bytes.subarray(0, SHOWN_BYTES), (byte) => byte.toString(16).padStart(2, '0')).join(' ') +
        (bytes.length > SHOWN_BYTES ? ' …' : ''),
    ]),
  );
}
