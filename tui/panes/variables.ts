// The Variables pane: displayed expressions and the selected frame's variables, as a tree whose members are fetched
// a page at a time. What is open is remembered by path, so it stays open from stop to stop.

import type { VariableView } from '../../engine/debug/protocol/index.ts';
import { VALUE_WIDTH } from '../program.ts';
import { blank, clip, fill, type Line, span, widthOf } from '../text/line.ts';
import { colour } from '../text/syntax.ts';
import { grouped } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

type Item = { readonly depth: number; readonly path: string } & (
  | { readonly kind: 'variable'; readonly variable: VariableView }
  | { readonly kind: 'heading' | 'more'; readonly text: string }
);

const PAGE = 50;
const DISPLAYS = 'watches';

export class VariablesPane extends ListPane<Item> {
  protected readonly whenEmpty = 'No variables yet.';
  /** How many members of each open value are shown. */
  private readonly open = new Map<string, number>();
  private changes = 0;
  private nameWidth = 0;

  /** The name of the variable, or the displayed expression, that the cursor is on or inside. */
  get root(): { name: string; isDisplay: boolean } | undefined {
    const [section, name] = this.current?.path.split('\0') ?? [];
    return name === undefined ? undefined : { name, isDisplay: section === DISPLAYS };
  }

  override activate(): void {
    const item = this.current;
    if (item?.kind === 'more') this.setOpen(item.path, (this.open.get(item.path) ?? 0) + PAGE);
    else if (item) this.setOpen(item.path, this.open.has(item.path) ? 0 : PAGE);
  }

  override sideways(direction: 1 | -1): void {
    const item = this.current;
    if (!item) return;
    if (this.open.has(item.path) === direction < 0) this.activate();
    else if (direction < 0 && item.depth > 0) {
      this.cursor = this.items.slice(0, this.cursor).findLastIndex(({ depth }) => depth < item.depth);
    }
  }

  protected override dependencies(): unknown[] {
    return [this.program.edition, this.changes];
  }

  protected async load(): Promise<void> {
    const { session, displays } = this.program;
    const [scopes, shown] = await Promise.all([
      this.program.scopes(),
      displays.length > 0 ? session.displays(VALUE_WIDTH) : [],
    ]);
    const items: Item[] = [];
    for (const { kind, variables, more } of [{ kind: DISPLAYS, variables: shown, more: 0 }, ...scopes]) {
      if (variables.length === 0) continue;
      if (kind !== 'locals' || items.length > 0) items.push({ kind: 'heading', text: kind, depth: 0, path: kind });
      await this.addTree(items, variables, kind, 0);
      if (more > 0) items.push({ kind: 'heading', text: `… ${grouped(more)} more`, depth: 0, path: kind });
    }
    this.items = items;
    this.nameWidth = items.reduce(
      (most, item) => (item.kind === 'variable' ? Math.max(most, item.depth * 2 + item.variable.name.length) : most),
      0,
    );
  }

  protected rowOf(item: Item): Line {
    const indent = blank(1 + item.depth * 2);
    if (item.kind !== 'variable') return [indent, span(item.text, 'faint')];
    const { name, text, handle, was } = item.variable;
    const { width } = this.size;
    const label = [indent, span(name, was === undefined ? 'strong' : 'warning')];
    const head = [
      ...fill(
        label,
        Math.max(Math.min(widthOf(label), width - 12), 1 + Math.min(this.nameWidth, Math.floor(width / 3))),
      ),
      span(handle === 0 ? '   ' : this.open.has(item.path) ? ' ▾ ' : ' ▸ ', 'faint'),
    ];
    const value = colour(text, this.program.lexicon());
    if (was === undefined) return [...head, ...value];
    return [...head, ...clip(value, width - widthOf(head) - 7), span(`  (was ${was})`, 'warning')];
  }

  private async addTree(items: Item[], variables: readonly VariableView[], parent: string, depth: number) {
    for (const variable of variables) {
      const path = `${parent}\0${variable.name}`;
      items.push({ kind: 'variable', variable, depth, path });
      const count = this.open.get(path);
      if (count === undefined || variable.handle === 0) continue;
      const members = await this.program.session.members(variable.handle, 0, count + 1, VALUE_WIDTH);
      await this.addTree(items, members.slice(0, count), path, depth + 1);
      if (members.length > count) items.push({ kind: 'more', text: '… Enter shows more', depth: depth + 1, path });
    }
  }

  private setOpen(path: string, count: number): void {
    if (count === 0) this.open.delete(path);
    else this.open.set(path, count);
    this.changes++;
  }
}
