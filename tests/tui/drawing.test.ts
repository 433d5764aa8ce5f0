// Laws of the screen's geometry, over random text, sizes and splits of the input.

import test from 'ava';
import fc from 'fast-check';
import { DEFAULT_ARRANGEMENT } from '../../tui/layout/arrangement.ts';
import { Desk } from '../../tui/layout/desk.ts';
import { PANE_IDS, SMALLEST, tabsOf } from '../../tui/layout/panes.ts';
import { Stage } from '../../tui/stage/stage.tsx';
import { type Input, InputDecoder } from '../../tui/terminal/input.ts';
import { fill, span, textOf, widthOf, wrap } from '../../tui/text/line.ts';
import { themeOf } from '../../tui/text/theme.ts';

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

test('at any size, each pane with content has a slot with room in it, and no two overlap', (t) => {
  const size = fc.record({
    width: fc.integer({ min: SMALLEST.width, max: 260 }),
    height: fc.integer({ min: SMALLEST.height, max: 80 }),
  });
  const pane = fc.constantFrom(...PANE_IDS);
  const demands = fc.array(fc.tuple(pane, fc.record({ width: fc.nat(200), height: fc.nat(100) })), { maxLength: 20 });
  const drags = fc.array(fc.tuple(fc.nat(260), fc.nat(80), fc.nat(260), fc.nat(80)), { maxLength: 6 });
  const terminal = { size: SMALLEST, paint: () => {} };
  const stage = new Stage(terminal);
  t.teardown(() => stage.close());
  const law = fc.property(size, pane, demands, drags, fc.boolean(), (size, focus, demands, drags, hasProgram) => {
    const desk = new Desk(DEFAULT_ARRANGEMENT, hasProgram);
    const layOut = () => (desk.slots = stage.arrange(desk.plan(size), themeOf({})));
    terminal.size = size;
    for (const [id, demand] of [[desk.focus, size], ...demands]) desk.note(id, demand);
    desk.focusOn(focus);
    for (const [slot, side, x, y] of drags) {
      const { rect } = layOut()[slot % desk.slots.length];
      const border = desk.borderAt(side % 2 ? { x: rect.x, y: rect.y - 1 } : { x: rect.x + rect.width, y: rect.y });
      if (border) desk.drag(border, { x: x % size.width, y: y % size.height });
    }
    const slots = layOut();
    t.deepEqual(slots.flatMap(({ tabs }) => tabs).sort(), desk.present.sort());
    t.true(slots.some(({ pane }) => pane === focus));
    for (const slot of slots) {
      const { x, y, width, height } = slot.rect;
      t.true(width > 0 && height > 0 && x + width <= size.width && y + height < size.height);
      t.true(tabsOf(slot).every((tab) => tab.x + tab.label.length <= x + width));
      const meets = ({ rect }) =>
        rect.x <= x + width && x <= rect.x + rect.width && rect.y <= y + height && y <= rect.y + rect.height;
      t.deepEqual(slots.filter(meets), [slot]);
    }
  });
  fc.assert(law, { ...SEEDED, numRuns: 100 });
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
