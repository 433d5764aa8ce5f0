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

test('the screen sees only the protocol and the command table', (t) => {
  t.deepEqual(between(/^tui\//, /^(app|engine)\/(?!debug\/(protocol\/|commands\/))/), []);
});

test('the command table sees only the protocol', (t) => {
  t.deepEqual(between(/^engine\/debug\/commands\//, /^engine\/(?!debug\/(protocol\/|commands\/)|source\/)/), []);
});

test('the machine and its values know no surface language, and no debugger', (t) => {
  t.deepEqual(
    between(/^engine\/(machine|compiler|values|source)\//, /^engine\/(eval|scheme|hemlock|debug|history)\//),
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
