// The top row: which program, whether and why it has stopped, and where the present lies in its history.

import { basename } from 'node:path';
import type { Status } from '../../engine/debug/protocol/index.ts';
import type { Program } from '../program.ts';
import { clip, type Line, type Span, span, spread, widthOf } from '../text/line.ts';
import { explanationOf, grouped } from '../text/wording.ts';
import { Rows } from './surface.tsx';

function stateOf(status: Status): Span {
  const { state, reason, waitsForInput, exitStatus } = status;
  const [headline] = explanationOf(status).split('\n');
  if (state === 'running') return waitsForInput ? span('▶ waiting for input', 'warning') : span('▶ running', 'good');
  if (reason === 'syntax-error') return span(`× ${headline}`, 'bad');
  if (state === 'ended') return span(`■ ${headline}`, exitStatus ? 'bad' : 'good');
  return span(`● stopped: ${headline}`, reason === 'error' || reason === 'deadlock' ? 'bad' : 'warning');
}

function contextOf({ state, thread, selection }: Status): string {
  if (state !== 'stopped') return '';
  const isElsewhere = selection.kind === 'continuation' || selection.id !== thread.id;
  const parts = [
    thread.name !== 'main' && `thread ${thread.name}`,
    isElsewhere && `viewing ${selection.kind} ${selection.id}`,
    selection.frame > 0 && `frame ${selection.frame}`,
  ];
  return parts.map((part) => (part ? ` · ${part}` : '')).join('');
}

export function StatusBar({ program, width }: { program: Program; width: number }) {
  const { status, changedFiles } = program;
  const { tick, lastTick } = status;
  const left = [
    ...clip([span(` ${basename(status.program ?? 'evaltui')}`, 'strong')], width >> 2),
    span(status.isTrace ? ' (trace)' : '', 'faint'),
    span('  '),
    stateOf(status),
    span(contextOf(status)),
  ];
  const right: Line =
    changedFiles.length > 0
      ? [span(` ${basename(changedFiles[0])} changed: r reloads `, 'plain', 'match')]
      : [
          span(
            `tick ${grouped(tick)}${tick < lastTick ? ` of ${grouped(lastTick)}` : ''} `,
            tick < lastTick ? 'accent' : 'faint',
          ),
        ];
  const row = spread(clip(left, width - widthOf(right) - 1), right, width);
  return <Rows rect={{ x: 0, y: 0, width, height: 1 }} rows={[row]} />;
}
