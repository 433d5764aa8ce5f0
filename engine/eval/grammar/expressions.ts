// The core of the grammar: operators by precedence climbing, postfix chains, and the choice of an operand by its
// first token. Every program runs through these parsers many times a line, so they are written as loops.

import { LIMITS } from '../../source/limits.ts';
import { groupsToTheRight, OPERATOR_PROCEDURES, PRECEDENCE } from '../operators.ts';
import type { Node, Shape, Word } from '../syntax.ts';
import { collections } from './collections.ts';
import {
  custom,
  Fault,
  itemsUntil,
  Mismatch,
  type Parser,
  place,
  type Reply,
  required,
  stepOf,
  success,
} from './combinators.ts';
import { constructs } from './constructs.ts';
import { contextualConstructs, logicVariableIn } from './contextual.ts';
import { formatString } from './format-strings.ts';
import { bodyFollows, closerFollows, matchAt, skipBrackets, skipSpace, WORD } from './scanning.ts';
import { anyWord, KEYWORDS, literal, logicVariable, need } from './tokens.ts';

/** What the parsers of the constructs are built from. */
export interface Core {
  readonly expression: Parser<Node>;
  /** The statements of a block whose `{` has been read, with its `}`. */
  readonly blockRest: Parser<Node[]>;
  /** What follows `from` in a `receive`: it leaves a last `(…)` or `[…]` to be the body. */
  readonly producer: Parser<Node>;
}

/** Where the latest expression began. */
export interface Progress {
  offset: number;
}

