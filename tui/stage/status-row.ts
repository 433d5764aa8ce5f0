// The top row: which program, whether and why it has stopped, and where the present lies in its history.

import { basename } from 'node:path';
import { type Status, threadPhrase } from '../../engine/debug/protocol/index.ts';
import { clip, type Line, type Span, span, spread, widthOf } from '../text/line.ts';
import { explanationOf, grouped, withShortPaths } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';

function stateOf({ program, desk, panes }: Workbench): Span {
  const { status } = program;
  const { state, reason, exitStatus } = status;
  const [headline] = explanationOf(status).split('\n');
  if (program.isWaitingForInput) return span('▶ waiting for input', 'warning');
  if (state === 'running') return span('▶ running', 'good');
  const { progress } = panes.answers;
  const done = progress === undefined ? '' : ` · ${Math.floor(progress * 100)}%`;
  if (program.longTask !== undefined) return span(`▶ ${program.longTask}${done} · Ctrl-C cancels`, 'good');
  if (!desk.hasProgram && state === 'ended') return span(`${status.language} REPL`, 'faint');
  if (reason === 'syntax-error') return span(`× ${headline}`, 'bad');
  const [error] = panes.repl.fatalError?.split('\n') ?? [];
  if (error) return span(`■ ended: ${withShortPaths(error, status)}`, 'bad');
  if (state === 'ended') return span(`■ ${headline}`, exitStatus ? 'bad' : 'good');
  return span(`● stopped: ${headline}`, reason === 'error' || reason === 'deadlock' ? 'bad' : 'warning');
}

function contextOf({ state, thread, selection, viewedThread }: Status): string {
  if (state !== 'stopped') return '';
  const parts = [
    thread.name !== 'main' && threadPhrase(thread.name),
    selection.kind === 'continuation' && `viewing continuation ${selection.id}`,
    viewedThread !== undefined && `viewing ${viewedThread}`,
    selection.frame > 0 && `frame ${selection.frame}`,
  ];
  return parts.map((part) => (part ? ` · ${part}` : '')).join('');
}

function rightEnd({ program: { status, changedFiles }, desk }: Workbench): Line {
  const { tick, lastTick } = status;
  if (changedFiles.length > 0) {
    return [span(` ${basename(changedFiles[0])} changed: r reloads, R reruns to here `, 'plain', 'match')];
  }
  if (!desk.hasProgram) return [];
  const isInPast = tick < lastTick;
  return [span(`tick ${grouped(tick)}${isInPast ? ` of ${grouped(lastTick)}` : ''} `, isInPast ? 'accent' : 'faint')];
}

export function statusRow(bench: Workbench, width: number): Line {
  const { status } = bench.program;
  const right = rightEnd(bench);
  const [state, context] = [stateOf(bench), span(contextOf(status))];
  const spare = width - widthOf([state, context, ...right]) - (status.isTrace ? 11 : 3);
  const name = [
    ...clip([span(` ${basename(status.program ?? 'evaltui')}`, 'strong')], Math.max(spare, width >> 2)),
    span(status.isTrace ? ' (trace)  ' : '  ', 'faint'),
  ];
  const room = width - widthOf(name) - widthOf(right) - 1;
  const isCut = widthOf([state]) > room && right[0]?.backdrop === undefined;
  const more = [span(' E shows all', 'faint')];
  const middle = isCut ? [...clip([state], room - widthOf(more)), ...more] : clip([state, context], room);
  return spread([...name, ...middle], right, width);
}
