// The data of monads and lenses: a constructor's name and its arguments. The members are in the Scheme files.

import type { Member } from '../../machine/language.ts';
import { type Primitive, primitive, variadic } from '../../machine/primitive.ts';
import { ErrorObject, expectSymbol, Raised, wrongType } from '../../values/errors.ts';
import { registerShape } from '../../values/shapes.ts';
import { Str } from '../../values/str.ts';
import type { Describable, Structured, Sym, Value } from '../../values/value.ts';
import { bracketed } from '../../values/write.ts';
import type { Presentable, Presentation } from '../topics/presentation.ts';

const MEMBERS = {
  Maybe: `is_some is_none value unwrap map bind flat_map pure apply match unwrap_or or_else filter mappend to_list
    to_result`,
  Either: 'is_ok is_err value unwrap error map bind flat_map pure apply match unwrap_or or_else map_err to_maybe',
  Validation: 'is_valid is_invalid value errors map bind pure apply match to_result',
  Writer: 'value log run map bind pure',
  Reader: 'run map bind pure',
  State: 'run map bind pure',
  Lens: 'get set over compose',
};

/** Each constructor's family, and the members that give its arguments back. */
const KINDS: Readonly<Record<string, readonly [family: keyof typeof MEMBERS, ...parts: string[]]>> = {
  Some: ['Maybe', 'value'],
  None: ['Maybe'],
  Ok: ['Either', 'value'],
  Err: ['Either', 'error'],
  Valid: ['Validation', 'value'],
  Invalid: ['Validation', 'errors'],
  Writer: ['Writer', 'value', 'log'],
  Reader: ['Reader', 'run'],
  State: ['State', 'run'],
  Lens: ['Lens', 'get', 'set'],
};

class Variant implements Describable, Structured, Presentable {
  constructor(
    readonly kind: Sym,
    readonly contents: Value[],
  ) {}

  describe(): string {
    return this.kind.name;
  }

  equalParts(): Value[] {
    return [this.kind, ...this.contents];
  }

  present(): Presentation {
    const { kind, contents } = this;
    const [family, ...names] = KINDS[kind.name];
    const look = contents.length === 0 ? kind.name : bracketed(`${kind.name}(`, contents, ', ', ')');
    const members = contents.map((value, index): Member => ({ name: names[index], value }));
    return {
      look,
      text: look,
      members,
      get memberNames() {
        return MEMBERS[family].split(/\s+/);
      },
    };
  }
}

registerShape('variant', Variant);

const expectVariant = (value: Value): Variant => (value instanceof Variant ? value : wrongType('Monad', value));

/** What every kind answers last. */
function otherMember(data: Value, message: Value): Value {
  const variant = expectVariant(data);
  const { kind } = variant;
  if ((message as Sym | null)?.name === '__type__') return kind;
  const error = new ErrorObject(new Str(`${KINDS[kind.name][0]}: unknown message`), [message], 'type');
  error.hint = `${kind.name} has: ${variant.present().memberNames?.join(', ')}`;
  throw new Raised(error);
}

export const variantPrimitives: Primitive[] = [
  variadic('%variant', 1, ([kind, ...contents]) => new Variant(expectSymbol(kind), contents)),
  primitive('%contents', 1, (data) => expectVariant(data).contents),
  primitive('%other-member', 2, otherMember),
];
