// Laws of the screen's geometry, over random text, sizes, graphs and splits of the input.

import test from 'ava';
import fc from 'fast-check';
import { arrange, PANE_IDS, SMALLEST, tabsOf } from '../../tui/layout.ts';
import { drawGraph } from '../../tui/signal-graph/drawing.ts';
import { type Input, InputDecoder } from '../../tui/terminal/input.ts';
import { fill, span, textOf, widthOf, wrap } from '../../tui/text/line.ts';

const SEEDED = { seed: 7, numRuns: 300 };
const text = fc.string({ unit: fc.constantFrom('a', ' ', '\t', '\x1b', '\x9b', '漢', '😀', 'é', '─'), maxLength: 40 });

test('a filled row has exactly its width and no control character, and wrapping loses nothing', (t) => {
  fc.assert(
    fc.property(text, fc.integer({ min: 2, max: 30 }), (content, width) => {
      const row = fill([span(content)], width);
      t.is(widthOf(row), width);
      t.notRegex(textOf(row), /\p{Cc}/u);
      const rows = wrap([span(content)], width);
      t.true(rows.every((each) => widthOf(each) <= width));
      t.is(widthOf(rows.flat()), widthOf([span(content)]));
    }),
    SEEDED,
  );
});

test('at any size, every pane has a slot with room in it, and the focused one is in front', (t) => {
  const size = fc.record({
    width: fc.integer({ min: SMALLEST.width, max: 260 }),
    height: fc.integer({ min: SMALLEST.height, max: 80 }),
  });
  const choices = fc.record({
    size,
    focus: fc.constantFrom(...PANE_IDS),
    lanes: fc.nat(50),
    widen: fc.integer({ min: -99, max: 99 }),
  });
  fc.assert(
    fc.property(choices, (chosen) => {
      const slots = arrange({ ...chosen, front: [], isZoomed: false, available: PANE_IDS });
      t.deepEqual(slots.flatMap(({ tabs }) => tabs).sort(), [...PANE_IDS].sort());
      t.true(slots.some(({ pane }) => pane === chosen.focus));
      t.true(slots.every(({ rect }) => rect.width > 0 && rect.height > 0));
      t.true(
        slots.every((slot) => tabsOf(slot).every(({ x, label }) => x + label.length <= slot.rect.x + slot.rect.width)),
      );
    }),
    SEEDED,
  );
});

const graphOf = (sources: readonly number[][]) =>
  sources.map((ids, id) => ({ id, sources: ids, label: [[span(`<${id}>`)]] }));

test('a diamond is drawn as one, and an edge that skips a layer goes round it', (t) => {
  const picture = (sources: number[][]) => drawGraph(graphOf(sources), 80, 0).rows.map((row) => textOf(row).trimEnd());
  t.deepEqual(picture([[], [0], [0], [1, 2]]), ['  <0>', ' ┌─┴──┐', '<1>  <2>', ' └──┬─┘', '   <3>']);
  t.regex(picture([[], [0], [0, 1]])[2], /<1> +│/);
});

test('any graph, cyclic or not, shows each node once, and sources above their readers', (t) => {
  const graphs = fc.array(fc.uniqueArray(fc.nat(11), { maxLength: 3 }), { minLength: 1, maxLength: 12 });
  fc.assert(
    fc.property(graphs, fc.boolean(), (edges, isAcyclic) => {
      const nodes = graphOf(edges.map((ids, id) => ids.filter((source) => !isAcyclic || source < id)));
      const { rows, boxes } = drawGraph(nodes, 40, 0);
      t.is(rows.map(textOf).join('').match(/<\d+>/g)?.length, nodes.length);
      const rowOf = (id: number) => boxes.get(id)?.y ?? -1;
      t.true(!isAcyclic || nodes.every(({ id, sources }) => sources.every((source) => rowOf(source) < rowOf(id))));
    }),
    SEEDED,
  );
});

test('input decodes the same wherever it is split', (t) => {
  const sent = 'a\x1b[23;2~\x1b[200~x\r\x1b[Ay\x1b[201~\x1b[<0;5;7M\x1bOP\x7f';
  const expected: Input[] = [
    { kind: 'key', name: 'a', text: 'a' },
    { kind: 'key', name: 'Shift-F11' },
    { kind: 'paste', text: 'x\n\x1b[Ay' },
    { kind: 'mouse', action: 'press', x: 4, y: 6 },
    { kind: 'key', name: 'F1' },
    { kind: 'key', name: 'Backspace' },
  ];
  for (let cut = 0; cut < sent.length; cut++) {
    const inputs: Input[] = [];
    const decoder = new InputDecoder((input) => inputs.push(input));
    decoder.feed(sent.slice(0, cut));
    decoder.feed(sent.slice(cut));
    t.deepEqual(inputs, expected);
  }
});
