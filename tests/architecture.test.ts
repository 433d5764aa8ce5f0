import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const FILES = ['app', 'engine', 'tui'].flatMap((folder) =>
  readdirSync(join(ROOT, folder), { recursive: true })
    .filter((path) => /\.tsx?$/.test(path))
    .map((path) => join(folder, path)),
);

/** A dynamic import is `lazy`; one of types alone does not exist at run time. */
const IMPORTS = FILES.flatMap((from) =>
  [
    ...readFileSync(join(ROOT, from), 'utf8').matchAll(
      /^(?:import|export) (type )?[^;=]*?'([^']+)';$|import\('([^']+)'\)/gm,
    ),
  ].map(([, type, eager, lazy]) => {
    const path = eager ?? lazy;
    return {
      from,
      to: path.startsWith('.') ? join(dirname(from), path) : path,
      isType: type !== undefined,
      lazy: lazy !== undefined,
    };
  }),
);

const between = (from, to, keep = () => true) =>
  IMPORTS.filter((each) => from.test(each.from) && to.test(each.to) && keep(each)).map(
    (each) => `${each.from} -> ${each.to}`,
  );

test('the engine knows no presentation', (t) => {
  t.true(IMPORTS.length > FILES.length);
  t.deepEqual(between(/^engine\//, /^(app\/|tui\/|ink|react)/), []);
});

test('the screen sees only the protocol, the command table and the platform', (t) => {
  t.deepEqual(between(/^tui\//, /^(app|engine)\/(?!debug\/(protocol\/|commands\/)|host\/platform)/), []);
});

test('only the platform module asks which system this is', (t) => {
  const asks = (file) => /process\.platform|['"]\/(bin|proc)\//.test(readFileSync(join(ROOT, file), 'utf8'));
  t.deepEqual(FILES.filter(asks), ['engine/host/platform.ts']);
});

test('the command table sees only the protocol', (t) => {
  t.deepEqual(between(/^engine\/debug\/commands\//, /^engine\/(?!debug\/(protocol\/|commands\/)|source\/)/), []);
});

/** A folder of the engine imports only those before it. Those in one row do not import each other. */
const LAYERS = [
  ['source'],
  ['values'],
  ['host'],
  ['compiler'],
  ['machine'],
  ['serial'],
  ['scheme'],
  ['eval', 'hemlock'],
  ['languages'],
  ['analysis'],
  ['history'],
  ['debug'],
];
const folderOf = (path) => /^engine\/([^/]+)/.exec(path)?.[1];
const layerOf = (path) => LAYERS.findIndex((row) => row.includes(folderOf(path)));

test('imports go one way, those of types too', (t) => {
  t.deepEqual(
    FILES.filter((file) => folderOf(file) && layerOf(file) < 0),
    [],
  );
  const isUpward = ({ from, to }) => folderOf(from) !== folderOf(to) && layerOf(to) >= layerOf(from);
  t.deepEqual(between(/^engine\//, /^engine\//, isUpward), []);
});

test('neither history nor the debugger imports a language', (t) => {
  t.deepEqual(between(/^engine\/(history|debug)\//, /^engine\/(eval|scheme|hemlock)\//), []);
});

test('no folder has more than 16 files', (t) => {
  const crowded = (folder) => {
    const entries = readdirSync(join(ROOT, folder), { withFileTypes: true }).filter(
      ({ name }) => name !== 'node_modules',
    );
    const inner = entries.filter((entry) => entry.isDirectory());
    return [
      ...(entries.length - inner.length > 16 ? [folder] : []),
      ...inner.flatMap(({ name }) => crowded(join(folder, name))),
    ];
  };
  t.deepEqual(['app', 'engine', 'tui', 'tests'].flatMap(crowded), []);
});

test('the tests mirror the tree', (t) => {
  const known = [...LAYERS.flat(), 'app', 'tui', 'docs', 'bench', 'support', 'architecture.test.ts'];
  t.deepEqual(
    readdirSync(join(ROOT, 'tests')).filter((name) => !known.includes(name)),
    [],
  );
});

test('only a Hemlock program loads Hemlock', (t) => {
  t.deepEqual(
    between(/^(?!engine\/hemlock\/)/, /^engine\/hemlock\//, ({ lazy }) => !lazy),
    [],
  );
});

test('programs reach the world only through the host', (t) => {
  const doors = /^node:(fs|net|dgram|dns|child_process|worker_threads)/;
  const inside = /^engine\/(eval|scheme|hemlock|values|serial|compiler|machine(?!\/libraries\/library-files))\//;
  t.deepEqual(
    between(inside, doors, ({ isType }) => !isType),
    [],
  );
});

test('no modules import each other in a circle', (t) => {
  const done = new Set();
  const cycles = [];
  const visit = (file, path) => {
    if (path.includes(file)) cycles.push([...path.slice(path.indexOf(file)), file].join(' -> '));
    if (path.includes(file) || done.has(file)) return;
    for (const { from, to, isType, lazy } of IMPORTS) if (from === file && !isType && !lazy) visit(to, [...path, file]);
    done.add(file);
  };
  for (const file of FILES) visit(file, []);
  t.deepEqual(cycles, []);
});
