// Hands each key, paste and mouse report to whatever it is meant for, in the order of their arrival.

import { commandFor } from './commands/command.ts';
import { showMenu } from './commands/menu.ts';
import { ALL_COMMANDS } from './commands/table.ts';
import type { Key } from './dialogs/prompt.ts';
import { contains } from './geometry.ts';
import type { Border } from './layout/desk.ts';
import { type Slot, tabsOf } from './layout/panes.ts';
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
  private border: Border | undefined;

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
    const wasTyping = bench.prompt ?? bench.dialog ?? bench.desk.focus === 'repl';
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

  private async press(key: Key): Promise<unknown> {
    const { bench } = this;
    const modal = bench.prompt ?? bench.dialog;
    if (modal && key.name !== 'Ctrl-Z') {
      const sequel = await modal.press(key);
      if (sequel) [bench.prompt, bench.dialog] = [undefined, undefined];
      return sequel?.();
    }
    const { focus } = bench.desk;
    if (focus === 'repl' && bench.panes.repl.answerMenu(key)) return undefined;
    const command = commandFor(key.name, ALL_COMMANDS, focus);
    if (focus === 'repl' && (key.text !== undefined || !command?.panes)) {
      if (bench.panes.repl.edit(key) || !/F\d/.test(key.name)) return undefined;
    }
    return command?.run(bench, '');
  }

  private paste(text: string): void {
    const { bench } = this;
    const editor = (bench.prompt ?? bench.dialog)?.editor;
    if (editor) editor.insert(text.trimEnd().replaceAll('\n', ' '));
    else if (!bench.dialog) {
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
    const under = bench.desk.slots.find(({ rect }) => contains(rect, mouse));
    if (wheel !== 0) return under && bench.panes[under.pane].scroll(wheel * WHEEL_ROWS);
    if (action === 'right-press') return under && this.offerMenu(under, mouse);
    if (action === 'press') [this.dragged, this.border] = [under, bench.desk.borderAt(mouse)];
    if (action === 'drag' && this.border) return bench.desk.drag(this.border, mouse);
    if (!this.dragged) return action === 'press' && this.clickTitle(mouse);
    const { pane, rect, hasBorder } = this.dragged;
    // The one-row timeline would grow under the pointer if it took the focus.
    if (hasBorder) bench.focusOn(pane);
    return bench.panes[pane].click({ x: mouse.x - rect.x, y: mouse.y - rect.y }, action === 'drag');
  }

  private offerMenu({ pane, rect }: Slot, { x, y }: MouseInput): void {
    this.bench.focusOn(pane);
    this.bench.panes[pane].point({ x: x - rect.x, y: y - rect.y });
    showMenu(this.bench, ALL_COMMANDS);
  }

  private clickTitle({ x, y }: MouseInput): void {
    const slot = this.bench.desk.slots.find(({ rect, hasBorder }) => hasBorder && contains(rect, { x, y: y + 1 }));
    const tab = slot && tabsOf(slot).find((each) => x >= each.x && x < each.x + each.label.length);
    if (slot) this.bench.focusOn(tab?.id ?? slot.pane);
  }
}
