// Places the nodes of a connected dependency graph in layers, sources above their readers. An edge that skips layers
// gets a waypoint in each, and every node is pulled towards its neighbours, so that a diamond comes out as one.

export interface GraphNode {
  readonly id: number;
  readonly sources: readonly number[];
  readonly width: number;
}

/** A node, or a waypoint on an edge from `origin`. */
export interface Vertex {
  readonly node: GraphNode | undefined;
  readonly origin: number;
  readonly above: Vertex[];
  readonly below: Vertex[];
  /** The column of its middle. */
  x: number;
}

const GAP = 2;
/** How many columns a long edge may move aside to run straight. */
const REACH = 16;

export const widthOfVertex = (vertex: Vertex): number => vertex.node?.width ?? 1;
export const leftOf = (vertex: Vertex): number => vertex.x - (widthOfVertex(vertex) >> 1);

/** The groups of nodes that are connected with each other. */
export function components(nodes: readonly GraphNode[]): GraphNode[][] {
  let groups: GraphNode[][] = [];
  for (const node of nodes) {
    const touches = (other: GraphNode) => node.sources.includes(other.id) || other.sources.includes(node.id);
    const joined = groups.filter((group) => group.some(touches));
    groups = [...groups.filter((group) => !joined.includes(group)), [...joined.flat(), node]];
  }
  return groups.map((group) => group.sort((a, b) => a.id - b.id)).sort((a, b) => a[0].id - b[0].id);
}

function depthsOf(nodes: readonly GraphNode[]): Map<number, number> | undefined {
  const depths = new Map<number, number>();
  for (let waiting = [...nodes]; waiting.length > 0; ) {
    const next = waiting.find(({ sources }) => sources.every((id) => depths.has(id)));
    if (next === undefined) return undefined;
    depths.set(next.id, Math.max(0, ...next.sources.map((id) => (depths.get(id) ?? -1) + 1)));
    waiting = waiting.filter((node) => node !== next);
  }
  // A signal sits just above its first reader, not at the very top.
  for (const { id, sources } of nodes) {
    const readers = nodes.filter((node) => node.sources.includes(id)).map((node) => depths.get(node.id) ?? 0);
    if (sources.length === 0 && readers.length > 0) depths.set(id, Math.min(...readers) - 1);
  }
  return depths;
}

function connect(nodes: readonly GraphNode[], depths: ReadonlyMap<number, number>): Vertex[][] {
  const layers: Vertex[][] = [];
  const add = (depth: number, origin: number, node?: GraphNode) => {
    const vertex: Vertex = { node, origin, above: [], below: [], x: 0 };
    layers[depth] ??= [];
    layers[depth].push(vertex);
    return vertex;
  };
  const link = (upper: Vertex, lower: Vertex) => {
    upper.below.push(lower);
    lower.above.push(upper);
    return lower;
  };
  const placed = nodes.map((node) => {
    const depth = depths.get(node.id) ?? 0;
    return { node, depth, vertex: add(depth, node.id, node) };
  });
  for (const reader of placed) {
    for (const source of placed.filter(({ node }) => reader.node.sources.includes(node.id))) {
      let end = source.vertex;
      for (let depth = source.depth + 1; depth < reader.depth; depth++) {
        end = end.below.find((vertex) => !vertex.node) ?? link(end, add(depth, source.node.id));
      }
      link(end, reader.vertex);
    }
  }
  return layers.filter(Boolean);
}

/** Sorts a layer by where its vertices want to be, and centres each run of vertices that crowd each other. */
function settle(layer: Vertex[], neighbours: 'above' | 'below'): void {
  const mean = (values: number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const wish = (vertex: Vertex) =>
    vertex[neighbours].length > 0 ? mean(vertex[neighbours].map(({ x }) => x)) : vertex.x;
  layer.sort((a, b) => wish(a) - wish(b));
  const runs: { vertices: Vertex[]; left: number; width: number }[] = [];
  const runOf = (vertices: Vertex[]) => {
    let width = 0;
    const lefts = vertices.map((vertex) => {
      const middle = width + (widthOfVertex(vertex) >> 1);
      width += widthOfVertex(vertex) + GAP;
      return wish(vertex) - middle;
    });
    return { vertices, left: Math.round(mean(lefts)), width };
  };
  for (const vertex of layer) {
    let run = runOf([vertex]);
    for (let last = runs.at(-1); last && last.left + last.width > run.left; last = runs.at(-1)) {
      runs.pop();
      run = runOf([...last.vertices, ...run.vertices]);
    }
    runs.push(run);
  }
  for (const run of runs) {
    let { left } = run;
    for (const vertex of run.vertices) {
      vertex.x = left + (widthOfVertex(vertex) >> 1);
      left += widthOfVertex(vertex) + GAP;
    }
  }
}

/** Moves each long edge into one column that is free in all the layers it passes, if there is one nearby. */
function straighten(layers: readonly Vertex[][]): void {
  for (const [depth, layer] of layers.entries()) {
    for (const first of layer.filter(({ node, above }) => !node && above[0].node)) {
      const chain = [first];
      for (const { below } of chain) chain.push(...below.filter(({ node }) => !node));
      const isClear = (x: number, other: Vertex) =>
        chain.includes(other) || x <= leftOf(other) - GAP || x >= leftOf(other) + widthOfVertex(other) + GAP - 1;
      const isFree = (x: number) => chain.every((_, step) => layers[depth + step].every((other) => isClear(x, other)));
      const nearby = Array.from({ length: 2 * REACH }, (_, step) => first.x + (step % 2 ? -(step + 1) : step) / 2);
      const column = [first.above[0].x, ...nearby].find(isFree);
      for (const waypoint of chain) waypoint.x = column ?? waypoint.x;
    }
  }
}

/** Every source of a node must be among the nodes. The leftmost vertex starts at column 0. A cycle has no layers. */
export function layOut(nodes: readonly GraphNode[]): Vertex[][] | undefined {
  const depths = depthsOf(nodes);
  if (depths === undefined) return undefined;
  const layers = connect(nodes, depths);
  for (const layer of layers) settle(layer, 'above');
  for (const layer of layers.toReversed().slice(1)) settle(layer, 'below');
  for (const layer of layers.slice(1)) settle(layer, 'above');
  straighten(layers);
  const vertices = layers.flat();
  const left = Math.min(...vertices.map(leftOf));
  for (const vertex of vertices) vertex.x -= left;
  return layers;
}
