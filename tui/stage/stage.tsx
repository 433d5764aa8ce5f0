// Shows the workbench on the terminal. Ink arranges everything, and draws titles, bars and dialogs. What changes with
// every step is painted into the boxes that Ink has measured, as its compositor would take a third of the frame.

import { PassThrough } from 'node:stream';
import { type DOMElement, type Instance, render } from 'ink';
import type { Scene } from '../components/scene.ts';
import { Screen, TooSmall } from '../components/screen.tsx';
import type { Rect } from '../geometry.ts';
import { type Slot, SMALLEST, SURVEYS, tabsOf } from '../layout/panes.ts';
import type { Plan } from '../layout/plan.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { clip, span, textOf, widthOf } from '../text/line.ts';
import { Strokes } from '../text/strokes.ts';
import { encode, type Theme } from '../text/theme.ts';
import type { Display, Workbench } from '../workbench.ts';
import { Canvas, type Piece, piecesIn } from './canvas.ts';
import { caretOf, dressingOf } from './dressing.ts';
import { statusRow } from './status-row.ts';

const LEAST_CAPTION = 12;

function rectOf(box: DOMElement | undefined): Rect {
  const { width = 0, height = 0 } = box?.yogaNode?.getComputedLayout() ?? {};
  let [x, y] = [0, 0];
  for (let node = box; node?.yogaNode; node = node.parentNode) {
    x += node.yogaNode.getComputedLeft();
    y += node.yogaNode.getComputedTop();
  }
  return { x, y, width, height };
}

export class Stage implements Display {
  private readonly canvas = new Canvas();
  private readonly surfaces = new Map<string, DOMElement>();
  private readonly ink: Instance;
  private rendered = '';
  private arranged = { key: '', slots: [] as Slot[], plan: { bands: [], hasStrip: false } as Plan };
  private borders = { key: '', pieces: [] as Piece[] };

  constructor(private readonly terminal: Pick<Terminal, 'size' | 'paint'>) {
    // In debug mode Ink writes each frame whole and at once, also where CI is set.
    this.ink = render(null, {
      stdout: this.canvas.inkStream(() => terminal.size.width),
      stdin: new PassThrough() as unknown as NodeJS.ReadStream,
      debug: true,
      patchConsole: false,
      exitOnCtrlC: false,
      isScreenReaderEnabled: false,
    });
  }

  /** Rejects when a component throws. */
  get ended(): Promise<unknown> {
    return this.ink.waitUntilExit();
  }

  close(): void {
    this.ink.unmount();
  }

  arrange(plan: Plan, theme: Theme): readonly Slot[] {
    const { size } = this.terminal;
    const key = JSON.stringify([size, plan]);
    if (key === this.arranged.key) return this.arranged.slots;
    const atLeast = { width: Math.max(size.width, SMALLEST.width), height: Math.max(size.height, SMALLEST.height) };
    this.render({ size: atLeast, theme, plan });
    const cells = plan.bands.flatMap(({ columns }) => columns.flatMap((column) => column.cells));
    const slots = cells.map(({ tabs, pane }) => ({ tabs, pane, rect: this.rectOf(pane), hasBorder: true }));
    if (plan.hasStrip)
      slots.push({ tabs: ['timeline'], pane: 'timeline', rect: this.rectOf('timeline'), hasBorder: false });
    this.arranged = { key, slots, plan };
    return slots;
  }

  show(bench: Workbench): void {
    const { size } = this.terminal;
    const { theme } = bench;
    if (size.width < SMALLEST.width || size.height < SMALLEST.height) {
      this.rendered = '';
      this.ink.rerender(<TooSmall {...size} />);
      this.terminal.paint(this.canvas.compose(size.height, []), undefined);
      return;
    }
    const { slots, plan } = this.arranged;
    const panes = slots.flatMap((slot) => this.paintPane(bench, slot));
    this.render({ size, theme, plan, dressing: dressingOf(bench) });
    const status = piecesIn(this.rectOf('status'), [statusRow(bench, size.width)], theme);
    this.terminal.paint(
      this.canvas.compose(size.height, [...this.paintBorders(bench), ...status, ...panes]),
      caretOf(bench),
    );
  }

  private render(scene: Scene): void {
    const key = JSON.stringify(scene);
    if (key !== this.rendered) this.ink.rerender(<Screen scene={scene} surfaces={this.surfaces} />);
    this.rendered = key;
  }

  private rectOf(surface: string): Rect {
    return rectOf(this.surfaces.get(surface));
  }

  private paintPane({ panes, program, theme }: Workbench, slot: Slot): Piece[] {
    const { rect, pane, hasBorder } = slot;
    const isBehind = SURVEYS.includes(pane) && panes[pane].isBehind && !program.isRunning;
    const rows = panes[pane].rows();
    const pieces = piecesIn(rect, isBehind ? rows.map((row) => [span(textOf(row), 'faint')]) : rows, theme);
    const caption = hasBorder ? (isBehind ? 'updating…' : panes[pane].caption()) : '';
    const room = rect.width - tabsOf(slot).reduce((sum, { label }) => sum + label.length, 4);
    if (caption === '' || room < Math.min(caption.length, LEAST_CAPTION)) return pieces;
    const note = [span(' '), ...clip([span(caption, 'faint')], room), span(' ')];
    const x = rect.x + rect.width - widthOf(note) - 1;
    return [...pieces, { x, y: rect.y - 1, output: encode(note, theme, x) }];
  }

  /** Ink's own borders cannot be shared, and two between each pair of panes would cost a small window too much. */
  private paintBorders({ desk, theme }: Workbench): Piece[] {
    const key = JSON.stringify([this.arranged.key, desk.focus, theme]);
    if (key === this.borders.key) return this.borders.pieces;
    const strokes = new Strokes();
    for (const { rect, pane } of this.arranged.slots.filter(({ hasBorder }) => hasBorder)) {
      const { x, y, width, height } = rect;
      const tone = pane === desk.focus ? 'call' : 'faint';
      for (const row of [y - 1, y + height]) strokes.horizontal(row, x - 1, x + width, tone);
      for (const column of [x - 1, x + width]) strokes.vertical(column, y - 1, y + height, tone);
    }
    this.borders = {
      key,
      pieces: strokes.runs().map(({ x, y, spans }) => ({ x, y, output: encode(spans, theme, x) })),
    };
    return this.borders.pieces;
  }
}
