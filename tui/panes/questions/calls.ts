// The Calls pane: the tree of calls, with the selected one lit, or the flame graph of the run.

import type { Debugger, Question } from '../../../engine/debug/protocol/index.ts';
import { clamp, type Point, type Size } from '../../geometry.ts';
import { blank, clip, type Line, shade, span } from '../../text/line.ts';
import type { Match } from '../../text/search.ts';
import { counted } from '../../text/wording.ts';
import { ListPane } from '../list-pane.ts';
import type { Subject } from '../pane.ts';
import { CallTree, type Node } from './call-tree.ts';
import { Flame } from './flame.ts';
import { callLine } from './row-text.ts';

const NARROWEST = 48;
const WIDEST = 96;

export class CallsPane extends ListPane<Node> {
  protected readonly whenEmpty = 'Replaying the run…';
  protected override wantedWidth = NARROWEST;
  private tree = new CallTree();
  private reading = 0;
  private followed = '';
  /** The row of the cursor when the pane last followed the present. */
  private nearest: string | undefined;
  private showsFlame = false;
  /** For the run as far as it has gone. */
  private profiled: { readonly flame: Flame; readonly extent: string } | undefined;

  toggleFlame(): void {
    this.showsFlame = !this.showsFlame;
  }

  override caption(): string {
    return this.showsFlame ? (this.flame?.caption ?? '') : super.caption();
  }

  override move(rows: number): void {
    if (this.showsFlame) this.flame?.move(rows);
    else super.move(rows);
  }

  override scroll(rows: number): void {
    if (this.showsFlame) this.move(Math.sign(rows));
    else super.scroll(rows);
  }

  override point(point: Point): void {
    if (this.showsFlame) this.flame?.point(point);
    else super.point(point);
  }

  override search(query: string, direction: 1 | -1): Match | undefined {
    return this.showsFlame ? this.flame?.search(query, direction) : super.search(query, direction);
  }

  /** It costs replays, so it waits to be asked for. */
  override demand(): Size | undefined {
    return this.host.wasAskedFor('calls')
      ? { width: this.wantedWidth, height: Math.max(8, this.items.length) }
      : undefined;
  }

  override subject(): Subject | undefined {
    const node = this.current;
    return node?.kind === 'call' ? { title: 'call', text: async () => node.row.text } : undefined;
  }

  override question(): Question | undefined {
    const node = this.current;
    const name = node?.kind === 'call' ? node.row.text.split('(')[0] : this.flame?.selected?.name;
    if (name === undefined) throw new Error('there is no call under the cursor');
    return { kind: 'calls', function: name };
  }

  override async activate(): Promise<void> {
    this.flame?.toggleZoom();
    if (this.flame?.selected) return this.host.show(this.flame.selected.place);
    const node = this.current;
    if (node?.kind === 'call') await this.program.travel((session) => session.goToCall(node.row.tick));
    else if (node && node.kind !== 'note') this.setOpen(node, node.kind === 'fold' || !node.isOpen);
  }

  /** A click on the triangle only opens or closes. */
  override async click(point: Point, isDrag: boolean): Promise<void> {
    this.point(point);
    if (this.showsFlame) return;
    const node = this.current;
    if (!isDrag && node?.kind === 'call' && point.x <= this.indentOf(node) + 2) this.setOpen(node, !node.isOpen);
    else await super.click(point, isDrag);
  }

  override sideways(direction: 1 | -1): void {
    this.flame?.sideways(direction);
    const node = this.current;
    if (!node) return;
    const isOpen = 'isOpen' in node && node.isOpen;
    if (direction > 0 || isOpen) this.setOpen(node, direction > 0);
    else if (node.depth > 0)
      this.cursor = this.items.slice(0, this.cursor).findLastIndex(({ depth }) => depth < node.depth);
  }

  protected override get current(): Node | undefined {
    return this.showsFlame ? undefined : super.current;
  }

  protected override draw(): Line[] {
    if (!this.showsFlame) return super.draw();
    const why = this.flame
      ? 'The run so far is too short to be sampled. :profile counts its calls.'
      : 'Profiling the run…';
    return this.flame?.draw(this.size) ?? this.notice(why);
  }

  protected override get errand(): string | undefined {
    if (this.showsFlame) return this.flame ? undefined : `flame ${this.program.edition}`;
    return `${this.program.edition} ${this.tree.revision}`;
  }

  protected override async replay(session: Debugger): Promise<void> {
    const { extent } = this;
    if (this.showsFlame) {
      this.profiled = { flame: new Flame(await session.profile()), extent };
      return;
    }
    const { edition, status } = this.program;
    const { selection, thread, tick } = status;
    if (this.followed !== edition)
      await this.tree.follow(session, edition, selection.kind === 'thread' ? selection.id : thread.id, tick);
    this.followed = edition;
    await this.tree.fill(session, edition).finally(() => this.list());
  }

  protected async load(): Promise<void> {
    const { reading } = this.program;
    if (reading === this.reading) return;
    [this.tree, this.reading, this.items, this.nearest] = [new CallTree(), reading, [], undefined];
  }

  protected rowOf(node: Node): Line {
    const indentation = this.indentOf(node);
    const indent = indentation < 0 ? span('‹', 'faint') : blank(1 + indentation);
    if (node.kind === 'note') return [indent, span(`  ${node.text}`, 'faint')];
    if (node.kind === 'fold') return [indent, span(`  … ${counted(node.count, 'more call')}`, 'faint')];
    if (node.kind === 'thread') return [indent, span(node.isOpen ? '▾ ' : '▸ ', 'faint'), span(node.name, 'strong')];
    const { row, isOpen, isOnPath } = node;
    const { width } = this.size;
    const head = [
      indent,
      span(!row.hasCallees ? '  ' : isOpen ? '▾ ' : '▸ ', isOnPath ? 'warning' : 'faint'),
      span(row.isTail ? '↳ ' : '', 'faint'),
    ];
    const room = width - Math.max(0, indentation) - (row.isTail ? 5 : 3) - 1;
    const call = clip(callLine(row.text, this.program.lexicon(), room), room);
    return [...head, ...(row.tick === this.tree.present ? shade(call, 'lit') : call)];
  }

  private get extent(): string {
    return `${this.program.reading} ${this.program.status.lastTick}`;
  }

  private get flame(): Flame | undefined {
    return this.showsFlame && this.profiled?.extent === this.extent ? this.profiled.flame : undefined;
  }

  /** Deep down, the rows around the cursor keep most of the width. */
  private indentOf({ depth }: Node): number {
    const deepest = Math.max(2, this.size.width >> 3);
    const spare = Math.max(0, (this.current?.depth ?? 0) - deepest);
    return 2 * (depth - Math.ceil(spare / 4) * 4);
  }

  private setOpen(node: Node, isOpen: boolean): void {
    this.tree.setOpen(node, isOpen);
    this.list();
  }

  /** The cursor follows the present, and otherwise stays on its row. */
  private list(): void {
    const { nearest } = this.tree;
    const hasMoved = nearest !== this.nearest;
    const wanted = hasMoved ? nearest : this.current?.key;
    this.items = this.tree.nodes;
    this.nearest = nearest;
    const widthOf = (node: Node) => 4 + 2 * node.depth + (node.kind === 'call' ? node.row.text.length : 0);
    this.wantedWidth = clamp(Math.max(0, ...this.items.map(widthOf)), NARROWEST, WIDEST);
    const index = this.items.findIndex(({ key }) => key === wanted);
    if (index >= 0) this.cursor = index;
    if (hasMoved) this.centre();
  }
}
