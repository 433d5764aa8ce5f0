// Carries objects between the program's machine and another core's. Both ends number what has passed, in one order.
// Code and shared constants are *lasting*: they go once, so their translations stay warm. A task's own objects are
// numbered for one trip, and what it has done to them is written back into the originals.

import { Code } from '../../compiler/code.ts';
import { Environment, Global } from '../../compiler/scope.ts';
import type { Parcel } from '../../host/cores/protocol.ts';
import type { Machine } from '../../machine/machine.ts';
import { Primitive } from '../../machine/primitive.ts';
import { Source, Span } from '../../source/source.ts';
import { shapeNamed, shapeOf } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import { Char, EOF, Flonum, Sym, VOID } from '../../values/value.ts';
import { contentsOf, type Fields, fieldsOf, stillHolds } from '../../values/walker.ts';
import { NATIVE_MODULES } from '../stdlib/index.ts';
import { NO_SELF } from '../values/containers.ts';
import { isHeldAtHome } from './luggage.ts';

/** What an item of a parcel is. The contents of `Changed` and of new objects follow later, in the order of mention. */
enum Mark {
  Scalar,
  Undefined,
  Flonum,
  Symbol,
  Char,
  Lasting,
  Passing,
  Changed,
  NewLasting,
  NewPassing,
}

const SEPARATOR = '\0';
/** An array of numbers or booleans is one item, and copying so many of its own costs as much as another. */
const SCALARS_PER_ITEM = 16;

export class TooLarge extends Error {
  constructor() {
    super('it makes more data than is worth copying back');
  }
}

const isScalar = (item: unknown): boolean => item === null || (typeof item !== 'object' && item !== undefined);

/** The objects that both ends have from the start. */
export function catalogueOf({ languages }: Machine): object[] {
  const primitives = languages.flatMap(({ libraries }) => libraries.flatMap((library) => library.primitives));
  const native = [...NATIVE_MODULES.values()].flatMap((exports) => Object.values(exports));
  return [...new Set([VOID, EOF, NO_SELF, ...primitives, ...native.filter((value) => value instanceof Primitive)])];
}

class Numbers {
  readonly objects: object[] = [];
  readonly numbers = new Map<object, number>();

  add(object: object): void {
    this.numbers.set(object, this.objects.push(object) - 1);
  }
}

export class Ledger {
  private readonly lasting = new Numbers();
  private passing = new Numbers();
  /** The lasting objects that could change, with the contents that they had when they passed. */
  private readonly watched = new Map<object, unknown[]>();

  /** `standIn` makes the receiver's token for something that cannot travel. */
  constructor(
    private readonly machine: Machine,
    private readonly standIn?: (kind: string, details: string[]) => object,
  ) {
    for (const object of catalogueOf(machine)) this.lasting.add(object);
  }

  get size(): number {
    return this.lasting.objects.length;
  }

  /** Whether one of these has passed as a constant. */
  watchesAny(objects: Iterable<object>): boolean {
    for (const object of objects) if (this.watched.has(object)) return true;
    return false;
  }

  /** Whether every lasting object is as it was when it passed. */
  isIntact(): boolean {
    for (const [object, contents] of this.watched) {
      if (object instanceof Str ? object.text !== contents[0] : !stillHolds(object, contents)) return false;
    }
    return true;
  }

  endTrip(): void {
    this.passing = new Numbers();
  }

  /** Throws `TooLarge` beyond that size. */
  pack(root: object, shared?: ReadonlySet<object>, most: number = Infinity): Parcel {
    let scalars = 0;
    const items: Parcel['items'] = [];
    const marks: Mark[] = [];
    const unwritten: object[] = [];
    const knownBefore = this.passing.objects.length;
    const isWritten = new Uint8Array(knownBefore);
    const put = (mark: Mark, item: Parcel['items'][number]): void => {
      marks.push(mark);
      items.push(item);
    };
    const putObject = (object: object): void => {
      const number = this.passing.numbers.get(object);
      if (number !== undefined) {
        const isDue = number < knownBefore && isWritten[number] === 0 && !shapeOf(object)?.frozen;
        if (isDue) isWritten[number] = 1;
        if (isDue) unwritten.push(object);
        put(isDue ? Mark.Changed : Mark.Passing, number);
      } else if (this.lasting.numbers.has(object)) put(Mark.Lasting, this.lasting.numbers.get(object) as number);
      else {
        const reference = this.referenceTo(object);
        const lasts = reference !== undefined || isCodeOrPlace(object) || shared?.has(object);
        (lasts ? this.lasting : this.passing).add(object);
        put(lasts ? Mark.NewLasting : Mark.NewPassing, reference?.join(SEPARATOR) ?? layoutOf(object));
        if (reference === undefined) unwritten.push(object);
        if (reference === undefined && lasts) this.watch(object);
      }
    };
    const putItem = (item: unknown): void => {
      if (item === undefined) put(Mark.Undefined, null);
      else if (typeof item !== 'object' || item === null) put(Mark.Scalar, item as number);
      else if (item instanceof Flonum) put(Mark.Flonum, item.value);
      else if (item instanceof Sym) put(Mark.Symbol, item.name);
      else if (item instanceof Char) put(Mark.Char, item.code);
      else putObject(item);
    };
    putItem(root);
    for (const object of unwritten) {
      if (object instanceof Str) put(Mark.Scalar, object.text);
      else if (object instanceof Uint8Array) put(Mark.Scalar, object);
      else if (Array.isArray(object) && object.length > SCALARS_PER_ITEM && object.every(isScalar)) {
        scalars += object.length;
        put(Mark.Scalar, object);
      } else {
        const contents = Array.isArray(object) ? object : contentsOf(object);
        put(Mark.Scalar, contents.length);
        for (let index = 0; index < contents.length; index++) putItem(contents[index]);
      }
      if (items.length > most) throw new TooLarge();
    }
    return { items, marks: new Uint8Array(marks), size: items.length + scalars / SCALARS_PER_ITEM };
  }

