// The classes that program state may be made of. Besides these, state holds only arrays, typed arrays, Maps, Sets,
// plain objects and JavaScript scalars; never a function. The walker reads an object's own enumerable fields.

import { Source, Span, TemplateSpan } from '../source/source.ts';
import { ErrorObject } from './errors.ts';
import { Str } from './str.ts';
import { Cell, Char, Complex, Constant, Flonum, MultipleValues, Pair, Ratio, Sym } from './value.ts';

export interface Shape {
  /** Stored in serialized data, as the field names are: renaming either needs a format migration. */
  readonly name: string;
  readonly prototype: object;
  /** Neither it nor anything it holds ever changes, so snapshots skip it. */
  readonly frozen: boolean;
  /** It belongs to one run (a port, a thread, a lock), so serializing it is refused. */
  readonly local: boolean;
  /** The fields that are state, when the class has others, such as caches. */
  readonly fields: readonly string[] | undefined;
  /** An instance for a reader to fill with those fields. */
  blank(): object;
}

const byPrototype = new Map<object, Shape>();
const byName = new Map<string, Shape>();

export function registerShape(
  name: string,
  type: { readonly prototype: object },
  traits: Partial<Pick<Shape, 'frozen' | 'local' | 'fields' | 'blank'>> = {},
): void {
  const shape = {
    name,
    prototype: type.prototype,
    frozen: traits.frozen ?? false,
    local: traits.local ?? false,
    fields: traits.fields,
    blank: traits.blank ?? ((): object => Object.create(type.prototype)),
  };
  byPrototype.set(type.prototype, shape);
  byName.set(name, shape);
}

export function shapeOf(object: object): Shape | undefined {
  return byPrototype.get(Object.getPrototypeOf(object));
}

export function shapeNamed(name: string): Shape | undefined {
  return byName.get(name);
}

registerShape('source', Source, {
  frozen: true,
  fields: ['name', 'text', 'language', 'isLibrary'],
  blank: () => new Source('', '', 'scheme'),
});
registerShape('span', Span, { frozen: true });
registerShape('template-span', TemplateSpan, { frozen: true });
registerShape('constant', Constant, { frozen: true });
registerShape('symbol', Sym, { frozen: true });
registerShape('char', Char, { frozen: true });
registerShape('flonum', Flonum, { frozen: true });
registerShape('ratio', Ratio, { frozen: true });
registerShape('complex', Complex, { frozen: true });
registerShape('pair', Pair, { blank: () => new Pair(null, null) });
registerShape('string', Str);
registerShape('cell', Cell);
registerShape('values', MultipleValues);
registerShape('error', ErrorObject);
