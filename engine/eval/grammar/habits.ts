// Mistakes that come from other languages and from word processors. Each is known by the text on both sides of the
// token where parsing stopped, and its message gives the Eval spelling.

import { leftOut } from '../topics/left-out.ts';

interface Habit {
  /** The end of the text up to the last good token. */
  readonly before?: RegExp;
  /** The start of the text from the offending token on. */
  readonly found: RegExp;
  readonly message: string;
}

const HABITS: readonly Habit[] = [
  { found: /^[“”„«»]/, message: 'curly quotes do not make a string: use straight ones, as in "text"' },
  { found: /^[‘’]/, message: `curly quotes are not Eval: write "text" for a string or 'name for a symbol` },
  { found: /^[\u00a0\u202f\u2007]/, message: 'this is a no-break space: replace it with an ordinary space' },
  { found: /^[–—−]/, message: 'this is a typographic dash: write the minus sign `-`' },
  {
    before: /\bfor\s*\([^;{}]*$/,
    found: /^;/,
    message: 'the parts of a `for` are separated by commas: `for(let i = 0, i < n, i++)`, or `while(true)` for ever',
  },
  {
    before: /\bfor\s*\(\s*(?:\w+\s+)?[\w?!]+$/,
    found: /^(?:(?:in|of)\b|:)/,
    message: 'a loop over a collection is written `for(let x in items)`',
  },
  {
    before: /\bfor\s*\(\s*\w+$/,
    found: /^\w+\s*(?:=|:|in\b|of\b)/,
    message: 'a loop variable is declared with `let`: `for(let i = 0, i < n, i++)` or `for(let x in items)`',
  },
  { before: /\bfor$/, found: /^\w/, message: 'a loop over a collection is written `for(let x in items)`' },
  { found: /^:=/, message: '`:=` is not Eval: write `define name = value`, or `name = value` to assign' },
  {
    before: /(?:^|[^\w>])(?:let|var|const|val)$/,
    found: /^[\w?!]+\s*[=;:]/,
    message: 'a variable is declared with `define name = value;`, or for one expression with `let(name = value) body`',
  },
  {
    before: /(?:^|[^\w>])(?:function|def|fn|func)$/,
    found: /^[\w?!]+\s*\(/,
    message: 'a function gets its name from `define`: `define name = function(parameters) body;`',
  },
  {
    before: /\bdefine\s+[\w?!]+$/,
    found: /^\(/,
    message: 'a function is defined with `define name = function(parameters) body;`',
  },
  {
    before: /\bdefine\s+[\w?!]+$/,
    found: /^-[a-z]/i,
    message: 'a name with a hyphen needs backticks, as in `my-name`; or use an underscore',
  },
  { before: /\bclass$/, found: /^\w/, message: 'a class is `define Name = constructor(parameters) interface(…);`' },
  { before: /\bnew$/, found: /^\w/, message: 'there is no `new`: call the constructor, as in `Point(1, 2)`' },
  { before: /\bthrow$/, found: /^[\w"]/, message: 'there is no `throw`: write `error("message")` or `raise(value)`' },
  { before: /\bnot$/, found: /^\w/, message: '`not` is written `!`' },
  { found: /^!==/, message: 'equality is `==` and `!=`; identity is `=?`' },
  { found: /^=>/, message: 'there are no arrow functions: write `function(x) body`' },
  {
    before: /\]$/,
    found: /^(?:[-+]?=|\+\+|--)/,
    message: 'an element cannot be assigned with `=`: write `a->set(i, x)` on a vector or dict',
  },
  {
    before: /->\s*[\w?!]+$/,
    found: /^(?:[-+]?=|\+\+|--)/,
    message: 'a member cannot be assigned with `=`: write `d->set("key", x)` on a dict, or give the object a method',
  },
  { found: /^(?:\*\*|[*/%&|])=/, message: 'only `+=` and `-=` exist: write it out, as in `x = x * 2`' },
  {
    found: /^\.\.\.\w/,
    message: 'a rest parameter is written `function(first ..rest)`; to spread a list, use `apply`',
  },
  { before: /,$/, found: /^\.\./, message: 'no comma goes before `..`: write `function(first ..rest)`' },
  { found: /^\.[A-Za-z_]/, message: 'members are reached with `->`, not `.`: write `object->member`' },
  { before: /\d$/, found: /^\.(?!\.)/, message: 'a number needs a digit after its point, as in `1.0`' },
  { before: /\b\d+$/, found: /^_\d/, message: 'digits are written without separators' },
  { found: /^and\b/, message: '`and` is written `&&`' },
  { found: /^or\b/, message: '`or` is written `||`' },
  { found: /^(?:elif|elsif|elseif)\b/, message: 'a further branch is written `else if(test) body`' },
  { found: /^@/, message: leftOut('tensors', '`@`') },
  { before: /\bparam$/, found: /^\w/, message: leftOut('tensors', '`param`') },
  { found: /^:-/, message: 'a rule begins with `rule`, as in `rule r(?x) :- goal;`' },
  {
    before: /(?:\brun\s*\([^;]*\)|\bfresh\s*\([^;{]*\)|\bconde\s*\{)\s*\{[^;]*$/,
    found: /^;/,
    message: 'goals are separated by commas, with no `;`',
  },
  {
    before: /\b(?:run|fresh)\s*\([^;{]*\)$/,
    found: /^\{/,
    message: 'logic variables have a `?`, as in `run(*, ?q) { goals }` and `fresh(?a, ?b) { goals }`',
  },
  { found: /^\?/, message: 'there is no `? :` operator: write `if(test) a else b`' },
  { found: /^\^/, message: 'there is no `^`: a power is `a ** b`, and exclusive or is `bit_xor(a, b)`' },
  { found: /^#\\/, message: "a character is written between single quotes, as in 'a'" },
  { found: /^#\(/, message: 'a vector is written `#[1, 2]`' },
  { found: /^#(?!\[|[tf]\b)/, message: 'a comment starts with `//`' },
  { before: /''$/, found: /^/, message: 'a string needs double quotes, as in ""' },
  {
    before: /\b(?:if|while|when|unless)$/,
    found: /^[^(]/,
    message: 'the test goes in parentheses, as in `if(x > 0) body`',
  },
  {
    before: /[\w?!]--$/,
    found: /^[\w(]/,
    message: '`--` is always a decrement: to subtract a negative number, write `a - -1`',
  },
  { before: /'[\w?!]+$/, found: /^[^'\n;]*'(?!\w)/, message: 'a string needs double quotes, as in "text"' },
  {
    before: /;$/,
    found: /^(?:else|catch|finally|until)\b/,
    message: 'remove the `;` before this word: it ends the statement',
  },
  { before: /[;{]$/, found: /^;/, message: 'there is no empty statement: remove this `;`' },
  { before: /,$/, found: /^[)\]}]/, message: 'a trailing comma is not allowed: remove the `,` before this bracket' },
  { before: /\b(?:return|yield)$/, found: /^[;}]/, message: 'a value is required here: write `nil` if there is none' },
  {
    before: /\{\s*(?:[\w?!]+|"[^"]*")$/,
    found: /^:/,
    message: 'braces make a block: a dict is written `dict(key: value)`',
  },
  { before: /\bcatch\s*\([^;]*,$/, found: /^else\b/, message: 'a `catch` has no `else` clause: write `true:`' },
  {
    before: /\(\s*define$/,
    found: /^[(\w]/,
    message: 'this looks like Scheme: name the file `.scm`, or pass `--lang scheme`',
  },
];

const WINDOW = 200;

/** Advice for the token at `start`, where the last good token ended at `previousEnd`. */
export function habitAt(text: string, previousEnd: number, start: number): string | undefined {
  const before = text.slice(Math.max(0, previousEnd - WINDOW), previousEnd);
  const found = text.slice(start, start + WINDOW);
  return HABITS.find((habit) => habit.found.test(found) && (habit.before?.test(before) ?? true))?.message;
}
