// The data of a concurrent container: only a name for contents that a hub holds.

import type { ContainerKind, Contents } from '../../host/pools/containers.ts';
import type { Member } from '../../machine/language.ts';
import { spellString } from '../../values/lexemes.ts';
import { registerShape } from '../../values/shapes.ts';
import type { Describable } from '../../values/value.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';

const KINDS: Record<ContainerKind, readonly [title: string, members: string]> = {
  dict: ['ConcurrentDict', 'set get has? delete keys vals entries clear'],
  queue: ['ConcurrentQueue', 'push try_push pop try_pop'],
  stack: ['ConcurrentStack', 'push pop try_pop peek'],
  list: ['ConcurrentList', 'append prepend ref set remove to_list clear'],
};

/** Stands for an item, which is kept as bytes. */
class StoredItem implements Presentable {
  constructor(private readonly look: string) {}

  present(): Presentation {
    return { look: this.look };
  }
}

function* membersOf(contents: Contents): Iterable<Member> {
  for (const [key, [, look]] of contents.items()) {
    yield { name: typeof key === 'string' ? spellString(key) : `[${key}]`, value: new StoredItem(look) };
  }
}

export class Container implements Describable, Presentable {
  /** For the debugger, where the hub is part of the program's state. A copy finds them again when it is used. */
  contents: Contents | undefined = undefined;

  constructor(
    readonly kind: ContainerKind,
    readonly id: string,
    readonly name: string | undefined,
  ) {}

  describe(): string {
    return `${KINDS[this.kind][0]}(${this.name === undefined ? '' : spellString(this.name)})`;
  }

  present(): Presentation {
    const { contents } = this;
    return {
      look: contents === undefined ? this.describe() : `${this.describe()} of ${contents.size()}`,
      members: contents && membersOf(contents),
      memberNames: `size empty? close ${KINDS[this.kind][1]}`.split(' '),
    };
  }
}

/** One with no name stays in the machine that made it. */
export class PrivateContainer extends Container {}

const fields = ['kind', 'id', 'name'];
registerShape('container', Container, { frozen: true, fields });
registerShape('private container', PrivateContainer, { local: true, frozen: true, fields });
