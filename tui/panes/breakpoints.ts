// The Breakpoints pane: each breakpoint and watch, with its rules and how often it was hit.

import type { Breakpoint } from '../../engine/debug/protocol/index.ts';
import type { Size } from '../geometry.ts';
import { blank, type Line, span, widthOf, wrap } from '../text/line.ts';
import { counted, shortPlace } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

/** A breakpoint's first row, or another for what did not fit there. */
type Item = { readonly breakpoint: Breakpoint; readonly line: Line };

function subjectOf({ watch, function: name, file = '', line = 0 }: Breakpoint): string {
  return watch ? `watch ${watch}` : (name ?? shortPlace({ file, line }));
}

export class BreakpointsPane extends ListPane<Item> {
  protected readonly whenEmpty = 'No breakpoints. Press b on a line, or click beside its number.';

  get selected(): Breakpoint {
    if (!this.current) throw new Error('there are no breakpoints');
    return this.current.breakpoint;
  }

  override demand(): Size | undefined {
    const { length } = this.program.breakpoints;
    return length > 0 ? { width: this.wantedWidth, height: Math.max(length, this.items.length) } : undefined;
  }

  override async activate(): Promise<void> {
    const { file, line } = this.selected;
    if (file !== undefined && line !== undefined) await this.host.show({ file, line });
  }

  protected async load(): Promise<void> {
    this.items = (await this.program.session.breakpoints()).flatMap((breakpoint) =>
      this.linesOf(breakpoint).map((line) => ({ breakpoint, line })),
    );
  }

  protected rowOf({ line }: Item): Line {
    return line;
  }

  private linesOf(breakpoint: Breakpoint): Line[] {
    const { id, enabled, stale, pending, note, condition, hits, log, hitCount } = breakpoint;
    const isLive = enabled && !stale && !pending;
    const state = stale ? 'stale' : pending ? 'pending' : enabled ? counted(hitCount, 'hit') : 'disabled';
    const rules = [condition && `if ${condition}`, hits && `hits ${hits}`, log && `log ${log}`]
      .filter(Boolean)
      .join(' ');
    const head = [
      isLive ? span(' ● ', 'bad') : span(' ○ ', 'faint'),
      span(`${id} ${subjectOf(breakpoint)}`, isLive ? 'strong' : 'faint'),
    ];
    const rows: Line[] = [head];
    for (const part of [
      span(state, stale ? 'warning' : 'faint'),
      span(rules, 'value'),
      span(note ?? '', 'faint'),
    ].filter(({ text }) => text !== '')) {
      const joined = [...rows[rows.length - 1], blank(2), part];
      if (widthOf(joined) <= this.size.width) rows[rows.length - 1] = joined;
      else rows.push(...wrap([part], this.size.width - 5).map((row) => [blank(5), ...row]));
    }
    return rows;
  }
}
