// The bottom row: a prompt, a message, the REPL's hint, or else the keys that are most useful now.

import { keyBar } from '../commands/key-bar.ts';
import type { Prompt } from '../dialogs/prompt.ts';
import type { Size } from '../geometry.ts';
import { paragraph, slice, span } from '../text/line.ts';
import type { Workbench } from '../workbench.ts';
import { Caret, Rows } from './surface.tsx';

const MOST_MESSAGE_ROWS = 4;

export function BottomBar({ bench, size }: { bench: Workbench; size: Size }) {
  const { prompt, message } = bench;
  if (prompt) return <PromptRow prompt={prompt} size={size} />;
  const hint = bench.focus === 'repl' ? bench.panes.repl.hint : undefined;
  const rows = message
    ? paragraph(message.text.slice(0, 1000), message.tone, size.width - 2)
        .slice(0, MOST_MESSAGE_ROWS)
        .map((row) => [span(' '), ...row])
    : [hint ?? keyBar(bench, size.width)];
  return (
    <Rows rect={{ x: 0, y: size.height - rows.length, width: size.width, height: rows.length }} rows={rows} depth={2} />
  );
}

function PromptRow({ prompt, size: { width, height } }: { prompt: Prompt; size: Size }) {
  const { label, editor } = prompt;
  const caret = 1 + label.length + editor.position.x;
  const left = Math.max(0, caret - width + 2);
  const row = slice([span(` ${label}`, 'accent'), span(editor.text), ...prompt.aside()], left, Infinity);
  return (
    <>
      <Rows rect={{ x: 0, y: height - 1, width, height: 1 }} rows={[row]} />
      <Caret x={caret - left} y={height - 1} />
    </>
  );
}
