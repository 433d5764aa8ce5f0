// Hands each key, paste and mouse report to whatever it is meant for, in the order of their arrival.

import { ALL_COMMANDS } from './commands/table.ts';
import type { Key } from './dialogs/prompt.ts';
import { contains } from './geometry.ts';
import { type Slot, tabsOf } from './layout.ts';
import type { Input, MouseInput } from './terminal/input.ts';
import type { Workbench } from './workbench.ts';

/** The next key waits for this one to finish, but only so long for a program that runs on. */
const KEY_PATIENCE_MS = 400;
const WHEEL_ROWS = 3;

export class Dispatcher {
  private readonly waiting: Input[] = [];
  private isWorking = false;
  /** Where the mouse button went down. */
  private dragged: Slot | undefined;

  constructor(private readonly bench: Workbench) {}

  receive(input: Input): void {
    const { bench, waiting } = this;
    if (input.kind === 'key' && input.name === 'Ctrl-C' && bench.program.isBusy && !bench.prompt) {
      waiting.length = 0;
      void this.perform(input);
      return;
    }
    waiting.push(input);
    if (!this.isWorking) void this.work();
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (let input = this.waiting.shift(); input; input = this.waiting.shift()) {
      let timer: NodeJS.Timeout | undefined;
      const patience = new Promise((resolve) => {
        timer = setInterval(() => this.bench.program.isBusy && resolve(undefined), KEY_PATIENCE_MS);
      });
      await Promise.race([this.perform(input), patience]);
      clearInterval(timer);
    }
    this.isWorking = false;
  }

  private async perform(input: Input): Promise<void> {
    const { bench } = this;
    if (input.kind !== 'background') bench.message = undefined;
    const wasTyping = bench.prompt ?? bench.dialog ?? bench.focus === 'repl';
    await bench.attempt(() => this.route(input));
    // Text that arrives in a burst is drawn once, but a command acts on what the one before it left on the screen.
    const isInBurst = wasTyping && input.kind === 'key' && input.text !== undefined && this.waiting.length > 0;
    if (!isInBurst) await bench.refresh();
  }

  private route(input: Input): unknown {
    switch (input.kind) {
      case 'key':
        return this.press(input);
      case 'paste':
        return this.paste(input.text);
      case 'mouse':
        return this.point(input);
      case 'background':
        this.bench.theme = { ...this.bench.theme, background: input.background };
        return undefined;
    }
  }

  private press(key: Key): unknown {
    const { bench } = this;
    const modal = bench.prompt ?? bench.dialog;
    if (modal && key.name !== 'Ctrl-Z') {
      const sequel = modal.press(key);
      if (sequel) [bench.prompt, bench.dialog] = [undefined, undefined];
      return sequel?.();
    }
    const { focus } = bench;
    const commands = ALL_COMMANDS.filter(({ keys }) => keys.includes(key.name));
    const own = commands.find(({ panes }) => panes?.includes(focus));
    const general = commands.find(({ panes }) => panes === undefined);
    if (focus === 'repl' && (key.text !== undefined || !own)) {
      if (bench.panes.repl.edit(key) || !/F\d/.test(key.name)) return undefined;
    }
    return (own ?? general)?.run(bench, '');
  }

  private paste(text: string): void {
    const { bench } = this;
    const editor = (bench.prompt ?? bench.dialog)?.editor;
    if (editor) editor.insert(text.trimEnd().replaceAll('\n', ' '));
    else {
      bench.dialog = undefined;
      bench.focusOn('repl');
      bench.panes.repl.type(text);
    }
  }

  private point(mouse: MouseInput): unknown {
    const { bench } = this;
    const { action } = mouse;
    const wheel = action === 'wheel-up' ? -1 : action === 'wheel-down' ? 1 : 0;
    if (bench.prompt || bench.dialog) {
      const key = wheel === 0 ? 'Esc' : wheel < 0 ? 'Up' : 'Down';
      return action === 'press' || (wheel !== 0 && bench.dialog) ? this.press({ name: key }) : undefined;
    }
    const under = bench.slots.find(({ rect }) => contains(rect, mouse));
    if (wheel !== 0) return under && bench.panes[under.pane].scroll(wheel * WHEEL_ROWS);
    if (action === 'press') this.dragged = under;
    if (!this.dragged) return action === 'press' && this.clickTitle(mouse);
    const { pane, rect, hasBorder } = this.dragged;
    // The one-row timeline would grow under the pointer if it took the focus.
    if (hasBorder) bench.focusOn(pane);
    return bench.panes[pane].click({ x: mouse.x - rect.x, y: mouse.y - rect.y }, action === 'drag');
  }

  private clickTitle({ x, y }: MouseInput): void {
    const slot = this.bench.slots.find(({ rect, hasBorder }) => hasBorder && contains(rect, { x, y: y + 1 }));
    const tab = slot && tabsOf(slot).find((each) => x >= each.x && x < each.x + each.label.length);
    if (slot) this.bench.focusOn(tab?.id ?? slot.pane);
  }
}
