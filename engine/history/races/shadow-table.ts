// Finds an object's shadow. A program may make millions of small objects that live for a moment, and an entry in a weak
// map costs more than all else that is done for one of them. So those carry their shadows in a private field, which
// nothing that looks at the program's state can see.

import { RecordValue } from '../../values/records.ts';
import { Cell, Pair } from '../../values/value.ts';
import { Shadow } from './shadows.ts';

/** Its subclass puts fields on the object that it is given. */
class Guest {
  constructor(host: object) {
    // biome-ignore lint/correctness/noConstructorReturn: it is the one way to give another's object a private field
    return host;
  }
}

class Carrier extends Guest {
  #shadow: Shadow;
  /** A shadow from an earlier search is stale. */
  #table: number;

  private constructor(holder: object, table: number) {
    super(holder);
    this.#shadow = new Shadow(holder);
    this.#table = table;
  }

  static isOne(holder: object, table: number): boolean {
    return #shadow in holder && holder.#table === table;
  }

  static shadowOf(holder: object, table: number): Shadow {
    if (!(#shadow in holder)) return new Carrier(holder, table).#shadow;
    if (holder.#table !== table) [holder.#shadow, holder.#table] = [new Shadow(holder), table];
    return holder.#shadow;
  }
}

const SHORT_ARRAY = 32;

let tables = 0;

export class ShadowTable {
  private readonly number = ++tables;
  private readonly others = new WeakMap<object, Shadow>();

  shadowOf(holder: object): Shadow {
    const isSmall =
      holder instanceof Pair || holder instanceof Cell || holder instanceof RecordValue || holder instanceof Map;
    return isSmall ? Carrier.shadowOf(holder, this.number) : this.shadowOfOther(holder);
  }

  private shadowOfOther(holder: object): Shadow {
    const known = this.others.get(holder);
    if (known !== undefined) return known;
    if (Array.isArray(holder) && (holder.length <= SHORT_ARRAY || Carrier.isOne(holder, this.number)))
      return Carrier.shadowOf(holder, this.number);
    const shadow = new Shadow(holder);
    this.others.set(holder, shadow);
    return shadow;
  }
}