  unpack({ items, marks }: Parcel): unknown {
    const unfilled: [object, fields?: readonly string[]][] = [];
    const firstNew = this.size;
    const layouts = new Map<string, string[]>();
    const references = new Set<object>();
    let at = 0;
    const announced = (text: string, numbers: Numbers): object => {
      const layout = layouts.get(text) ?? text.split(SEPARATOR);
      layouts.set(text, layout);
      const known = this.referredTo(layout);
      const object = known ?? blankOf(layout);
      numbers.add(object);
      if (known === undefined) unfilled.push([object, layout.slice(1)]);
      else references.add(known);
      return object;
    };
    const take = (): unknown => {
      const item = items[at];
      switch (marks[at++] as Mark) {
        case Mark.Scalar:
          return item;
        case Mark.Undefined:
          return undefined;
        case Mark.Flonum:
          return new Flonum(item as number);
        case Mark.Symbol:
          return Sym.of(item as string);
        case Mark.Char:
          return Char.of(item as number);
        case Mark.Lasting:
          return this.lasting.objects[item as number];
        case Mark.Passing:
          return this.passing.objects[item as number];
        case Mark.Changed:
          unfilled.push([this.passing.objects[item as number]]);
          return this.passing.objects[item as number];
        case Mark.NewLasting:
          return announced(item as string, this.lasting);
        case Mark.NewPassing:
          return announced(item as string, this.passing);
      }
    };
    const root = take();
    for (const [object, fields] of unfilled) fill(object, fields, take);
    for (const object of this.lasting.objects.slice(firstNew)) if (!references.has(object)) this.watch(object);
    return root;
  }

  private watch(object: object): void {
    if (object instanceof Code || shapeOf(object)?.frozen) return;
    this.watched.set(object, object instanceof Str ? [object.text] : contentsOf(object));
  }

  /** How to name an object whose contents stay where they are. */
  private referenceTo(object: object): string[] | undefined {
    if (object instanceof Environment) return ['@environment'];
    if (object instanceof Global) {
      const { library } = object.environment;
      return library === undefined ? undefined : ['@global', library, object.symbol.name];
    }
    if (object instanceof Primitive) return ['@primitive', object.name, String(object.least), String(object.most)];
    if (isHeldAtHome(object)) return ['@handle', ...layoutOf(object).split(SEPARATOR)];
    const builtin = this.machine.libraries.nameOf(object);
    return builtin && ['@builtin', builtin.library, builtin.name];
  }

  private referredTo(layout: readonly string[]): object | undefined {
    const [kind, library, name] = layout;
    if (!kind.startsWith('@')) return undefined;
    const { libraries } = this.machine;
    if (kind === '@environment') return new Environment(undefined);
    if (kind === '@global') return libraries.bindingIn(libraries.environment(library), Sym.of(name));
    if (kind === '@builtin') return libraries.builtin(library, name) as object;
    return this.standIn?.(kind, layout.slice(1));
  }
}

const isCodeOrPlace = (object: object): boolean =>
  object instanceof Code || object instanceof Span || object instanceof Source;

const classLayouts = new Map<unknown, string>();

function layoutOf(object: object): string {
  if (Array.isArray(object)) return '#array';
  if (object instanceof Str) return object.immutable ? '#literal' : '#string';
  if (object instanceof Uint8Array) return `#bytes${SEPARATOR}${object.length}`;
  if (object instanceof Map) return '#map';
  if (object instanceof Set) return '#set';
  const shape = shapeOf(object);
  const layout = classLayouts.get(shape) ?? [shape?.name ?? '#object', ...fieldsOf(object)].join(SEPARATOR);
  if (shape !== undefined) classLayouts.set(shape, layout);
  return layout;
}

function blankOf([kind, length]: readonly string[]): object {
  if (kind === '#array') return [];
  if (kind === '#string' || kind === '#literal') return new Str('', kind === '#literal');
  if (kind === '#bytes') return new Uint8Array(Number(length));
  if (kind === '#map') return new Map();
  return kind === '#set' ? new Set() : (shapeNamed(kind)?.blank() ?? {});
}

function fill(object: object, fields: readonly string[] | undefined, take: () => unknown): void {
  const first = take();
  const count = Array.isArray(first) ? first.length : (first as number);
  if (object instanceof Str) Object.assign(object, new Str(first as string, object.immutable));
  else if (object instanceof Uint8Array) object.set(first as Uint8Array);
  else if (Array.isArray(object)) {
    if (object.length > count) object.length = count;
    for (let index = 0; index < count; index++) object[index] = Array.isArray(first) ? first[index] : take();
  } else if (object instanceof Map) {
    object.clear();
    for (let left = count; left > 0; left -= 2) object.set(take(), take());
  } else if (object instanceof Set) {
    object.clear();
    for (let left = count; left > 0; left--) object.add(take());
  } else for (const field of fields ?? fieldsOf(object)) (object as Fields)[field] = take();
}
