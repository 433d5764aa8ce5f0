// The Memory pane: the blocks of a Hemlock program's heap, with where each was allocated and freed, and its bytes.

import type { MemoryBlockView } from '../../engine/debug/protocol/index.ts';
import type { Size } from '../geometry.ts';
import { blank, type Line, span } from '../text/line.ts';
import { counted, shortPlace } from '../text/wording.ts';
import { ListPane } from './list-pane.ts';

type Item = { readonly block: MemoryBlockView; readonly part: 'title' | 'allocatedAt' | 'freedAt' | 'bytes' };

export class MemoryPane extends ListPane<Item> {
  protected readonly whenEmpty = 'No memory has been allocated.';

  protected override wantedWidth = 40;

  override demand(): Size | undefined {
    return this.items.length > 0 ? super.demand() : undefined;
  }

  override async activate(): Promise<void> {
    const place = this.current?.block[this.current.part === 'freedAt' ? 'freedAt' : 'allocatedAt'];
    if (place) await this.host.show(place);
  }

  protected async load(): Promise<void> {
    this.items = (await this.program.session.memory()).flatMap((block) =>
      (['title', 'allocatedAt', block.freedAt ? 'freedAt' : 'bytes'] as const).map((part) => ({ block, part })),
    );
  }

  protected rowOf({ block, part }: Item): Line {
    switch (part) {
      case 'title':
        return [
          block.freedAt ? span(' ○ ', 'faint') : span(' ● ', 'good'),
          span(block.address, block.freedAt ? 'faint' : 'strong'),
          span(`  ${block.kind}, ${counted(block.size, 'byte')}`),
        ];
      case 'allocatedAt':
        return [span(`   allocated at ${shortPlace(block.allocatedAt)}`, 'faint')];
      case 'freedAt':
        return [span(`   freed at ${shortPlace(block.freedAt)}`, 'warning')];
      case 'bytes': {
        const bytes = [...block.bytes.subarray(0, Math.floor((this.size.width - 5) / 4))];
        const hex = bytes.map((byte) => byte.toString(16).padStart(2, '0')).join(' ');
        const text = bytes.map((byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '.')).join('');
        return [
          blank(3),
          span(hex, 'number'),
          span(bytes.length < block.size ? '… ' : '  ', 'faint'),
          span(text, 'string'),
        ];
      }
    }
  }
}
