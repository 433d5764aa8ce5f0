// The drawings of a graph are read back as a person would read them, and must give exactly its edges.

import test from 'ava';
import fc from 'fast-check';
import { drawLayers } from '../../tui/signal-graph/drawing.ts';
import { drawLanes, inReadingOrder } from '../../tui/signal-graph/lanes.ts';
import { span, textOf } from '../../tui/text/line.ts';

// biome-ignore format: a table
const ARMS = { '│': 'ud', '─': 'lr', '┌': 'dr', '┐': 'dl', '└': 'ur', '┘': 'ul', '├': 'udr', '┤': 'udl', '┬': 'dlr', '┴': 'ulr', '┼': 'udlr' };
const STEPS = { u: [0, -1, 'd'], d: [0, 1, 'u'], l: [-1, 0, 'r'], r: [1, 0, 'l'] };

const graphOf = (sources, padding = 0) =>
  sources.map((ids, id) => ({ id, sources: ids, mark: span('*'), label: [[span(`<${id}${'.'.repeat(padding)}>`)]] }));
const pictureOf = ({ rows }) => rows.map((row) => textOf(row).trimEnd());
const edgesOf = (nodes) => nodes.flatMap(({ id, sources }) => sources.map((source) => `${source}>${id}`)).sort();
const graphs = (isAcyclic) =>
  fc
    .array(fc.uniqueArray(fc.nat(13), { maxLength: 3 }), { minLength: 1, maxLength: 14 })
    .map((all) =>
      all.map((ids, id) => ids.filter((source) => (isAcyclic ? source < id : source !== id && source < all.length))),
    );

/** The cells, other than lines, that a line leads to. `onwards` chooses the arms to follow at a joint. */
function follow(picture, x, y, direction, onwards = (arms) => arms, seen = new Set()) {
  const [dx, dy, back] = STEPS[direction];
  const [column, row] = [x + dx, y + dy];
  const glyph = picture[row]?.[column] ?? ' ';
  if (glyph === '│' && dy === 0) return follow(picture, column, row, direction, onwards, seen);
  if (!ARMS[glyph]) return [{ x: column, y: row }];
  if (!ARMS[glyph].includes(back)) throw new Error(`a line ends against another:\n${picture.join('\n')}`);
  if (seen.has(`${column} ${row}`)) return [];
  seen.add(`${column} ${row}`);
  const arms = onwards([...ARMS[glyph]].filter((arm) => arm !== back));
  return arms.flatMap((arm) => follow(picture, column, row, arm, onwards, seen));
}

function readLayers(picture) {
  const labels = picture.flatMap((text, y) =>
    [...text.matchAll(/<(\d+)\.*>/g)].map((match) => ({ id: match[1], y, from: match.index, length: match[0].length })),
  );
  const labelAt = ({ x, y }) =>
    labels.find((label) => label.y === y && x >= label.from && x < label.from + label.length);
  return labels.flatMap(({ id, y, from, length }) =>
    Array.from({ length }, (_, index) => from + index)
      .filter((x) => ARMS[picture[y + 1]?.[x]]?.includes('u'))
      .flatMap((x) => follow(picture, x, y, 'd', (arms) => arms.filter((arm) => arm !== 'u')))
      .map((end) => `${id}>${labelAt(end)?.id}`),
  );
}

/** From a node's mark, sideways to each joint, and from there along the lane to the mark that owns it. */
function readLanes(picture) {
  const idAt = (y) => /<(\d+)/.exec(picture[y])[1];
  const vertical = (arms) => arms.filter((arm) => 'ud'.includes(arm));
  return picture.flatMap((text, y) =>
    [...text].flatMap((glyph, x) => {
      if (!ARMS[glyph] || '│─'.includes(glyph)) return [];
      const along = (arms, choose) => choose([...arms]).flatMap((arm) => follow(picture, x, y, arm, choose));
      const readers = along(ARMS[glyph], (arms) => arms.filter((arm) => 'lr'.includes(arm)));
      return readers.flatMap((reader) => along(ARMS[glyph], vertical).map((end) => `${idAt(end.y)}>${idAt(reader.y)}`));
    }),
  );
}

test('a diamond is drawn as one, and an edge that skips a layer goes round it', (t) => {
  const picture = (sources) => pictureOf(drawLayers(graphOf(sources), 80));
  t.deepEqual(picture([[], [0], [0], [1, 2]]), ['  <0>', ' ┌─┴──┐', '<1>  <2>', ' └──┬─┘', '   <3>']);
  t.regex(picture([[], [0], [0, 1]])[2], /<1> +│/);
});

test('a drawing in layers has exactly the edges of its graph', (t) => {
  let drawn = 0;
  const law = fc.property(graphs(true), fc.nat(10), (sources, padding) => {
    const nodes = graphOf(sources, padding);
    const drawing = drawLayers(nodes, 200, 0);
    if (drawing === undefined) return;
    drawn++;
    t.deepEqual(readLayers(pictureOf(drawing)).sort(), edgesOf(nodes), pictureOf(drawing).join('\n'));
  });
  const shared = [[], [], [], [], [], [1, 0], [2, 0], [3, 0], [4, 0]];
  fc.assert(law, { seed: 7, numRuns: 500, examples: [[shared, 10]] });
  t.true(drawn > 400, `only ${drawn} were drawn`);
  t.truthy(drawLayers(graphOf(shared, 10), 80));
});

test('a drawing in lanes has exactly the edges of any graph, cyclic or not', (t) => {
  const law = fc.property(fc.boolean().chain(graphs), (sources) => {
    const nodes = graphOf(sources);
    const picture = pictureOf(drawLanes(inReadingOrder(nodes), 28, 0));
    t.is(picture.length, nodes.length);
    t.deepEqual(readLanes(picture).sort(), edgesOf(nodes), picture.join('\n'));
  });
  fc.assert(law, { seed: 7, numRuns: 500 });
});
