import { readFileSync } from 'node:fs';
import test from 'ava';
import fc from 'fast-check';
import { EXAMPLES, evaltui } from '../../support/command.ts';
import { scratchFolder } from '../../support/folders.ts';
import { mutationsOf } from '../../support/mutations.ts';
import { languageClient } from './language-client.ts';

const SHOP = `include("prices.eval");
// What a basket costs.
define total = function(basket, rate) {
  define early = function() late(rate);
  print("🙂", basket->length);
  define late = function(rate) rate * 2;
  price(basket) + early();
};
define Till = constructor(float) interface(open: function() total([], float), cash: float);
Till(1)->open();
`;
const FILES = {
  'shop.eval': SHOP,
  'prices.eval': 'define price = function(item) 1;\n',
  'other.eval': 'define price = 2;',
};

async function shop(t) {
  const editor = await languageClient(t, FILES);
  t.deepEqual(await editor.type('shop.eval'), []);
  return editor;
}

const labels = ({ items }) => items.map(({ label }) => label);

test('diagnostics follow the typing, in UTF-16 columns and with any line ending', async (t) => {
  const editor = await shop(t);
  const [found, ...others] = await editor.type(
    'shop.eval',
    SHOP.replace('basket->', 'baskte->').replaceAll('\n', '\r\n'),
  );
  t.deepEqual(others, []);
  t.like(found, {
    message: 'undefined variable: baskte (did you mean basket?)',
    range: { start: { line: 4, character: 14 } },
  });
  const [fix] = await editor.ask('codeAction', 'bas‸kte');
  t.is(editor.applied(fix.edit)['shop.eval'], SHOP.replaceAll('\n', '\r\n'));
  t.deepEqual(await editor.type('shop.eval', SHOP), []);
});

test('an unsaved change reaches the files that include it', async (t) => {
  const editor = await shop(t);
  const later = editor.diagnostics('shop.eval');
  await editor.type('prices.eval', 'define price = function(item, count) 1;');
  t.like(await later, [{ message: 'price takes 2 arguments, but is given 1' }]);
});

