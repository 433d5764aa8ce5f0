// Eval's operators: how tightly each binds, and the Scheme procedure that it stands for.

/** Loosest first. */
const LEVELS = ['|>', '>>=', '||', '&&', '|', '&', '== =? != ===', '< > <= >=', '<< >>', '+ - ++ <>', '* / %', '**'];

export const groupsToTheRight = (operator: string): boolean => operator === '**' || operator === '>>=';

export const PRECEDENCE: ReadonlyMap<string, number> = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level + 1] as const)),
);

/** The operators that are also values. */
export const OPERATOR_PROCEDURES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    '+': '+',
    '-': '-',
    '*': '*',
    '/': '/',
    '%': 'modulo',
    '**': 'expt',
    '==': 'equal?',
    '=?': 'eq?',
    '<': '<',
    '>': '>',
    '<=': '<=',
    '>=': '>=',
    '&': 'bitwise-and',
    '|': 'bitwise-ior',
    '~': 'bitwise-not',
    '!': 'not',
    '<<': 'arithmetic-shift',
    '>>': 'shift-right',
    '++': 'string-append',
    '<>': 'mappend',
  }),
);
