// The Signals pane: the dependency graph, and under it what the selected node is and why it last ran. A graph is drawn
// in layers if that fits the pane, and otherwise a node to a row. Of a large one, the part around the selected node.

import type { SignalView } from '../../engine/debug/protocol/index.ts';
import { clamp, contains, type Point, type Size } from '../geometry.ts';
import { type Drawing, drawLayers } from '../signal-graph/drawing.ts';
import { drawLanes, inReadingOrder } from '../signal-graph/lanes.ts';
import { blank, clip, type Line, paragraph, shade, span, type Tone } from '../text/line.ts';
import { findMatch, type Match } from '../text/search.ts';
import { counted, grouped, shortPlace, withShortPaths } from '../text/wording.ts';
import { Pane, type Subject } from './pane.ts';

const MOST_NODES = 60;
const MOST_NEIGHBOURS = 12;
/** More than this are hard to follow in layers, however large the pane. */
const MOST_LAYERED = 16;
const WIDEST = 80;
const DETAIL_ROWS = 5;
const GLYPHS = { signal: '●', computed: '◆', effect: '■' } as const;
const TONES: Readonly<Record<SignalView['state'], Tone>> = {
  clean: 'good',
  stale: 'warning',
  running: 'accent',
  disposed: 'faint',
};

/** The nodes nearest to one, by edges in either direction. */
function around(centre: SignalView, nodes: readonly SignalView[]): SignalView[] {
  if (nodes.length <= MOST_NODES) return [...nodes];
  const chosen = new Set([centre]);
  for (const { id, sources } of chosen) {
    const read = new Set(sources);
    const neighbours = nodes.filter((node) => read.has(node.id) || node.sources.includes(id));
    for (const node of neighbours.filter((each) => !chosen.has(each)).slice(0, MOST_NEIGHBOURS)) {
      if (chosen.size < MOST_NODES) chosen.add(node);
    }
  }
  return [...chosen].sort((a, b) => a.id - b.id);
}

export class SignalsPane extends Pane {
  private nodes: readonly SignalView[] = [];
  private listedFor = '';
  private chosen: number | undefined;
  private running: number | undefined;
  private why: readonly string[] = [];
  private drawing: Drawing = { rows: [], width: 0, boxes: new Map() };
  private isLayered = true;
  private wanted: Size | undefined;
  /** The point of the drawing that is at the pane's top left. */
  private origin: Point = { x: 0, y: 0 };

  demand(): Size | undefined {
    return this.wanted;
  }

  override subject(): Subject | undefined {
    const { name, value, target } = this.selected ?? {};
    return name === undefined ? undefined : { title: name, expression: target, text: async () => value ?? '' };
  }

  override caption(): string {
    const { size } = this.drawing.boxes;
    const { length } = this.nodes;
    return size < length ? `${size} of ${grouped(length)} nodes` : length > 0 ? counted(length, 'node') : '';
  }

  /** In layers, one row up or down follows an edge if there is one. */
  move(rows: number): void {
    const { selected } = this;
    if (!selected) return;
    const isLinked = ({ id, sources }: SignalView) =>
      rows === 1 ? sources.includes(selected.id) : rows === -1 && selected.sources.includes(id);
    const order = this.isLayered ? this.nodes.map(({ id }) => id) : [...this.drawing.boxes.keys()];
    const linked = this.isLayered ? this.nodes.find(isLinked)?.id : undefined;
    this.chosen = linked ?? order[clamp(order.indexOf(selected.id) + rows, 0, order.length - 1)];
  }

  override sideways(direction: 1 | -1): void {
    this.chosen = this.nodes.at((this.index + direction) % this.nodes.length)?.id;
  }

  override async activate(): Promise<void> {
    if (this.selected?.place) await this.host.show(this.selected.place);
  }

  override point({ x, y }: Point): void {
    const point = { x: x + this.origin.x, y: y + this.origin.y };
    this.chosen = [...this.drawing.boxes].find(([, box]) => contains(box, point))?.[0] ?? this.chosen;
  }

  click(point: Point): void {
    this.point(point);
  }

  search(query: string, direction: 1 | -1): Match | undefined {
    const found = findMatch(
      this.nodes.map(({ name }) => name),
      query,
      this.index,
      direction,
    );
    if (found) this.chosen = this.nodes[found.index].id;
    return found;
  }

