// Routes the edges between two layers. Vertices that feed the very same readers share a bus. No two buses share a
// column, and a reader has an outlet of its own from each, so lines never join where the graph has no edge.

import { leftOf, type Vertex, widthOfVertex } from './layers.ts';

export interface Bus {
  /** The feeders and the readers. */
  readonly vertices: Vertex[];
  /** The columns at which lines come down from the feeders, and go down to the readers. */
  readonly inlets: number[];
  readonly outlets: number[];
  /** The row of its horizontal line, from 0. */
  track: number;
}

interface Port {
  readonly bus: Bus;
  readonly vertex: Vertex;
  readonly columns: number[];
  readonly wish: number;
}

const PORT_SPACING = 2;

const middleOf = (vertices: readonly Vertex[]) => vertices.reduce((sum, { x }) => sum + x, 0) / vertices.length;

/** Nothing, if a vertex has no free column left. */
export function busesBelow(layer: readonly Vertex[]): Bus[] | undefined {
  const groups: { bus: Bus; feeders: Vertex[]; readers: readonly Vertex[] }[] = [];
  for (const feeder of layer.filter(({ below }) => below.length > 0)) {
    const { below } = feeder;
    const same = groups.find(
      ({ readers }) => readers.length === below.length && below.every((r) => readers.includes(r)),
    );
    same?.feeders.push(feeder);
    same?.bus.vertices.push(feeder);
    const bus: Bus = { vertices: [feeder, ...below], inlets: [], outlets: [], track: -1 };
    if (!same) groups.push({ bus, feeders: [feeder], readers: below });
  }
  groups.sort((a, b) => middleOf(a.feeders) - middleOf(b.feeders));
  const ports = groups.flatMap(({ bus, feeders, readers }): Port[] => [
    ...feeders.map((vertex) => ({ bus, vertex, columns: bus.inlets, wish: vertex.x })),
    ...readers.map((vertex) => {
      const arriving = groups.filter((group) => group.readers.includes(vertex));
      const rank = arriving.findIndex((group) => group.bus === bus) - (arriving.length - 1) / 2;
      const isAbove = feeders.length === 1 && readers.length === 1 && Math.abs(feeders[0].x - vertex.x) <= PORT_SPACING;
      return { bus, vertex, columns: bus.outlets, wish: isAbove ? feeders[0].x : vertex.x + rank * PORT_SPACING };
    }),
  ]);
  if (!assignColumns(ports)) return undefined;
  const buses = groups.map(({ bus }) => bus);
  assignTracks(buses);
  return buses;
}

function assignColumns(ports: readonly Port[]): boolean {
  const owners = new Map<number, Bus>();
  // Waypoints have no choice, so they go first.
  for (const { bus, vertex, columns, wish } of ports.toSorted(
    (a, b) => widthOfVertex(a.vertex) - widthOfVertex(b.vertex),
  )) {
    const isFree = (x: number) => (owners.get(x) ?? bus) === bus;
    const cost = (x: number) => Math.abs(x - wish) + (isFree(x - 1) && isFree(x + 1) ? 0 : PORT_SPACING * 2);
    const choices = Array.from({ length: widthOfVertex(vertex) }, (_, index) => leftOf(vertex) + index);
    const [column] = choices.filter(isFree).sort((a, b) => cost(a) - cost(b));
    if (column === undefined) return false;
    owners.set(column, bus);
    columns.push(column);
  }
  return true;
}

function assignTracks(buses: readonly Bus[]): void {
  const first = ({ inlets, outlets }: Bus) => Math.min(...inlets, ...outlets);
  const last = ({ inlets, outlets }: Bus) => Math.max(...inlets, ...outlets);
  for (const bus of buses) {
    const taken = buses
      .filter((other) => first(other) <= last(bus) && first(bus) <= last(other))
      .map(({ track }) => track);
    while (bus.track < 0 || taken.includes(bus.track)) bus.track++;
  }
}
