// Short stand-ins for what sends and classes are lowered to, for reading only. Their names are in ‹ ›, which no
// Scheme code has.

import { type Form, Identifier, ListForm } from '../../compiler/form.ts';
import { Sym } from '../../values/value.ts';

const nameOf = (form: Form | undefined): string | undefined =>
  form instanceof Identifier ? form.symbol.name : undefined;
const itemsOf = (form: Form | undefined): readonly Form[] => (form instanceof ListForm ? form.items : []);
const quotedName = (form: Form | undefined): Form | undefined =>
  nameOf(itemsOf(form)[0]) === 'quote' ? itemsOf(form)[1] : undefined;

export function shorthand({ items: [head, first, second], span, role }: ListForm): Form | undefined {
  const word = (text: string) => new Identifier(Sym.of(`‹${text}›`), span, 'hidden');
  const list = (title: string, items: readonly Form[]) => new ListForm([word(title), ...items], span, role);
  switch (nameOf(head)) {
    case '__send__': {
      const message = nameOf(quotedName(second));
      const receiver = nameOf(first);
      if (message === undefined) return undefined;
      return receiver === undefined ? list(`->${message}`, [first]) : word(`${receiver}->${message}`);
    }
    case 'let': {
      const isInstance = nameOf(itemsOf(itemsOf(first)[0])[0]) === '__supers__';
      const [, object] = itemsOf(itemsOf(itemsOf(second)[1])[0]);
      return isInstance && object !== undefined ? list('object', [object]) : undefined;
    }
    case 'lambda': {
      if (nameOf(itemsOf(first)[0]) !== '__msg__') return undefined;
      const entries = itemsOf(second).flatMap((clause) => {
        const [test, value] = itemsOf(clause);
        const key = quotedName(itemsOf(test)[2]);
        return key === undefined ? [] : new ListForm([key, value], clause.span, clause.role);
      });
      return list('interface', entries);
    }
    default:
      return undefined;
  }
}
