// Draws a dependency graph with one node to a row, as a commit graph is drawn. It suits any graph, and a narrow pane.
// A lane runs from each node's mark past its readers, and a reader's row joins the lanes of exactly its sources.

import type { Rect } from '../geometry.ts';
import { blank, type Line, type Span, type Tone, widthOf } from '../text/line.ts';
import { Strokes } from '../text/strokes.ts';
import type { Drawing, Labelled } from './drawing.ts';

export interface Marked extends Labelled {
  /** One cell. */
  readonly mark: Span;
}

/** Lanes have gaps between them if that leaves the labels this much. */
const LABEL_ROOM = 20;

/** Each node comes just before its first reader, which keeps lanes short. */
export function inReadingOrder<Node extends Pick<Labelled, 'id' | 'sources'>>(nodes: readonly Node[]): Node[] {
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const read = new Set(nodes.flatMap(({ sources }) => sources));
  const entered = new Set<Node>();
  const order = new Set<Node>();
  const pending = [...nodes.filter(({ id }) => !read.has(id)), ...nodes].reverse();
  for (let node = pending.pop(); node !== undefined; node = pending.pop()) {
    if (entered.has(node)) order.add(node);
    else {
      entered.add(node);
      pending.push(node);
      for (const id of node.sources.toSorted((a, b) => b - a)) {
        const source = byId.get(id);
        if (source !== undefined && !entered.has(source)) pending.push(source);
      }
    }
  }
  return [...order];
}

/** The rows follow the order of the nodes. Edges to nodes that are not given are left out. */
export function drawLanes(nodes: readonly Marked[], width: number, selected?: number): Drawing {
  const lanes = new Map<number, { from: number; to: number; index: number }>();
  const stretches = nodes.map(({ id }, row) => {
    const rows = [row, ...nodes.flatMap(({ sources }, other) => (sources.includes(id) ? other : []))];
    return { id, from: Math.min(...rows), to: Math.max(...rows) };
  });
  const ends: number[] = [];
  for (const { id, from, to } of stretches.toSorted((a, b) => a.from - b.from)) {
    let index = 0;
    while (ends[index] >= from) index++;
    ends[index] = to;
    lanes.set(id, { from, to, index });
  }
  const pitch = 2 * ends.length + LABEL_ROOM > width ? 1 : 2;
  const columnOf = (id: number) => (lanes.get(id)?.index ?? 0) * pitch;
  const strokes = new Strokes();
  const inputs = nodes.map(({ id, sources }) => sources.filter((source) => lanes.has(source) && source !== id));
  const toneOf = (...ids: number[]): Tone => (selected !== undefined && ids.includes(selected) ? 'accent' : 'faint');
  for (const [row, { id }] of nodes.entries()) {
    const columns = [id, ...inputs[row]].map(columnOf);
    if (columns.length > 1) strokes.horizontal(row, Math.min(...columns), Math.max(...columns), toneOf(id));
  }
  for (const [home, { id }] of nodes.entries()) {
    // A lane is drawn from joint to joint, so that it passes over the rows of other readers.
    const joints = nodes.flatMap((_, row) => (row === home || inputs[row].includes(id) ? row : []));
    const chosen = nodes.findIndex((node, row) => node.id === selected && inputs[row].includes(id));
    for (const [index, to] of joints.slice(1).entries()) {
      const leadsToSelected = to <= chosen && to > home;
      strokes.vertical(columnOf(id), joints[index], to, leadsToSelected ? 'accent' : toneOf(id), true);
    }
  }
  const left = (ends.length - 1) * pitch + 2;
  const boxes = new Map<number, Rect>();
  const rows = nodes.map(({ id, mark, label: [label] }, y): Line => {
    boxes.set(id, { x: left, y, width: widthOf(label), height: 1 });
    const cells = Array.from({ length: left }, (_, x) => (x === columnOf(id) ? mark : (strokes.at(x, y) ?? blank(1))));
    return [...cells, ...label];
  });
  return { rows, width: Math.max(0, ...rows.map(widthOf)), boxes };
}
