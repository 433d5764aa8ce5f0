// How soon the language server's diagnostics reach an editor.

import { spawn } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-languageserver/node.js';
import { atMost, elapsed, evaltui, fixed, median, printTable, program, RUNS, TARGET_HEADER } from './measure.ts';

const LINES = 2000;
const EDITS = 21;

/** A function of eight lines that calls the one before it, and lines with a wrong name and with a syntax error. */
const LANGUAGES = {
  Eval: {
    name: 'large.eval',
    part: (n) => `define f${n} = function(items, limit) {
  define total = 0;
  for (let item in items) {
    if (item > limit && item % 2 == 0) total += item * ${n} else total -= 1;
  };
  define names = items->map(function(x) "item " ++ number_to_string(x));
  total + names->length + f${Math.max(0, n - 1)}([1, 2, 3], limit - 1);
};`,
    mistakes: ['  print(totl);', '  print(total +;'],
  },
  Scheme: {
    name: 'large.scm',
    part: (n) => `(define (f${n} items limit)
  (define names (map (lambda (x) (string-append "item " (number->string x))) items))
  (let loop ((rest items) (total 0))
    (cond ((null? rest)
           (+ total (length names) (f${Math.max(0, n - 1)} '(1 2 3) (- limit 1))))
          ((and (> (car rest) limit) (even? (car rest)))
           (loop (cdr rest) (+ total (* (car rest) ${n}))))
          (else (loop (cdr rest) (- total 1))))))`,
    mistakes: ['  (display itms)', '  (display (car items)'],
  },
  Hemlock: {
    name: 'large.hml',
    part: (n) => `fn f${n}(items, limit: i32) {
  let total = 0;
  for (let item in items) {
    if (item > limit && item % 2 == 0) { total += item * ${n}; } else { total -= 1; }
  }
  let names = items.map(fn(x) { return "item " + x; });
  return total + names.length + f${Math.max(0, n - 1)}([1, 2, 3], limit - 1);
}`,
    mistakes: ['  print(totl);', '  print(total +;'],
  },
};

async function session({ name, part, mistakes }) {
  const text = Array.from({ length: LINES / 8 }, (_, n) => part(n)).join('\n');
  const uri = pathToFileURL(program(name, text)).href;
  const [node, ...args] = evaltui('lsp');
  const server = spawn(node, args);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', { processId: null, rootUri: null, capabilities: {} });
  const timed = (method, params, count) =>
    elapsed(async () => {
      const { diagnostics } = await new Promise((resolve) => {
        connection.onNotification('textDocument/publishDiagnostics', resolve);
        connection.sendNotification(`textDocument/${method}`, params);
      });
      if (diagnostics.length !== count) throw new Error(`${name}: ${JSON.stringify(diagnostics.slice(0, 3))}`);
    });
  const times = [[await timed('didOpen', { textDocument: { uri, version: 0, languageId: '', text } }, 0)], [], []];
  for (let version = 1; version <= EDITS * 2; version++) {
    const lines = text.split('\n').toSpliced(LINES / 2 + 2, 0, mistakes[version % 2]);
    const change = { textDocument: { uri, version }, contentChanges: [{ text: lines.join('\n') }] };
    times[1 + (version % 2)].push(await timed('didChange', change, 1));
  }
  connection.dispose();
  server.kill();
  return times.map(median);
}

export async function editor() {
  const rows = [];
  for (const [title, language] of Object.entries(LANGUAGES)) {
    const runs = [];
    for (let run = 0; run < RUNS; run++) runs.push(await session(language));
    const [opened, misspelt, broken] = [0, 1, 2].map((index) => median(runs.map((times) => times[index])));
    rows.push(
      atMost(`diagnostics for 2,000 lines of ${title}, after an edit that misspells a name`, misspelt, 150, ' ms', 0),
      atMost('… after one that breaks the syntax', broken, 150, ' ms', 0),
      ['… on opening, in a new server', `${fixed(opened, 0)} ms`],
    );
  }
  printTable('The language server', TARGET_HEADER, rows);
}