test('hover has signatures, comments and the compiled Scheme', async (t) => {
  const editor = await shop(t);
  const hover = async (place) => (await editor.ask('hover', place))?.contents.value;
  t.regex(
    await hover('() to‸tal(['),
    /total\(basket, rate\)\n```\n\nWhat a basket costs\.\n\nfunction, line 3\n\n```scheme\n\(define total/,
  );
  t.is(await hover('rate ‸* 2'), '```scheme\n(* rate 2)\n```');
  t.regex(await hover('pr‸int'), /print\(.*\)\n```\n\nbuilt-in/);
  t.regex(await hover('->‸open'), /^```eval\n.*open: .*\n```\n\nline 9\n\n```scheme/);
  t.is(await hover('// Wh‸at'), undefined);
});

test('definitions and references follow scope and files', async (t) => {
  const editor = await shop(t);
  const places = async (method, place) =>
    editor.places(await editor.ask(method, place, { context: { includeDeclaration: true } }));
  t.deepEqual(await places('definition', '‸price(basket'), ['prices.eval:1:8']);
  t.deepEqual(await places('definition', '‸late(rate)'), ['shop.eval:6:10']);
  t.deepEqual(await places('definition', '->‸open'), ['shop.eval:9:44']);
  t.deepEqual(await places('references', 'late(‸rate)'), ['shop.eval:3:33', 'shop.eval:4:34']);
  await editor.type('prices.eval');
  t.deepEqual(await places('references', '‸price'), ['prices.eval:1:8', 'shop.eval:7:3']);
});

test('symbols nest as they are written', async (t) => {
  const editor = await shop(t);
  const outline = (symbols) =>
    symbols.map(({ name, children }) => (children.length ? [name, ...outline(children)] : name));
  t.deepEqual(outline(await editor.ask('documentSymbol')), [
    ['total', 'early', 'late'],
    ['Till', 'open'],
  ]);
  const found = await editor.connection.sendRequest('workspace/symbol', { query: 'PRI' });
  t.deepEqual(editor.places(found.map(({ location }) => location)).sort(), ['other.eval:1:8', 'prices.eval:1:8']);
});

test('all of it goes on working while the file does not parse', async (t) => {
  const editor = await shop(t);
  const typed = (line) => editor.type('shop.eval', SHOP.replace('  price(basket) + early();', line));
  t.is((await typed('  total(price(1), ba')).length, 1);
  t.deepEqual(labels(await editor.ask('completion', ', ba‸\n')).slice(0, 1), ['basket']);
  t.deepEqual(editor.places(await editor.ask('definition', '‸price(1)')), ['prices.eval:1:8']);
  t.like(await editor.ask('signatureHelp', '(1), ‸ba'), {
    signatures: [{ label: 'total(basket, rate)' }],
    activeParameter: 1,
  });
  await typed('  Till(1)->ca');
  t.deepEqual(labels(await editor.ask('completion', '->ca‸')), ['cash']);
  await typed('  string_len +');
  t.deepEqual(labels(await editor.ask('completion', 'string_len‸')), ['string_length']);
  await editor.type('shop.eval', 'define half = function(number) {\n  print(nu\n');
  t.true(labels(await editor.ask('completion', '(nu‸\n')).includes('number'));
  t.like(await editor.ask('documentSymbol'), [{ name: 'half' }]);
});

// biome-ignore format: a table
const RENAMES = [
  ['a local, and not what it shadows', { 'a.eval': 'define x = 1; function(x) x + `x`; x;' }, '(‸x)', { 'a.eval': 'define x = 1; function(neo) neo + `neo`; x;' }],
  ['through macros', { 'a.scm': "(define x 1)\n(define-syntax m (syntax-rules () ((_ y) (+ x y))))\n(define-syntax n (syntax-rules () ((_ x) x)))\n(n x) 'x" }, '‸x 1',
    { 'a.scm': "(define neo 1)\n(define-syntax m (syntax-rules () ((_ y) (+ neo y))))\n(define-syntax n (syntax-rules () ((_ x) x)))\n(n neo) 'x" }],
  ["a library's export", { 'l.sld': '(define-library (l) (export f) (begin (define (f) 1)))', 'a.scm': '(import (only (l) f)) (f)', 'b.scm': '(import (prefix (l) l:) (rename (l) (f off))) (l:f) (off)' }, '(‸f) 1',
    { 'l.sld': '(define-library (l) (export neo) (begin (define (neo) 1)))', 'a.scm': '(import (only (l) neo)) (neo)', 'b.scm': '(import (prefix (l) l:) (rename (l) (neo off))) (l:neo) (off)' }],
  ["a module's export", { 'a.hml': 'import { f } from "./m"; f(1);', 'm.hml': 'export fn f(x: i32) { return x; }', 'b.hml': 'import { f as g } from "./m"; import * as m from "./m"; g(m.f(1));' }, '‸f(1)',
    { 'a.hml': 'import { neo } from "./m"; neo(1);', 'm.hml': 'export fn neo(x: i32) { return x; }', 'b.hml': 'import { neo as g } from "./m"; import * as m from "./m"; g(m.neo(1));' }],
  ['a typed parameter', { 'a.hml': 'fn f(x: i32, y?: 1) { x += y; return x; }' }, '(‸x', { 'a.hml': 'fn f(neo: i32, y?: 1) { neo += y; return neo; }' }],
  ['not into a capture', { 'a.eval': 'define x = 1; function(neo) x + neo;' }, '‸x =', /would change what some name means/],
  ['not a built-in', { 'a.eval': 'print(1);' }, '‸print', /built in/],
  ['not a field', { 'a.eval': 'record P(x); P(1)->x;' }, '(‸x)', /member/],
  ['not what breaks a use', { 'a.eval': 'record P(x); P?(P(1));' }, '‸P(x)', /would cause "undefined variable: P\?/],
  ['not past a syntax error', { 'a.eval': 'define x = 1;\nx +;' }, '‸x =', /syntax error at .*a.eval:2:4/],
];

for (const [title, files, place, expected] of RENAMES) {
  test(`rename: ${title}`, async (t) => {
    const editor = await languageClient(t, files);
    await editor.type(Object.keys(files)[0]);
    const asked = editor.ask('rename', place, { newName: 'neo' });
    if (expected instanceof RegExp) await t.throwsAsync(asked, { message: expected });
    else t.deepEqual(editor.applied(await asked), expected);
  });
}

const METHODS =
  'hover completion signatureHelp definition references documentHighlight prepareRename rename documentSymbol codeAction'.split(
    ' ',
  );
const INTERNAL_ERROR = -32603;
const RUNS = { seed: 19, numRuns: Number(process.env.FUZZ_RUNS ?? 25) };

const answers = (t, asked, context) =>
  asked.then(
    () => t.pass(),
    ({ code, message }) => t.not(code, INTERNAL_ERROR, `${message}\n${context}`),
  );

for (const name of ['bank.eval', 'channel-deadlock.hml', '../conformance/scheme/macros.scm']) {
  test(`every request is answered anywhere in a mutated ${name}`, async (t) => {
    const editor = await languageClient(t);
    const file = name.replace(/.*\//, '');
    const law = fc.asyncProperty(
      mutationsOf([readFileSync(`${EXAMPLES}/${name}`, 'utf8')]),
      fc.nat(40),
      fc.nat(30),
      async (text, line, character) => {
        await editor.type(file, text);
        const position = { line, character };
        for (const method of METHODS)
          await answers(
            t,
            editor.ask(method, '‸', { position, newName: 'neo' }),
            `${method} ${line}:${character}\n${text}`,
          );
      },
    );
    await fc.assert(law, RUNS);
    t.deepEqual(editor.log, []);
  });
}

test('mutated messages get an error of the protocol, and the server goes on', async (t) => {
  const editor = await shop(t);
  const part = (sound) => fc.oneof(fc.constant(sound), fc.jsonValue({ maxDepth: 1 }));
  const position = part({ line: 2, character: 8 });
  const document = fc.oneof(
    fc.jsonValue({ maxDepth: 1 }),
    fc.record({ uri: part(editor.uriOf('fuzz.eval')), text: part('x'), version: part(1) }),
  );
  const params = fc.record(
    { textDocument: document, position, range: position, newName: part('y'), contentChanges: part([{ text: 'y' }]) },
    { requiredKeys: [] },
  );
  const law = fc.asyncProperty(
    params,
    fc.constantFrom(...METHODS),
    fc.constantFrom('didOpen', 'didChange', 'didSave', 'didClose'),
    fc.json(),
    fc.nat(),
    async (sent, method, notice, json, cut) => {
      const body = json.slice(0, 1 + (cut % (json.length * 2)));
      await editor.connection.sendNotification(`textDocument/${notice}`, sent);
      editor.toServer.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`);
      await answers(t, editor.connection.sendRequest(`textDocument/${method}`, sent), JSON.stringify(sent));
    },
  );
  await fc.assert(law, { ...RUNS, numRuns: RUNS.numRuns * 8 });
  t.deepEqual(await editor.type('shop.eval'), []);
  t.notRegex(editor.log.join('\n'), /Cannot read|is not iterable/);
});

test('the built command speaks the protocol, and ends as it says', async (t) => {
  const textDocument = {
    uri: 'untitled:Untitled-1',
    languageId: 'hemlock',
    version: 1,
    text: `fn f() { return ${'('.repeat(1500)}1${')'.repeat(1500)}; }`,
  };
  const messages = [
    { id: 0, method: 'textDocument/hover', params: {} },
    { id: 1, method: 'initialize', params: { processId: null, rootUri: null, capabilities: {} } },
    { method: 'textDocument/didOpen', params: { textDocument } },
    { id: 2, method: 'textDocument/hover', params: { textDocument, position: { line: 0, character: 3 } } },
    { id: 3, method: 'shutdown' },
    { method: 'exit' },
  ].map((message) => JSON.stringify({ jsonrpc: '2.0', ...message }));
  const input = messages.map((body) => `Content-Length: ${body.length}\r\n\r\n${body}`).join('');
  const { stdout, stderr, status } = await evaltui(['lsp', '--stdio'], { input });
  const replies = stdout
    .split(/Content-Length: \d+\r\n\r\n/)
    .slice(1)
    .map((body) => JSON.parse(body));
  t.like(replies[0], { id: 0, error: { code: -32002 } });
  t.regex(replies.find(({ id }) => id === 2).result.contents.value, /\(define f/);
  t.deepEqual([stderr, status], ['', 0]);
});

test('check prints a finding a line, or JSON, and its status tells', async (t) => {
  const cwd = scratchFolder(t, { 'a.eval': 'include("b.eval");\nprnt(1);', 'b.eval': 'car();', 'c.scm': '(exit 3)' });
  const text =
    'a.eval:2:1: undefined variable: prnt (did you mean print?)\nb.eval:1:1: car takes 1 argument, but is given 0\n';
  t.deepEqual(await evaltui(['check', '.'], { cwd }), { stdout: text, stderr: '', status: 1 });
  t.deepEqual(await evaltui(['check', 'c.scm'], { cwd }), { stdout: '', stderr: '', status: 0 });
  const { stdout, stderr, status } = await evaltui(['check', '--json', 'absent.eval', 'b.eval/c', 'b.eval'], { cwd });
  t.like(JSON.parse(stdout), [{ file: 'b.eval', line: 1, column: 1, endLine: 1, endColumn: 6, kind: 'arguments' }]);
  t.regex(stderr, /cannot read absent.eval.*cannot read b.eval\/c: Not a directory/s);
  t.is(status, 2);
});
