// Draws a dependency graph as rows of text. Between two layers, the edges that leave a node share one horizontal
// track; lines that join are connected, and a line that only crosses another passes over it.

import type { Rect } from '../geometry.ts';
import { blank, type Line, type Span, type Tone, widthOf } from '../text/line.ts';
import { Strokes } from '../text/strokes.ts';
import { components, type GraphNode, layOut, leftOf, type Vertex, widthOfVertex } from './layers.ts';

export interface Labelled {
  readonly id: number;
  readonly sources: readonly number[];
  /** Every node has the same number of rows. */
  readonly label: readonly Line[];
}

export interface Drawing {
  readonly rows: readonly Line[];
  readonly width: number;
  readonly boxes: ReadonlyMap<number, Rect>;
}

/** Vertices that all feed the same readers, and so can share a track without suggesting a false edge. */
interface Bus {
  readonly feeders: Vertex[];
  readonly readers: readonly Vertex[];
  /** The columns at which the feeders come down. */
  readonly ports: number[];
  track: number;
}

const COMPONENT_GAP = 3;

const columnsOf = (bus: Bus) => [...bus.ports, ...bus.readers.map(({ x }) => x)];

function busesBelow(layer: readonly Vertex[], next: readonly Vertex[]): Bus[] {
  const buses: Bus[] = [];
  for (const feeder of layer.filter(({ below }) => below.length > 0)) {
    const { below: readers } = feeder;
    const isSame = (bus: Bus) => bus.readers.length === readers.length && readers.every((r) => bus.readers.includes(r));
    if (!buses.some(isSame)) buses.push({ feeders: [], readers, ports: [], track: -1 });
    // Coming down right above a stranger would read as an edge to it.
    const isAboveStranger = next.some((vertex) => vertex.x === feeder.x && !readers.includes(vertex));
    buses.find(isSame)?.feeders.push(feeder);
    buses.find(isSame)?.ports.push(feeder.x + Number(isAboveStranger));
  }
  for (const bus of buses) {
    const overlaps = (other: Bus) =>
      Math.min(...columnsOf(other)) <= Math.max(...columnsOf(bus)) + 1 &&
      Math.min(...columnsOf(bus)) <= Math.max(...columnsOf(other)) + 1;
    const taken = buses.filter(overlaps).map(({ track }) => track);
    while (bus.track < 0 || taken.includes(bus.track)) bus.track++;
  }
  return buses;
}

class Sheet {
  readonly strokes = new Strokes();
  readonly boxes = new Map<number, Rect>();

  constructor(
    private readonly labelHeight: number,
    private readonly selected: number | undefined,
  ) {}

  /** Returns the row after its last. */
  addComponent(layers: readonly Vertex[][], top: number): number {
    let y = top;
    for (const [index, layer] of layers.entries()) {
      for (const vertex of layer) {
        const box = { x: leftOf(vertex), y, width: widthOfVertex(vertex), height: this.labelHeight };
        if (vertex.node) this.boxes.set(vertex.node.id, box);
      }
      y += this.labelHeight;
      const buses = busesBelow(layer, layers[index + 1] ?? []);
      const bottom = y + Math.max(0, ...buses.map(({ track }) => track + 1));
      for (const bus of buses) {
        const columns = columnsOf(bus);
        this.strokes.horizontal(y + bus.track, Math.min(...columns), Math.max(...columns), this.toneOf(bus));
      }
      for (const bus of buses) this.addStems(bus, y, bottom);
      y = bottom;
    }
    return y;
  }

  /** Stems reach one row into the labels, which are drawn over them. */
  private addStems(bus: Bus, top: number, bottom: number): void {
    const { strokes, labelHeight } = this;
    const tone = this.toneOf(bus);
    const track = top + bus.track;
    for (const [index, { node, x }] of bus.feeders.entries()) {
      strokes.vertical(bus.ports[index], top - 1, track, tone, true);
      if (node) continue;
      strokes.vertical(x, top - labelHeight, top - 1, tone);
      strokes.horizontal(top - 1, x, bus.ports[index], tone);
    }
    for (const { x } of bus.readers) strokes.vertical(x, track, bottom, tone, true);
  }

  private toneOf({ feeders, readers }: Bus): Tone {
    return [...feeders, ...readers].some(({ origin }) => origin === this.selected) ? 'accent' : 'faint';
  }
}

function rowsOf(sheet: Sheet, nodes: readonly Labelled[], height: number): Line[] {
  const cells: (Line | undefined)[][] = Array.from({ length: height }, () => []);
  for (const { x, y, spans } of sheet.strokes.runs()) {
    const glyphs = spans.flatMap((piece) => [...piece.text].map((text) => [{ ...piece, text }]));
    for (const [index, glyph] of glyphs.entries()) cells[y][x + index] = glyph;
  }
  for (const { id, label } of nodes) {
    const box = sheet.boxes.get(id) as Rect;
    for (const [row, line] of label.entries()) {
      const spare = box.width - widthOf(line);
      for (let x = box.x; x < box.x + box.width; x++) cells[box.y + row][x] = [];
      cells[box.y + row][box.x] = [blank(spare >> 1), ...line, blank(spare - (spare >> 1))];
    }
  }
  return cells.map((row) => Array.from(row, (cell): readonly Span[] => cell ?? [blank(1)]).flat());
}

/** Unconnected parts go side by side as far as `width` allows. Edges to nodes that are not given are left out. */
export function drawGraph(nodes: readonly Labelled[], width: number, selected: number | undefined): Drawing {
  const ids = new Set(nodes.map(({ id }) => id));
  const graph = nodes.map(
    ({ id, sources, label }): GraphNode => ({
      id,
      sources: sources.filter((source) => ids.has(source) && source !== id),
      width: Math.max(3, ...label.map(widthOf)),
    }),
  );
  const sheet = new Sheet(nodes[0]?.label.length ?? 1, selected);
  let [left, top, bottom, widest] = [0, 0, 0, 0];
  for (const layers of components(graph).map(layOut)) {
    const vertices = layers.flat();
    const needed = Math.max(...vertices.map((vertex) => leftOf(vertex) + widthOfVertex(vertex)));
    if (left > 0 && left + needed > width) [left, top] = [0, bottom + 1];
    for (const vertex of vertices) vertex.x += left;
    bottom = Math.max(bottom, sheet.addComponent(layers, top));
    widest = Math.max(widest, left + needed);
    left += needed + COMPONENT_GAP;
  }
  return { rows: rowsOf(sheet, nodes, bottom), width: widest, boxes: sheet.boxes };
}