const BINARY = /\|[|>]|&&|===?|=\?|!=(?!=)|<[<>]|>>=?|<=|>=|\+\+|\*\*(?!=)|[<>]|[-+*/%&|](?!=)/y;
const PREFIX = /!!|!=|&&|\|[|>]|--|===?|=\?|<[<>]|>>=?|<=|>=|\+\+|\*\*|[-+*/%&|<>!~']/y;
const ASSIGNMENT = /[+-]=|=(?![=?>])/y;
const EMPTY_LIST = /\(\s*\)/y;
const SENDS = /(?:\s*->\s*(?:[\w?!]+|`[^`\n]+`))*/y;
const CONSTANT_WORDS = new Set(['true', 'false', 'nil', 'break']);

const readWord = stepOf(anyWord);
const readLogicVariable = stepOf(logicVariable);
const readLiteral = stepOf(literal);
const readMember = stepOf(required(anyWord, 'a member name'));
const closeIndex = stepOf(need(']'));

const done = (node: Node): Reply<Node> => success(node.end, node);

/** Whether anything after the brackets at `open` could be a body. */
function bodyFollowsBrackets(text: string, open: number): boolean {
  const close = skipBrackets(text, open);
  return bodyFollows(text, close + (matchAt(SENDS, text, close) as string).length);
}

/** The parser of a top-level statement. It counts depth, so it serves one text. */
function statementParser(progress: Progress): Parser<Node> {
  let depth = 0;
  const expression = custom((text, at) => climb(text, at, 1));
  const core: Core = {
    expression,
    blockRest: custom(blockRest),
    producer: custom((text, at) => {
      const first = primary(text, at, false);
      return done(first.kind === 'values' ? first : postfixes(text, first, true));
    }),
  };
  const readArguments = stepOf(itemsUntil(expression, ')'));
  const byOpener = new Map(Object.entries({ ...constructs(core), ...collections(core) }));
  const byContextualWord = new Map(Object.entries(contextualConstructs(core)));
  const readFormatString = stepOf(formatString(expression));

  function deeper(start: number): void {
    progress.offset = start;
    if (++depth > LIMITS.nesting) {
      throw new Fault({ start, end: start }, `nested too deeply: the limit is ${LIMITS.nesting} levels`);
    }
  }

  /** Reads a statement and its `;`, which the last one before `end` may lack. */
  function statement(text: string, at: number, end: '}' | undefined): Reply<Node> {
    const rule = wheneverAt(text, skipSpace(text, at));
    const reply = rule === undefined ? climb(text, at, 1) : done(rule);
    const next = skipSpace(text, reply.index);
    if (text[next] === ';') return success(next + 1, reply.value);
    if (next === text.length || text[next] === end || rule !== undefined) return reply;
    throw new Mismatch(reply.index, '`;`');
  }

  /** A `whenever` ends at its `}`, whatever follows. */
  function wheneverAt(text: string, start: number): Node | undefined {
    if (!text.startsWith('whenever', start) || matchAt(WORD, text, start) !== 'whenever') return undefined;
    deeper(start);
    const node = contextual(text, 'whenever', start);
    depth--;
    return node;
  }

  function contextual(text: string, word: string, start: number): Node | undefined {
    const construct = byContextualWord.get(word);
    const reply = construct && stepOf(construct)(text, start + word.length);
    return reply?.status ? place(reply.value, start, reply.index) : undefined;
  }

  function blockRest(text: string, from: number): Reply<Node[]> {
    const nodes: Node[] = [];
    for (let at = from; ; ) {
      const start = skipSpace(text, at);
      if (start === text.length) throw new Mismatch(at, '`}`');
      if (text[start] === '}') return success(start + 1, nodes);
      const { value, index } = statement(text, at, '}');
      nodes.push(value);
      at = index;
    }
  }

  /** An expression whose operators all bind at least as tightly as `least`. */
  function climb(text: string, at: number, least: number): Reply<Node> {
    const outer = depth;
    deeper(skipSpace(text, at));
    let left = postfixes(text, primary(text, at), false);
    for (;;) {
      const start = skipSpace(text, left.end);
      const operator = matchAt(BINARY, text, start);
      const level = operator === undefined ? 0 : (PRECEDENCE.get(operator) as number);
      if (operator === undefined || level < least) break;
      const right = climb(text, start + operator.length, groupsToTheRight(operator) ? level : level + 1).value;
      left = { kind: 'binary', operator, left, right, start: left.start, end: right.end };
    }
    depth = outer;
    return done(left);
  }

  function postfixes(text: string, first: Node, leaveBody: boolean): Node {
    const outer = depth;
    const { start } = first;
    let node = first;
    for (;;) {
      const at = skipSpace(text, node.end);
      const char = text[at];
      if (char === '(' || char === '[') {
        if (leaveBody && !bodyFollowsBrackets(text, at)) break;
        if (char === '[') node = subscript(text, node, at + 1);
        else {
          const args = readArguments(text, at + 1);
          node = { kind: 'call', callee: node, args: args.value, start, end: args.index };
        }
      } else if (char === '-' && text[at + 1] === '>') {
        const member = readMember(text, at + 2).value;
        node = { kind: 'send', receiver: node, member, start, end: member.end };
      } else if (text[at + 1] === char && (char === '-' || (char === '+' && closerFollows(text, at + 2)))) {
        const target = node.kind === 'name' ? node : logicVariableIn(text, node);
        if (target === undefined) throw new Mismatch(node.end, 'a variable before it');
        const value: Node = { kind: 'literal', value: 1, start: at, end: at + 2 };
        node = { kind: 'assign', target, operator: char, value, start, end: at + 2 };
      } else break;
      deeper(at);
    }
    depth = outer;
    return node;
  }

  function subscript(text: string, target: Node, at: number): Node {
    const { start } = target;
    const from = text[skipSpace(text, at)] === ':' ? undefined : climb(text, at, 1).value;
    const colon = skipSpace(text, from?.end ?? at);
    if (from !== undefined && text[colon] !== ':') {
      return { kind: 'index', target, index: from, start, end: closeIndex(text, from.end).index };
    }
    const to = text[skipSpace(text, colon + 1)] === ']' ? undefined : climb(text, colon + 1, 1).value;
    return { kind: 'slice', target, from, to, start, end: closeIndex(text, to?.end ?? colon + 1).index };
  }

  /** A body follows a producer directly, so there a contextual word is just a name. */
  function primary(text: string, at: number, wordsAreSyntax = true): Node {
    const start = skipSpace(text, at);
    const plainName = matchAt(WORD, text, start);
    const opener = plainName ?? (text.startsWith('#[', start) ? '#[' : text[start]);
    const construct: Parser<Shape> | undefined = byOpener.get(opener);
    if (construct !== undefined) {
      const { value, index } = stepOf(construct)(text, start + opener.length);
      return place(value, start, index);
    }
    if (KEYWORDS.has(opener)) throw new Mismatch(at, 'an expression');
    if (plainName === 'f' && text[start + 1] === '"') {
      const { value, index } = readFormatString(text, start);
      return place(value, start, index);
    }
    if (plainName !== undefined) {
      const node = wordsAreSyntax ? contextual(text, plainName, start) : undefined;
      return node ?? nameOrAssignment(text, { name: plainName, start, end: start + plainName.length });
    }
    const marked = opener === '?' ? readLogicVariable(text, start) : undefined;
    if (marked?.status) {
      const inner = nameOrAssignment(text, marked.value);
      return { kind: 'group', inner, start, end: inner.end };
    }
    const quotedName = opener === '`' ? readWord(text, start) : undefined;
    if (quotedName?.status) return nameOrAssignment(text, quotedName.value);
    const constant = readLiteral(text, start);
    if (constant.status) return { kind: 'literal', value: constant.value, start, end: constant.index };
    return prefixed(text, at, start);
  }

  function nameOrAssignment(text: string, target: Word): Node {
    const { name, start, end } = target;
    const next = skipSpace(text, end);
    const sign = matchAt(ASSIGNMENT, text, next);
    if (sign === undefined) return { kind: 'name', name, start, end };
    const { value } = climb(text, next + sign.length, 1);
    const operator = sign === '=' ? undefined : (sign[0] as '+' | '-');
    return { kind: 'assign', target, operator, value, start, end: value.end };
  }

  /** A unary operator with its operand, or an operator used as a value. */
  function prefixed(text: string, at: number, start: number): Node {
    const operator = matchAt(PREFIX, text, start) ?? '';
    const after = start + operator.length;
    const isUnary = operator === "'" || operator === '!!' || (/^[-+!~]$/.test(operator) && !closerFollows(text, after));
    if (!isUnary) {
      if (!OPERATOR_PROCEDURES.has(operator)) throw new Mismatch(at, 'an expression');
      return { kind: 'operator', spelling: operator, start, end: after };
    }
    if (operator === "'") {
      const datum = bareDatum(text, start);
      if (datum !== undefined) return datum;
    }
    const operand = climb(text, after, Infinity).value;
    const { end } = operand;
    if (operator === "'") return { kind: 'quote', operand, start, end };
    return operator === '!!'
      ? { kind: 'constant', operand, start, end }
      : { kind: 'unary', operator, operand, start, end };
  }

  /** What can be quoted although it is no expression: `'()`, and a keyword that opens nothing. */
  function bareDatum(text: string, start: number): Node | undefined {
    const empty = matchAt(EMPTY_LIST, text, start + 1);
    if (empty !== undefined) return { kind: 'nil', start, end: start + 1 + empty.length };
    const name = matchAt(WORD, text, start + 1) ?? '';
    if (!KEYWORDS.has(name) || CONSTANT_WORDS.has(name)) return undefined;
    const end = start + 1 + name.length;
    if (!closerFollows(text, end) && matchAt(BINARY, text, skipSpace(text, end)) === undefined) return undefined;
    return { kind: 'quote', operand: { kind: 'name', name, start: start + 1, end }, start, end };
  }

  return custom((text, at) => statement(text, at, undefined));
}

/** The top-level statements, one at a time: each tree is lowered and dropped while it is still cheap to collect. */
export function* statementsOf(text: string, progress: Progress): Iterable<Node> {
  const readStatement = stepOf(statementParser(progress));
  for (let at = 0; skipSpace(text, at) < text.length; ) {
    const { value, index } = readStatement(text, at);
    yield value;
    at = index;
  }
}
