// The Signals pane: the dependency graph, and under it what the selected node is and why it last ran. Of a large
// graph, only the part around the selected node is drawn.

import type { SignalView } from '../../engine/debug/protocol/index.ts';
import { clamp, contains, findAround, type Point } from '../geometry.ts';
import { type Drawing, drawGraph } from '../signal-graph/drawing.ts';
import { blank, clip, type Line, paragraph, shade, slice, span, type Tone } from '../text/line.ts';
import { counted, findIn, grouped, shortPlace, withShortPaths } from '../text/wording.ts';
import { Pane } from './pane.ts';

const MOST_NODES = 30;
const MOST_NEIGHBOURS = 8;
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
  private chosen: number | undefined;
  private running: number | undefined;
  private why: readonly string[] = [];
  private drawing: Drawing = { rows: [], width: 0, boxes: new Map() };
  /** The point of the drawing that is at the pane's top left. */
  private origin: Point = { x: 0, y: 0 };

  get selected(): SignalView | undefined {
    return this.nodes[this.index];
  }

  override caption(): string {
    return this.origin.x > 0 || this.origin.y > 0 ? 'z zooms' : '';
  }

  /** One row up or down follows an edge if there is one; otherwise the nodes come in the order of their making. */
  move(rows: number): void {
    const { selected } = this;
    if (!selected) return;
    const isLinked = ({ id, sources }: SignalView) =>
      rows === 1 ? sources.includes(selected.id) : rows === -1 && selected.sources.includes(id);
    this.chosen = (this.nodes.find(isLinked) ?? this.nodes[clamp(this.index + rows, 0, this.nodes.length - 1)]).id;
  }

  override sideways(direction: 1 | -1): void {
    this.chosen = this.nodes[findAround(this.nodes.length, this.index, direction, () => true) ?? 0]?.id;
  }

  override async activate(): Promise<void> {
    if (this.selected?.place) await this.host.show(this.selected.place);
  }

  click({ x, y }: Point): void {
    const point = { x: x + this.origin.x, y: y + this.origin.y };
    this.chosen = [...this.drawing.boxes].find(([, box]) => contains(box, point))?.[0] ?? this.chosen;
  }

  search(query: string, direction: 1 | -1): boolean {
    const { nodes } = this;
    const found = findAround(nodes.length, this.index, direction, (index) => findIn(nodes[index].name, query) >= 0);
    if (found !== undefined) this.chosen = nodes[found].id;
    return found !== undefined;
  }

  protected override dependencies(): unknown[] {
    return [...super.dependencies(), this.size.height, this.chosen, this.isFocused];
  }

  protected async load(): Promise<void> {
    const { session } = this.program;
    this.nodes = await session.signals();
    // A stop inside a node selects it, once.
    const running = this.nodes.findLast(({ state }) => state === 'running')?.id;
    if (running !== this.running && !this.program.isRunning) this.chosen = running ?? this.chosen;
    this.running = running;
    const { selected } = this;
    this.why = selected ? await session.why(selected.id).catch(() => []) : [];
    this.drawing = this.drawAround(selected);
  }

  protected draw(): Line[] {
    const { selected, drawing } = this;
    if (!selected) return this.notice('No signals. Signal, Computed and Effect appear here as a graph.');
    const { width, height } = this.size;
    const details = this.details(selected).slice(0, Math.max(height - drawing.rows.length, Math.floor(height / 3)));
    const room = Math.min(height - details.length, drawing.rows.length);
    const box = drawing.boxes.get(selected.id) ?? { x: 0, y: 0, width: 0, height: 0 };
    const spare = width - drawing.width;
    const x = spare >= 0 ? -(spare >> 1) : clamp(box.x - ((width - box.width) >> 1), 0, -spare);
    const y = clamp(box.y - ((room - box.height) >> 1), 0, drawing.rows.length - room);
    this.origin = { x, y };
    const graph = drawing.rows
      .slice(y, y + room)
      .map((row) => [blank(-x), ...slice(row, Math.max(0, x), x + width + 1)]);
    return [...graph, ...(room + details.length < height ? [[]] : []), ...details];
  }

  private get index(): number {
    const index = this.nodes.findIndex(({ id }) => id === this.chosen);
    return index >= 0 ? index : this.nodes.length - 1;
  }

  /** Takes the fullest style of label with which the graph still fits. */
  private drawAround(selected: SignalView | undefined): Drawing {
    const { width, height } = this.size;
    const nodes = selected ? around(selected, this.nodes) : [];
    const drawWith = (isTall: boolean, valueWidth: number) => {
      const labelled = nodes.map((node) => ({ ...node, label: this.labelOf(node, isTall, valueWidth) }));
      return drawGraph(labelled, width, selected?.id);
    };
    const explained = selected ? this.details(selected).length : 0;
    const tall = drawWith(true, 16);
    if (tall.width <= width && tall.rows.length + Math.max(6, explained) <= height) return tall;
    const flat = drawWith(false, 16);
    return flat.width <= width ? flat : drawWith(false, 6);
  }

  private labelOf(node: SignalView, isTall: boolean, valueWidth: number): Line[] {
    const { kind, name, value, state, runs } = node;
    const title: Line = [
      span(`${GLYPHS[kind]} `, TONES[state]),
      ...clip([span(name, state === 'disposed' ? 'faint' : 'strong')], 20),
      ...(kind === 'effect' || value === '' ? [] : [span(' = '), ...clip([span(value, 'number')], valueWidth)]),
    ];
    const lit = node === this.selected ? shade(title, this.isFocused ? 'lit' : 'selected') : title;
    const count = span(kind === 'signal' ? '' : ` ×${runs}`, 'faint');
    const condition = span(state === 'clean' ? '' : ` ${state}`, TONES[state]);
    return isTall ? [lit, [span(kind, 'faint'), count, condition]] : [[...lit, count, condition]];
  }

  private details({ name, kind, state, runs, value, place }: SignalView): Line[] {
    const facts = [kind, state, kind !== 'signal' && counted(runs, 'run'), shortPlace(place)].filter(Boolean);
    const { size } = this.drawing.boxes;
    const rows = [
      ...(size < this.nodes.length
        ? [[span(`${size} of ${grouped(this.nodes.length)} nodes; ← → or / for others`, 'faint')]]
        : []),
      [span(name, 'accent'), span(` ${facts.join(' · ')}`, 'faint')],
      ...(value.length > 6 && kind !== 'effect' ? [[span(`= ${value}`, 'number')]] : []),
      ...this.why
        .slice(0, 100)
        .flatMap((step) => paragraph(withShortPaths(step, this.program.status), 'plain', this.size.width - 1)),
    ];
    return rows.map((row) => [blank(1), ...row]);
  }
}
