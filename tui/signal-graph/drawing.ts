// Draws a dependency graph in layers, sources above their readers. Lines that join are connected, and a line that only
// crosses another passes over it.

import type { Rect } from '../geometry.ts';
import { blank, type Line, type Tone, widthOf } from '../text/line.ts';
import { Strokes } from '../text/strokes.ts';
import { busesBelow } from './buses.ts';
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

const COMPONENT_GAP = 3;

class Sheet {
  readonly strokes = new Strokes();
  readonly boxes = new Map<number, Rect>();

  constructor(
    private readonly labelHeight: number,
    private readonly selected: number | undefined,
  ) {}

  /** Returns the row after its last, or nothing if its edges cannot be kept apart. */
  addComponent(layers: readonly Vertex[][], top: number): number | undefined {
    let y = top;
    for (const layer of layers) {
      for (const vertex of layer) {
        const box = { x: leftOf(vertex), y, width: widthOfVertex(vertex), height: this.labelHeight };
        if (vertex.node) this.boxes.set(vertex.node.id, box);
        else this.strokes.vertical(vertex.x, y, y + this.labelHeight - 1, this.toneOf([vertex]));
      }
      y += this.labelHeight;
      const buses = busesBelow(layer);
      if (buses === undefined) return undefined;
      const bottom = y + Math.max(0, ...buses.map(({ track }) => track + 1));
      for (const bus of buses) {
        const columns = [...bus.inlets, ...bus.outlets];
        this.strokes.horizontal(y + bus.track, Math.min(...columns), Math.max(...columns), this.toneOf(bus.vertices));
      }
      // Stems reach one row into the labels, which are drawn over them.
      for (const { inlets, outlets, track, vertices } of buses) {
        for (const x of inlets) this.strokes.vertical(x, y - 1, y + track, this.toneOf(vertices), true);
        for (const x of outlets) this.strokes.vertical(x, y + track, bottom, this.toneOf(vertices), true);
      }
      y = bottom;
    }
    return y;
  }

  private toneOf(vertices: readonly Vertex[]): Tone {
    return vertices.some(({ origin }) => origin === this.selected) ? 'accent' : 'faint';
  }
}

function rowsOf(sheet: Sheet, nodes: readonly Labelled[], width: number, height: number): Line[] {
  const cells = Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x): Line => [sheet.strokes.at(x, y) ?? blank(1)]),
  );
  for (const { id, label } of nodes) {
    const box = sheet.boxes.get(id) as Rect;
    for (const [row, line] of label.entries()) {
      const spare = box.width - widthOf(line);
      for (let x = box.x; x < box.x + box.width; x++) cells[box.y + row][x] = [];
      cells[box.y + row][box.x] = [blank(spare >> 1), ...line, blank(spare - (spare >> 1))];
    }
  }
  return cells.map((row) => row.flat());
}

/**
 * Unconnected parts go side by side as far as `width` allows. Edges to nodes that are not given are left out. There is
 * no drawing of a graph that has a cycle, is too wide, or has more edges at a node than its label has room for.
 */
export function drawLayers(nodes: readonly Labelled[], width: number, selected?: number): Drawing | undefined {
  const ids = new Set(nodes.map(({ id }) => id));
  const graph = nodes.map(
    ({ id, sources, label }): GraphNode => ({
      id,
      sources: sources.filter((source) => ids.has(source)),
      width: Math.max(3, ...label.map(widthOf)),
    }),
  );
  const sheet = new Sheet(nodes[0]?.label.length ?? 1, selected);
  let [left, top, bottom, widest] = [0, 0, 0, 0];
  for (const layers of components(graph).map(layOut)) {
    if (layers === undefined) return undefined;
    const vertices = layers.flat();
    const needed = Math.max(...vertices.map((vertex) => leftOf(vertex) + widthOfVertex(vertex)));
    if (left > 0 && left + needed > width) [left, top] = [0, bottom + 1];
    for (const vertex of vertices) vertex.x += left;
    const end = needed > width ? undefined : sheet.addComponent(layers, top);
    if (end === undefined) return undefined;
    bottom = Math.max(bottom, end);
    widest = Math.max(widest, left + needed);
    left += needed + COMPONENT_GAP;
  }
  return { rows: rowsOf(sheet, nodes, widest, bottom), width: widest, boxes: sheet.boxes };
}
