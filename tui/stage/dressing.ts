// What Ink is to draw around and over the panes, and where the terminal's cursor belongs.

import { keyBar } from '../commands/key-bar.ts';
import type { Dressing, Framed } from '../components/scene.ts';
import type { Dialog } from '../dialogs/dialog.ts';
import type { Prompt } from '../dialogs/prompt.ts';
import type { Point, Size } from '../geometry.ts';
import { type Slot, tabsOf } from '../layout/panes.ts';
import { clip, type Line, paragraph, slice, span } from '../text/line.ts';
import type { Workbench } from '../workbench.ts';

const WIDEST_DIALOG = 104;
const MOST_POPUP_ROWS = 10;

function titleOf(slot: Slot, isFocused: boolean): Line {
  const tabs = tabsOf(slot).map(({ id, label }) =>
    id === slot.pane ? span(label, 'strong', isFocused ? 'tab' : undefined) : span(label, 'faint'),
  );
  return clip(tabs, slot.rect.width);
}

/** A long answer scrolls, so that the caret stays in view. */
function promptRow(prompt: Prompt, width: number): { row: Line; caret: number } {
  const { label, editor } = prompt;
  const caret = 1 + label.length + editor.position.x;
  const left = Math.max(0, caret - width + 2);
  const row = slice([span(` ${label}`, 'accent'), span(editor.text), ...prompt.aside()], left, left + width + 1);
  return { row, caret: caret - left };
}

function bottomRows(bench: Workbench, width: number): Line[] {
  const { prompt, message, dialog } = bench;
  if (prompt) return [promptRow(prompt, width).row];
  if (message) return paragraph(message.text, message.tone, width - 2).map((row) => [span(' '), ...row]);
  if (dialog) return [[]];
  return [(bench.desk.focus === 'repl' && bench.panes.repl.hint) || keyBar(bench, width)];
}

function framed(dialog: Dialog, size: Size): Framed {
  const room = dialog.fillsScreen
    ? { width: size.width - 4, height: size.height - 6 }
    : { width: Math.min(size.width - 6, dialog.width ?? WIDEST_DIALOG), height: size.height - 6 };
  const rows = dialog.rows(room);
  const padding = dialog.fillsScreen ? Array.from({ length: room.height - rows.length }, () => []) : [];
  return { width: room.width, rows: [[span(dialog.title, 'accent')], ...rows, ...padding, dialog.footer()] };
}

function popupOf(bench: Workbench, size: Size): Dressing['popup'] {
  const caret = caretOf(bench);
  const menu = bench.prompt ? bench.prompt.menu : bench.desk.focus === 'repl' && bench.panes.repl.menu;
  if (!caret || !menu) return undefined;
  const [above, below] = [caret.y, size.height - caret.y - 2];
  const isBelow = above < MOST_POPUP_ROWS + 2 && below > above;
  const popup = menu.draw({
    width: Math.min(size.width - 4, WIDEST_DIALOG),
    height: Math.min((isBelow ? below : above) - 2, MOST_POPUP_ROWS),
  });
  const at = { x: Math.max(0, caret.x - menu.inserted.length - 2), y: caret.y };
  return popup.rows.length > 0 ? { ...popup, at, isBelow } : undefined;
}

export function dressingOf(bench: Workbench): Dressing {
  const { size } = bench.terminal;
  const { slots, focus } = bench.desk;
  return {
    titles: Object.fromEntries(slots.map((slot) => [slot.pane, titleOf(slot, slot.pane === focus)])),
    bottom: bottomRows(bench, size.width),
    popup: popupOf(bench, size),
    dialog: bench.dialog && framed(bench.dialog, size),
  };
}

export function caretOf({ prompt, dialog, desk, focused, terminal: { size } }: Workbench): Point | undefined {
  if (prompt) return { x: promptRow(prompt, size.width).caret, y: size.height - 1 };
  const caret = dialog ? undefined : focused.caret();
  const rect = desk.slots.find(({ pane }) => pane === desk.focus)?.rect;
  return caret && rect && { x: rect.x + caret.x, y: rect.y + caret.y };
}
