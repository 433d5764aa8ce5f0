import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { scratchFolder } from '../support/folders.ts';
import { runHemlock } from './support.ts';

const BAD_IMPORTS: Record<string, [second: string, report: RegExp]> = {
  'a missing file': ['import { x } from "./absent";', /second\.hml:1:19: .*cannot import 'absent\.hml': No such file/],
  'a cycle': ['import * as m from "./second";', /Circular dependency detected: second\.hml → second\.hml/],
  'a syntax error': ['let = 1;', /second\.hml:1:5: .*expected a name/],
  'an unknown standard module': ['import * as m from "@stdlib/nope";', /there is no module '@stdlib\/nope'/],
  'a private module': ['import * as m from "@native/regex";', /there is no module '@native\/regex'/],
};

for (const [name, [second, report]] of Object.entries(BAD_IMPORTS)) {
  test(`an import that leads to ${name} is reported before anything runs`, async (t) => {
    const directory = scratchFolder(t, { 'first.hml': 'print("ran");', 'second.hml': second });
    const result = await runHemlock('import * as a from "first"; import * as b from "second";', { directory });
    t.like(result, { stdout: '', status: 1 });
    t.regex(result.stderr, report);
  });
}

test('a module runs once under any path, and runs its own defers', async (t) => {
  const directory = scratchFolder(t, { 'a.hml': 'defer print("a ends"); let n = 1; export { n as one };' });
  const program = `import { one } from "./a"; import * as a from "${directory}/a.hml"; print(one + a.one);`;
  t.like(await runHemlock(program, { directory }), { stdout: 'a ends\n2\n', stderr: '' });
});

test('a program reads its arguments and its input, and chooses its status', async (t) => {
  const program = `import { exit } from "@stdlib/env";
    print([args, read_line(), read_line(), read_line()]); eprint("bye"); exit(3);`;
  const result = await runHemlock(program, { args: ['p', 'q r'], input: 'one\r\ntwo' });
  t.like(result, { stdout: '[[p, q r], one, two, null]\n', stderr: 'bye\n', status: 3 });
});

test.serial('a signal from another process runs its handler, and an unhandled one ends the program', async (t) => {
  const program = `import { get_pid } from "@stdlib/env";
    let heard = null;
    signal(SIGHUP, fn(number) { heard = number; });
    exec("kill -HUP " + get_pid());
    while (heard == null) { }
    print(heard);
    raise(SIGTERM);`;
  t.like(await runHemlock(program), { stdout: '1\n', status: 143 });
});

test('an uncaught exception shows its place and the stack', async (t) => {
  const { stderr } = await runHemlock(
    'let o = { go: fn() { throw { code: self.n }; }, n: 4 };\nfn f() { return o.go(); }\nf();',
  );
  t.regex(
    stderr,
    /^test\.hml:1:22: .*Runtime error: \{ code: 4 \}[\s\S]*at go \(test\.hml:1:22\)\n {2}at f \(test\.hml:2:17\)/,
  );
});

test('a channel with no name is known by where it was made', async (t) => {
  t.regex((await runHemlock('channel(1).recv();')).stderr, /waits for channel made at test\.hml:1:1 \(empty\)/);
});

test('a deadlock names the channels', async (t) => {
  const { stderr, status } = await runHemlock(readFileSync('fixtures/examples/channel-deadlock.hml', 'utf8'));
  t.is(status, 1);
  t.regex(stderr, /main waits for replies .*\n.*server-1 waits for requests /);
});

const TYPES = ['i8', 'u8', 'i16', 'u16', 'i32', 'u32', 'i64'];
const cut = (type: string, n: bigint) => (type[0] === 'i' ? BigInt.asIntN : BigInt.asUintN)(Number(type.slice(1)), n);
const OPERATORS: Record<string, (x: bigint, y: bigint) => bigint> = {
  '+': (x, y) => x + y,
  '-': (x, y) => x - y,
  '*': (x, y) => x * y,
  '/': (x, y) => x / y,
  '%': (x, y) => x % y,
  '&': (x, y) => x & y,
  '^': (x, y) => x ^ y,
  '<<': (x, y) => x << (y & 63n),
  '>>': (x, y) => x >> (y & 63n),
};

test('integer operators agree with exact arithmetic cut to the higher type, in both executors', async (t) => {
  const operand = fc.tuple(fc.constantFrom(...TYPES), fc.bigInt(-(2n ** 62n), 2n ** 62n));
  const cases = fc.sample(fc.tuple(operand, fc.constantFrom(...Object.keys(OPERATORS)), operand), {
    seed: 1,
    numRuns: 600,
  });
  let program = '';
  let stdout = '';
  for (const [[left, a], operator, [right, b]] of cases) {
    const type = TYPES[Math.max(TYPES.indexOf(left), TYPES.indexOf(right))];
    const [x, y] = [cut(left, a), cut(right, b)];
    if (y === 0n) continue;
    program += `print((fn(x: ${left}, y: ${right}) { return x ${operator} y; })(${x}, ${y}));\n`;
    stdout += `${cut(type, OPERATORS[operator](cut(type, x), cut(type, y)))}\n`;
  }
  for (const warmUp of [0, Infinity]) t.like(await runHemlock(program, { warmUp }), { stdout, stderr: '' });
});
