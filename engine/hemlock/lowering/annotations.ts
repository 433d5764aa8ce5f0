// Lowers type annotations to the conversions that enforce them.

import type { Form } from '../../compiler/form.ts';
import { TYPE_WORDS } from '../names.ts';
import type { Annotation } from '../syntax/tree.ts';
import { glue, type Part, quoted } from './glue.ts';

/** The type's own name, without aliases, as a quoted symbol. */
export function typeName({ text, span }: Annotation): Part {
  return quoted({ text: text === 'null' ? 'void' : (TYPE_WORDS.get(text) ?? text), span });
}

export const isVoid = ({ text }: Annotation): boolean => text === 'void' || text === 'null';

export function converted(value: Form, type: Annotation | undefined): Form {
  return type === undefined ? value : glue(type.span, conversion(value, type));
}

function conversion(value: Part, type: Annotation): Part {
  const { text, element } = type;
  if (element !== undefined) {
    return ['as-array-of', typeName(element), ['lambda', ['%item'], conversion('%item', element)], value];
  }
  if (isVoid(type)) return ['as-void', value];
  if (text === 'object' || TYPE_WORDS.has(text)) return [`as-${TYPE_WORDS.get(text) ?? text}`, value];
  return ['as-type', quoted(type), value];
}
