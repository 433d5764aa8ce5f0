// The Continuations pane: the current continuation and each captured one or suspended generator, as source with a
// hole. Choosing one moves the other panes into it.

import type { ContinuationView } from '../../engine/debug/protocol/index.ts';
import type { Size } from '../geometry.ts';
import { blank, clip, type Line, mark, slice, span, spread, textOf, widthOf } from '../text/line.ts';
import { colour } from '../text/syntax.ts';
import { placeBeside, shortPlace } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

type Item = { readonly of: ContinuationView; readonly part: 'title' | 'frame' | 'clean-up'; readonly index: number };

const HOLE = '□';
const MOST_FRAMES = 3;

export class ContinuationsPane extends ListPane<Item> {
  protected readonly whenEmpty = 'Nothing is left to do, and no continuation is held.';

  protected override wantedWidth = 64;

  override demand(): Size | undefined {
    return this.items.some(({ of }) => of.kind !== 'current') ? super.demand() : undefined;
  }

  override async activate(): Promise<void> {
    if (!this.current) return;
    const { of, part, index } = this.current;
    if (part === 'clean-up') return this.host.show(of.cleanUps[index]);
    const { session, status } = this.program;
    const owner = of.kind === 'current' ? ({ kind: 'thread', id: status.thread.id } as const) : { id: of.id };
    this.program.accept(await session.select({ kind: 'continuation', ...owner, frame: index }));
  }

  protected override dependencies(): unknown[] {
    return [this.program.edition];
  }

  protected async load(): Promise<void> {
    const views = await this.program.session.continuations();
    const all = views.filter(({ kind, frames }) => kind !== 'current' || frames.length > 0);
    this.items = all.flatMap((of): Item[] => [
      { of, part: 'title', index: 0 },
      ...of.frames
        .slice(0, all.length === 1 || this.isSelected(of) ? undefined : MOST_FRAMES)
        .map((_, index) => ({ of, part: 'frame' as const, index })),
      ...of.cleanUps.map((_, index) => ({ of, part: 'clean-up' as const, index })),
    ]);
  }

  protected rowOf({ of, part, index }: Item): Line {
    const { width } = this.size;
    if (part === 'clean-up') return [blank(5), span(`clean-up pending at ${shortPlace(of.cleanUps[index])}`, 'value')];
    if (part === 'frame') {
      const { text, name, place } = of.frames[index];
      const line = placeBeside(this.shownFile, place, width < 50);
      const where = [span(width < 50 ? ` ${line} ` : ` ${name}${line[0] === ':' ? '' : ' '}${line} `, 'faint')];
      const room = width - 6 - widthOf(where);
      return spread([blank(5), ...clip(this.aroundHole(text, room), room)], where, width);
    }
    const title = [
      span(this.isSelected(of) ? ' ▶ ' : '   ', 'warning'),
      span(of.kind === 'current' ? 'current' : `${of.id} ${of.name}`, 'strong'),
      span(of.kind === 'choice' || (of.kind === 'generator' && width >= 50) ? ` ${of.kind}` : '', 'faint'),
    ];
    const isNews = shortPlace(of.place) !== shortPlace(of.frames[0]?.place);
    const where = [span(isNews ? `${shortPlace(of.place)} ` : '', 'faint')];
    const state = [span(`  ${of.frames[0]?.variables ?? ''}`, 'value')];
    const whole = [...title, ...state];
    return widthOf([...whole, ...where]) < width ? spread(whole, where, width) : whole;
  }

  private isSelected({ id, kind }: ContinuationView): boolean {
    const { selection } = this.program.status;
    return selection.kind === 'continuation' && kind !== 'current' && selection.id === id;
  }

  private aroundHole(text: string, width: number): Line {
    const code = colour(text, this.program.lexicon());
    const hole = textOf(code).indexOf(HOLE);
    if (hole < 0) return code;
    const marked = mark(code, hole, hole + 1, 'lit');
    return hole < width - 2
      ? marked
      : clip([span('…', 'faint'), ...slice(marked, hole - (width >> 1), Infinity)], width);
  }
}
