// The Variables pane: displayed expressions and the selected frame's variables, as a tree whose members are fetched
// a page at a time. What is open is remembered by path, so it stays open from stop to stop.

import { MEMBER_SIGN, type Question, type VariableView } from '../../engine/debug/protocol/index.ts';
import type { Point, Size } from '../geometry.ts';
import { VALUE_WIDTH } from '../program.ts';
import { blank, clip, fill, type Line, span, widthOf } from '../text/line.ts';
import { colour } from '../text/syntax.ts';
import { grouped } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';
import type { Subject } from './pane.ts';

type Item = { readonly depth: number; readonly path: string } & (
  | { readonly kind: 'variable'; readonly variable: VariableView; readonly subject: Subject }
  | { readonly kind: 'heading' | 'more'; readonly text: string }
);

/** Fetches a list of variables again, with values cut at another width. */
type Fetch = (width: number, index: number) => Promise<VariableView | undefined>;

const PAGE = 50;
const WIDEST = 64;
const DISPLAYS = 'watches';
/** How the languages show a function, with its own name if it has one. */
const FUNCTION = /^(?:function|constructor|method|generator(?! \S+ \()|<?fn|#<procedure)\b ?((?:->|[^\s()>])+)?/;

const LEAST_WAS = '  (was 1)'.length;

export class VariablesPane extends ListPane<Item> {
  protected readonly whenEmpty = 'No variables yet.';
  /** How many members of each open value are shown. */
  private readonly open = new Map<string, number>();
  private changes = 0;
  private nameWidth = 0;
  /** Global functions seldom matter, so they come last and ask for no room. */
  private functionRows = 0;

  /** The displayed expression that the cursor is on or inside. */
  get display(): string | undefined {
    const [section, name] = this.current?.path.split('\0') ?? [];
    return section === DISPLAYS ? name : undefined;
  }

  override demand(): Size | undefined {
    const height = Math.max(1, this.items.length - this.functionRows);
    return this.items.length > 0 || this.host.remembered.hasProgram ? { width: this.wantedWidth, height } : undefined;
  }

  override subject(): Subject | undefined {
    return this.current?.kind === 'variable' ? this.current.subject : undefined;
  }

  override question(): Question | undefined {
    const { name = '', text = '' } = this.current?.kind === 'variable' ? this.current.variable : {};
    const shown = FUNCTION.exec(text);
    return shown ? { kind: 'calls', function: shown[1] ?? name } : undefined;
  }

  override activate(): void | Promise<void> {
    const item = this.current;
    if (item?.kind === 'variable' && item.variable.handle === 0) return this.host.view(item.subject);
    if (item?.kind === 'more') this.setOpen(item.path, (this.open.get(item.path) ?? 0) + PAGE);
    else if (item) this.setOpen(item.path, this.open.has(item.path) ? 0 : PAGE);
  }

  /** A click opens members, but no dialog. */
  override async click(point: Point, isDrag: boolean): Promise<void> {
    this.point(point);
    if (this.current?.kind !== 'variable' || this.current.variable.handle !== 0) await super.click(point, isDrag);
  }

  override sideways(direction: 1 | -1): void {
    const item = this.current;
    if (!item) return;
    if (this.open.has(item.path) === direction < 0) this.setOpen(item.path, direction < 0 ? 0 : PAGE);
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
      const fetch: Fetch = async (width, index) => {
        if (kind === DISPLAYS) return (await session.displays(width))[index];
        const wider = await session.scopes({ width, hidden: this.program.showsInternals });
        return wider.find((scope) => scope.kind === kind)?.variables[index];
      };
      // A name stands for its innermost variable only.
      const named = variables.map((variable, index) => {
        const [meant] =
          kind === DISPLAYS
            ? [variable]
            : scopes.flatMap((scope) => scope.variables.findLast(({ name }) => name === variable.name) ?? []);
        return { ...variable, index, expression: meant === variable ? variable.name : undefined };
      });
      const functions = kind === 'globals' ? named.filter(({ text }) => FUNCTION.test(text)) : [];
      await this.addTree(items, [...named.filter((each) => !functions.includes(each)), ...functions], kind, 0, fetch);
      this.functionRows = functions.length;
      if (more > 0) items.push({ kind: 'heading', text: `… ${grouped(more)} more`, depth: 0, path: kind });
    }
    this.items = items;
    this.nameWidth = items.reduce(
      (most, item) => (item.kind === 'variable' ? Math.max(most, item.depth * 2 + item.variable.name.length) : most),
      0,
    );
    const longest = items.reduce(
      (most, item) => Math.max(most, item.kind === 'variable' ? item.variable.text.length : 0),
      0,
    );
    this.wantedWidth = Math.min(WIDEST, this.nameWidth + 5 + longest);
  }

  protected rowOf(item: Item): Line {
    const indent = blank(1 + item.depth * 2);
    if (item.kind === 'heading') return [indent, span(`${item.text} `.padEnd(this.size.width - 2, '╌'), 'faint')];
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
    const room = width - widthOf(head);
    // Where none of the old value would show, the new one is worth more than the word for it.
    if (widthOf(value) + LEAST_WAS > room) return [...head, ...clip(value, room - 2), span(' *', 'warning')];
    return [...head, ...value, span(`  (was ${was})`, 'warning')];
  }

  private async addTree(
    items: Item[],
    variables: readonly (VariableView & { index: number; expression?: string })[],
    parent: string,
    depth: number,
    fetch: Fetch,
  ) {
    const { session } = this.program;
    for (const variable of variables) {
      const path = `${parent}\0${variable.name}`;
      const { name, index, expression } = variable;
      const text = async (width: number) => (await fetch(width, index))?.text ?? variable.text;
      items.push({ kind: 'variable', variable, depth, path, subject: { title: expression ?? name, expression, text } });
      const count = this.open.get(path);
      if (count === undefined || variable.handle === 0) continue;
      const members = await session.members(variable.handle, 0, count + 1, VALUE_WIDTH);
      const fetchMember: Fetch = async (width, at) => (await session.members(variable.handle, at, 1, width))[0];
      const names = members.map((member) => member.name);
      const named = members.slice(0, count).map((member, at) => {
        const isReached = expression && names.indexOf(member.name) === at && !member.name.includes(MEMBER_SIGN);
        return { ...member, index: at, expression: isReached ? expression + MEMBER_SIGN + member.name : undefined };
      });
      await this.addTree(items, named, path, depth + 1, fetchMember);
      if (members.length > count) items.push({ kind: 'more', text: '… Enter shows more', depth: depth + 1, path });
    }
  }

  private setOpen(path: string, count: number): void {
    if (count === 0) this.open.delete(path);
    else this.open.set(path, count);
    this.changes++;
  }
}
