// Logic variables, their bindings, and unification. Bindings are a tree by the variables' numbers that is never changed,
// so each branch of a search has its own at the cost of a short path, and a continuation may re-enter one.

import { isEqual } from '../../values/equality.ts';
import { registerShape } from '../../values/shapes.ts';
import { type Describable, Pair, type Value } from '../../values/value.ts';
import type { Fields } from '../../values/walker.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';

/** A variable's value if it has one, then eight subtrees. */
export type Bindings = (Value | undefined)[] | null;

const NO_BINDINGS: readonly undefined[] = Array.from({ length: 9 }, () => undefined);
/** Steps of one unification before it looks out for terms that contain themselves. */
const CARELESS_STEPS = 10_000;
/** Parts of a value that are substituted for a look at it. */
const SHOWN_PARTS = 2_000;

function lookUp(bindings: Bindings, number: number): Value | undefined {
  let node: Bindings | undefined = bindings;
  for (let rest = number; rest > 0 && node; rest = (rest - 1) >>> 3) node = node[1 + ((rest - 1) & 7)] as Bindings;
  return node?.[0];
}

function extend(bindings: Bindings | undefined, number: number, value: Value): Bindings {
  const node: (Value | undefined)[] = (bindings ?? NO_BINDINGS).slice();
  const branch = 1 + ((number - 1) & 7);
  if (number === 0) node[0] = value;
  else node[branch] = extend(node[branch] as Bindings, (number - 1) >>> 3, value);
  return node;
}

export class LogicVariable implements Describable, Presentable {
  constructor(
    readonly name: string,
    readonly query: Query,
    readonly number: number,
  ) {}

  describe(): string {
    return `logic variable ${this.name}`;
  }

  /** What it stands for in the branch whose code is running; itself if that is nothing yet. */
  binding(most?: number): Value {
    return this.query.substitute(this.query.current, this, (unbound) => unbound, most);
  }

  present(): Presentation {
    const label = `?${this.name}.${this.number}`;
    const value = this.binding(SHOWN_PARTS);
    return value === this ? { look: label } : { look: [`${label} → `, value], members: [{ name: 'binding', value }] };
  }
}

/** One `run`. Ordinary code never sees bindings, so a query inside another starts with none. */
export class Query {
  /** The bindings of the branch whose code is running. Only `binding` reads them. */
  current: Bindings = null;
  private count = 0;
  /** The numbers that it gives to the variables of other queries. */
  private readonly guests = new Map<LogicVariable, number>();

  newVariable(name: string): LogicVariable {
    return new LogicVariable(name, this, this.count++);
  }

  /** What a term is at its top, after following bindings. */
  walk(bindings: Bindings, term: Value): Value {
    let value = term;
    while (value instanceof LogicVariable) {
      const number = value.query === this ? value.number : this.guests.get(value);
      const bound = number === undefined ? undefined : lookUp(bindings, number);
      if (bound === undefined) break;
      value = bound;
    }
    return value;
  }

  /** The bindings under which the two lists of terms are the same, as far as the shorter goes; or false. */
  unify(start: Bindings, left: readonly Value[], right: readonly Value[]): Bindings | false {
    let bindings = start;
    const pending: Value[] = [];
    const queue = (as: readonly Value[], bs: readonly Value[]): void => {
      for (let at = Math.min(as.length, bs.length) - 1; at >= 0; at--) pending.push(bs[at], as[at]);
    };
    queue(left, right);
    let assumed: Map<Value, Set<Value>> | undefined;
    for (let steps = 0; pending.length > 0; steps++) {
      const a = this.walk(bindings, pending.pop() as Value);
      const b = this.walk(bindings, pending.pop() as Value);
      if (a === b) continue;
      if (steps > CARELESS_STEPS && (a instanceof Pair || Array.isArray(a))) {
        assumed ??= new Map();
        const partners = assumed.get(a) ?? new Set();
        if (partners.has(b)) continue;
        assumed.set(a, partners.add(b));
      }
      if (a instanceof LogicVariable) bindings = extend(bindings, this.numberOf(a), b);
      else if (b instanceof LogicVariable) bindings = extend(bindings, this.numberOf(b), a);
      else if (a instanceof Pair && b instanceof Pair) pending.push(b.cdr, a.cdr, b.car, a.car);
      else if (Array.isArray(a) && Array.isArray(b) && a.length === b.length) queue(a, b);
      else if (!isEqual(a, b)) return false;
    }
    return bindings;
  }

  /** A copy of the term with bindings in place of variables. The others go to `unbound`, from left to right. */
  substitute(bindings: Bindings, term: Value, unbound: (variable: LogicVariable) => Value, most = Infinity): Value {
    const root = [term];
    const copies = new Map<Value, Value>();
    const pending: [holder: object, key: string | number][] = [[root, 0]];
    for (let left = most; left > 0 && pending.length > 0; left--) {
      const [holder, key] = pending.pop() as [Fields, string];
      const value = this.walk(bindings, holder[key] as Value);
      let copy = value instanceof LogicVariable ? unbound(value) : copies.get(value);
      if (copy === undefined && value instanceof Pair) {
        copy = new Pair(value.car, value.cdr);
        pending.push([copy, 'cdr'], [copy, 'car']);
        copies.set(value, copy);
      } else if (copy === undefined && Array.isArray(value)) {
        copy = value.slice();
        for (let at = value.length - 1; at >= 0; at--) pending.push([copy, at]);
        copies.set(value, copy);
      }
      holder[key] = copy ?? value;
    }
    return root[0];
  }

  private numberOf(variable: LogicVariable): number {
    if (variable.query === this) return variable.number;
    if (!this.guests.has(variable)) this.guests.set(variable, this.count++);
    return this.guests.get(variable) as number;
  }
}

registerShape('logic-variable', LogicVariable);
registerShape('logic-query', Query);
