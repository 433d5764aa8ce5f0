import { setTimeout as delay } from 'node:timers/promises';
import test from 'ava';
import { InputDecoder } from '../../tui/terminal/input.ts';

function decode(...pieces) {
  const names = [];
  const decoder = new InputDecoder((input) => names.push(input.name ?? `${input.action} ${input.x},${input.y}`));
  for (const piece of pieces) decoder.feed(piece);
  return names;
}

// biome-ignore format: a table
const KNOWN = {
  '[[A': 'F1', '[[B': 'F2', '[[C': 'F3', '[[D': 'F4', '[[E': 'F5', O2R: 'Shift-F3', 'O1;5P': 'Ctrl-F1', OM: 'Enter',
  '[23$': 'Shift-F11', '[15^': 'Ctrl-F5', '[3@': 'Ctrl-Shift-Delete', '[a': 'Shift-Up', Od: 'Ctrl-Left',
  '[1;2R': 'Shift-F3', '[M *%': 'press 9,4',
};
// biome-ignore format: a table
const UNKNOWN = [
  '[[Z', '[99~', '[99$', '[97;5u', '[97:65;2u', '[>0;276;0c', '[?2004;1$y', '[12;40R', '[I', '[2 q', '[=1c', 'Oq',
  ']10;rgb:0/0/0\x07', ']52;c;cQ==\x1b\\', 'P>|XTerm(388)\x1b\\', '_Gi=1;OK\x1b\\', '[M#*%',
];

test('a sequence is one key or nothing, wherever it is cut in two', (t) => {
  for (const sequence of [...Object.keys(KNOWN), ...UNKNOWN]) {
    const sent = `\x1b${sequence}c`;
    const expected = sequence in KNOWN ? [KNOWN[sequence], 'c'] : ['c'];
    for (let cut = 0; cut < sent.length; cut++)
      t.deepEqual(decode(sent.slice(0, cut), sent.slice(cut)), expected, sent);
  }
});

test('a sequence that never ends types nothing', async (t) => {
  t.deepEqual(decode('\x1b[1;\x1b[A'), ['Up']);
  const names = decode('\x1b[15;');
  await delay(700);
  t.deepEqual(names, []);
});

test('Esc and a quick next key are two keys', (t) => {
  t.deepEqual(decode('\x1bPc\x1bX'), ['Esc', 'P', 'c', 'Esc', 'X']);
});
