// An editor's side of the Debug Adapter Protocol: the test-support client, connected to the built command.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { DebugClient } from '@vscode/debugadapter-testsupport';
import { EVALTUI, EXAMPLES } from '../support/command.ts';
import { scratchFolder } from '../support/folders.ts';

export const example = (name) => join(EXAMPLES, name);
export const program = (t, name, text, others = {}) => join(scratchFolder(t, { [name]: text, ...others }), name);

export class Editor extends DebugClient {
  output = { stdout: '', stderr: '', console: '', important: '' };
  /** The body of the last `stopped` event. */
  stopped;

  constructor(t) {
    super('', '', 'evaltui');
    this.defaultTimeout = 40_000;
    this.adapter = spawn(process.execPath, [EVALTUI, 'dap']);
    this.exit = once(this.adapter, 'exit');
    t.teardown(() => this.adapter.kill());
    this.connect(this.adapter.stdout, this.adapter.stdin);
    this.on('output', ({ body }) => {
      this.output[body.category] += body.output;
    });
  }

  /** Launches a program, and leaves the adapter waiting for breakpoints. */
  static async open(t, path, configuration = {}) {
    const editor = new Editor(t);
    editor.path = path;
    await Promise.all([editor.waitForEvent('initialized'), editor.launch({ program: path, ...configuration })]);
    return editor;
  }

  static async stoppedAt(t, path, breakpoint) {
    const editor = await Editor.open(t, path);
    await editor.breakAt(breakpoint);
    await editor.go('configurationDone');
    return editor;
  }

  async ask(command, args) {
    return (await this.send(command, args)).body;
  }

  async breakAt(...wanted) {
    const breakpoints = wanted.map((each) => (typeof each === 'number' ? { line: each } : each));
    return (await this.ask('setBreakpoints', { source: { path: this.path }, breakpoints })).breakpoints;
  }

  /** Sends a request that ends in a stop, and gives its reason and line. */
  async go(command, args = {}) {
    const stop = this.waitForEvent('stopped');
    await this.send(command, { threadId: this.stopped?.threadId ?? 1, ...args });
    this.stopped = (await stop).body;
    return `${this.stopped.reason} ${(await this.frames())[0]?.line}`;
  }

  /** Sends a request that lets the program end, and gives its exit status. */
  async finish(command) {
    const events = [this.waitForEvent('exited'), this.waitForEvent('terminated')];
    const [exited] = await Promise.all([...events, this.send(command, { threadId: 1 })]);
    return exited.body.exitCode;
  }

  async frames(threadId = this.stopped.threadId) {
    return (await this.ask('stackTrace', { threadId })).stackFrames;
  }

  async scope(name, frame = 0) {
    const { scopes } = await this.ask('scopes', { frameId: (await this.frames())[frame].id });
    return scopes.find((scope) => scope.name === name);
  }

  async children({ variablesReference }, page = {}) {
    return (await this.ask('variables', { variablesReference, ...page })).variables;
  }

  async child(parent, name) {
    return (await this.children(parent)).find((variable) => variable.name === name);
  }

  async values(parent, page) {
    return Object.fromEntries((await this.children(parent, page)).map(({ name, value }) => [name, value]));
  }

  async assign({ variablesReference }, name, value) {
    return (await this.ask('setVariable', { variablesReference, name, value })).value;
  }

  async print(expression, context = 'repl') {
    const frameId = (await this.frames())[0].id;
    return (await this.ask('evaluate', { expression, context, frameId })).result;
  }
}
