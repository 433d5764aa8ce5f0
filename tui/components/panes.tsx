// The panes in their slots: contents, titles, and the borders that they share.

import { useMemo } from 'react';
import { type Slot, tabsOf } from '../layout.ts';
import { printable, span, widthOf } from '../text/line.ts';
import { Strokes } from '../text/strokes.ts';
import type { Workbench } from '../workbench.ts';
import { Caret, type Placed, Rows, Scatter } from './surface.tsx';

export function Panes({ bench }: { bench: Workbench }) {
  const framed = bench.slots.filter(({ hasBorder }) => hasBorder);
  return (
    <>
      <Borders outlines={JSON.stringify(framed.map(({ rect, pane }) => [rect, pane === bench.focus]))} />
      {bench.slots.map((slot) => (
        <PaneView key={slot.pane} bench={bench} slot={slot} />
      ))}
    </>
  );
}

/** The outlines come as JSON, so that the lines are worked out again only when the layout changes. */
function Borders({ outlines }: { outlines: string }) {
  const lines = useMemo(() => {
    const strokes = new Strokes();
    for (const [{ x, y, width, height }, isFocused] of JSON.parse(outlines) as [Slot['rect'], boolean][]) {
      const tone = isFocused ? 'call' : 'faint';
      for (const row of [y - 1, y + height]) strokes.horizontal(row, x - 1, x + width, tone);
      for (const column of [x - 1, x + width]) strokes.vertical(column, y - 1, y + height, tone);
    }
    return strokes.runs();
  }, [outlines]);
  return <Scatter lines={lines} />;
}

function PaneView({ bench, slot }: { bench: Workbench; slot: Slot }) {
  const { rect } = slot;
  const pane = bench.panes[slot.pane];
  const isFocused = slot.pane === bench.focus;
  const rows = pane.rows();
  const caret = isFocused && !bench.prompt && !bench.dialog ? pane.caret() : undefined;
  return (
    <>
      <Rows rect={rect} rows={rows} />
      {slot.hasBorder && <Title slot={slot} isFocused={isFocused} caption={pane.caption()} />}
      {caret && <Caret x={rect.x + caret.x} y={rect.y + caret.y} />}
    </>
  );
}

function Title({ slot, isFocused, caption }: { slot: Slot; isFocused: boolean; caption: string }) {
  const { x, y, width } = slot.rect;
  const tabs = tabsOf(slot).map(({ id, label }) =>
    id === slot.pane ? span(label, 'strong', isFocused ? 'tab' : undefined) : span(label, 'faint'),
  );
  const lines: Placed[] = [{ x, y: y - 1, spans: tabs }];
  const note = printable([span(` ${caption} `, 'faint')]);
  const spare = width - widthOf(note) - 1;
  if (caption !== '' && spare > widthOf(tabs)) lines.push({ x: x + spare, y: y - 1, spans: note });
  return <Scatter lines={lines} depth={1} />;
}
