// The members of the built-in types. Each is a library procedure of the receiver, named like `%list:map`, that gives
// a property's value or the bound method.

import { HashTable } from '../values/hash-table.ts';
import { Str } from '../values/str.ts';
import { Pair, type Value } from '../values/value.ts';

export const RECEIVER_TYPES = ['list', 'vector', 'string', 'dict'] as const;

export type ReceiverType = (typeof RECEIVER_TYPES)[number];

export const DICT_PROPERTIES = ['length', 'size', 'empty?', 'keys', 'values', 'entries'];

const SEQUENCE = `length empty? first second third last rest ref slice map filter reject for_each fold any every contains
  find count index_of reverse copy unique append sort`;

export const MEMBERS: Readonly<Record<ReceiverType, readonly string[]>> = {
  list: `${SEQUENCE} to_vector delete zip fold_right reduce reduce_right flat_map filter_map flatten take drop take_right
    drop_right take_while drop_while partition span split_at join bind pure mappend`.split(/\s+/),
  vector: `${SEQUENCE} set to_list`.split(/\s+/),
  string: `length empty? upper lower trim trim_start trim_end contains starts_with ends_with index_of replace split join
    slice char_at reverse copy repeat chars to_number to_symbol map for_each fold fold_right any every count find
    find_right skip`.split(/\s+/),
  dict: `${DICT_PROPERTIES.join(' ')} get has? set delete clear merge! update to_list copy merge map filter reject
    for_each any every count find fold`.split(/\s+/),
};

export function receiverTypeOf(value: Value): ReceiverType | undefined {
  if (value === null || value instanceof Pair) return 'list';
  if (Array.isArray(value)) return 'vector';
  if (value instanceof Str) return 'string';
  return value instanceof HashTable ? 'dict' : undefined;
}

/** The library name of a member, if the type has it. */
export function accessorName(type: ReceiverType, member: string): string | undefined {
  return MEMBERS[type].includes(member) ? `%${type}:${member}` : undefined;
}