  protected override dependencies(): unknown[] {
    return [...super.dependencies(), this.size.height, this.chosen, this.isFocused];
  }

  protected async load(): Promise<void> {
    const { session, edition } = this.program;
    if (edition !== this.listedFor) this.nodes = await session.signals();
    this.listedFor = edition;
    // A stop inside a node selects it, once.
    const running = this.nodes.findLast(({ state }) => state === 'running')?.id;
    if (running !== this.running && !this.program.isRunning) this.chosen = running ?? this.chosen;
    this.running = running;
    const { selected } = this;
    this.drawAround(selected);
    this.why = selected ? await session.why(selected.id).catch(() => []) : [];
  }

  protected draw(): Line[] {
    const { selected, drawing } = this;
    if (!selected) return this.notice('No signals. Signal, Computed and Effect appear here as a graph.');
    const { width, height } = this.size;
    const details = this.details(selected).slice(0, Math.max(height - drawing.rows.length, Math.floor(height / 4)));
    const room = Math.min(height - details.length, drawing.rows.length);
    const box = drawing.boxes.get(selected.id) ?? { y: 0, height: 0 };
    const x = this.isLayered ? -((width - drawing.width) >> 1) : -1;
    const y = clamp(box.y - ((room - box.height) >> 1), 0, drawing.rows.length - room);
    this.origin = { x, y };
    const graph = drawing.rows.slice(y, y + room).map((row) => [blank(-x), ...row]);
    return [...graph, ...(room + details.length < height ? [[]] : []), ...details];
  }

  private get selected(): SignalView | undefined {
    return this.nodes[this.index];
  }

  private get index(): number {
    const index = this.nodes.findIndex(({ id }) => id === this.chosen);
    return index >= 0 ? index : this.nodes.length - 1;
  }

  private drawAround(selected: SignalView | undefined): void {
    const { width, height } = this.size;
    const nodes = selected ? around(selected, this.nodes) : [];
    const layers = (room: number, valueWidth: number) => {
      const labelled = nodes.map((node) => ({
        ...node,
        label: [[this.markOf(node), span(' '), ...this.labelOf(node, valueWidth)]],
      }));
      return nodes.length > MOST_LAYERED ? undefined : drawLayers(labelled, room, selected?.id);
    };
    const marked = inReadingOrder(nodes).map((node) => ({
      ...node,
      mark: this.markOf(node),
      label: [this.labelOf(node, 24)],
    }));
    const lanes = drawLanes(marked, width, selected?.id);
    const fitting = [layers(width, 16), layers(width, 6)].find(
      (each) => each && each.rows.length <= Math.max(height - 1, lanes.rows.length),
    );
    const best = layers(WIDEST, 16) ?? drawLanes(marked, WIDEST);
    [this.drawing, this.isLayered] = [fitting ?? lanes, fitting !== undefined];
    this.wanted = selected && { width: Math.max(40, best.width + 2), height: best.rows.length + DETAIL_ROWS };
  }

  private markOf({ kind, state }: SignalView) {
    return span(GLYPHS[kind], TONES[state]);
  }

  private labelOf(node: SignalView, valueWidth: number): Line {
    const { kind, name, value, state, runs } = node;
    const title: Line = [
      ...clip([span(name, state === 'disposed' ? 'faint' : 'strong')], 20),
      ...(kind === 'effect' || value === '' ? [] : [span(' = '), ...clip([span(value, 'number')], valueWidth)]),
    ];
    return [
      ...(node === this.selected ? shade(title, this.isFocused ? 'lit' : 'selected') : title),
      span(kind === 'signal' ? '' : ` ×${runs}`, 'faint'),
      span(state === 'clean' ? '' : ` ${state}`, TONES[state]),
    ];
  }

  private details({ name, kind, state, runs, value, place }: SignalView): Line[] {
    const facts = [kind, state, kind !== 'signal' && counted(runs, 'run'), shortPlace(place)].filter(Boolean);
    const rows = [
      [span(name, 'accent'), span(` ${facts.join(' · ')}`, 'faint')],
      ...(value.length > 6 && kind !== 'effect' ? [[span(`= ${value}`, 'number')]] : []),
      ...this.why
        .slice(0, 100)
        .flatMap((step) => paragraph(withShortPaths(step, this.program.status), 'plain', this.size.width - 1)),
    ];
    return rows.map((row) => [blank(1), ...row]);
  }
}
