// The program being debugged, as the screen knows it: the session, its latest status, and what several panes share.

import { resolve } from 'node:path';
import type {
  Breakpoint,
  BreakpointSpec,
  Debugger,
  LanguageName,
  LanguageView,
  Lexicon,
  ScopeView,
  Status,
} from '../engine/debug/protocol/index.ts';
import { Errands } from './errands.ts';
import type { ProgramState } from './state/remembered.ts';
import { ColouredText } from './text/syntax.ts';

/** Steps typed ahead wait their turn, unless the program has been running for longer than this. */
const TYPE_AHEAD_MS = 1500;
/** What takes less than this is not announced, so that a quick step does not flash. */
export const NOTICEABLE_MS = 50;
export const VALUE_WIDTH = 200;
/** The most of a value's text that is shown in full, or copied. */
export const WHOLE_VALUE_WIDTH = 200_000;

export class Program {
  readonly session: Debugger;
  readonly errands: Errands;
  breakpoints: readonly Breakpoint[] = [];
  displays: readonly string[] = [];
  changedFiles: readonly string[] = [];
  /** Whether library frames and the compiler's own variables are shown. */
  showsInternals = false;
  /** Grows when the files may have been read again. */
  reading = 0;
  private revision = 0;
  private readonly texts = new Map<string, { name: string; raw: string; coloured: ColouredText; reading: number }>();
  private shared: { edition: string; scopes: Promise<ScopeView[]> } | undefined;
  private turn: Promise<unknown> = Promise.resolve();
  private busySince: number | undefined;
  private task: string | undefined;
  private pauses = 0;

  constructor(
    session: Debugger,
    public status: Status,
    private languages: readonly LanguageView[],
  ) {
    this.errands = new Errands(session);
    this.session = this.errands.foreground;
  }

  get language(): LanguageView {
    return this.languages[0];
  }

  /** By default that of the program's own language. */
  lexicon(name?: LanguageName): Lexicon {
    return (this.languages.find((each) => each.name === name) ?? this.language).lexicon;
  }

  get isRunning(): boolean {
    return this.status.state === 'running';
  }

  get isBusy(): boolean {
    return this.busySince !== undefined;
  }

  /** In milliseconds. */
  get busyFor(): number {
    return this.busySince === undefined ? 0 : performance.now() - this.busySince;
  }

  get isWaitingForInput(): boolean {
    return this.status.waitsForInput && this.isBusy;
  }

  /** What the user is waiting for, other than the program. */
  get longTask(): string | undefined {
    return this.busyFor > NOTICEABLE_MS ? this.task : undefined;
  }

  /** Differs whenever a view may differ. */
  get edition(): string {
    return `${this.status.version}.${this.revision}`;
  }

  invalidate(): void {
    this.revision++;
  }

  accept(status: Status): void {
    const isNew = status.version !== this.status.version;
    // A session that takes the place of a failed one counts its runs anew.
    if (status.runNumber !== this.status.runNumber || (isNew && status.reason === 'entry')) this.reading++;
    this.status = status;
  }

  /** Runs something that moves the program or evaluates in it, after those before it. A pause drops what waits. */
  async inTurn<T>(action: () => Promise<T>, task = 'working'): Promise<T | undefined> {
    if (this.isRunning && this.busyFor > TYPE_AHEAD_MS) {
      throw new Error('the program is running: Ctrl-C pauses it');
    }
    const { pauses } = this;
    const result = this.turn.then(async () => {
      if (pauses !== this.pauses) return undefined;
      [this.busySince, this.task] = [performance.now(), task];
      try {
        return await action();
      } finally {
        this.busySince = undefined;
      }
    });
    this.turn = result.catch(() => {});
    return result;
  }

  async travel(go: (session: Debugger) => Promise<Status>): Promise<void> {
    const status = await this.inTurn(() => go(this.session));
    if (status) this.accept(status);
  }

  /** Sets up what was remembered and what the command line asks for. Gives the errors of what could not be set. */
  async restore({ breakpoints, displays }: ProgramState, requested: readonly BreakpointSpec[]): Promise<unknown[]> {
    const failures: unknown[] = [];
    const set = (spec: BreakpointSpec) => this.session.setBreakpoint(spec).catch((error) => void failures.push(error));
    const restored = await Promise.all(breakpoints.map(set));
    for (const spec of requested) {
      const added = await set(spec);
      const isSame = (old: Breakpoint | undefined) =>
        old?.file === added?.file && old?.line === added?.line && old?.function === added?.function && !old?.watch;
      const twin = restored.find((old) => old && isSame(old));
      if (!added || !twin) continue;
      await this.session.deleteBreakpoint(added.id);
      await this.session.changeBreakpoint(twin.id, { enabled: true });
    }
    if (displays.length > 0) await this.setDisplays(displays);
    return failures;
  }

  /** Says whether the list of changed files is different now. */
  async checkFiles(): Promise<boolean> {
    const before = this.changedFiles;
    this.changedFiles = await this.session.changedFiles();
    return before.join() !== this.changedFiles.join();
  }

  /** A restart may find a trace of another language at the same path. */
  async checkLanguage(): Promise<void> {
    if (this.status.language === this.language.name) return;
    this.languages = await this.session.languages().catch(() => this.languages);
  }

  async pause(): Promise<void> {
    this.pauses++;
    await this.session.pause();
  }

  /** Pauses, and waits until nothing is under way. */
  async interrupt(): Promise<void> {
    await this.pause();
    await this.turn;
  }

  /** Learns what a command may have changed. */
  async catchUp(): Promise<void> {
    const [status, displays] = await Promise.all([this.session.status(), this.session.displays(1)]);
    this.accept(status);
    this.displays = displays.map(({ name }) => name);
    this.invalidate();
  }

  async setDisplays(displays: readonly string[]): Promise<void> {
    await this.session.setDisplays(displays);
    this.displays = displays;
    this.invalidate();
  }

  breakpointsIn(file: string): Breakpoint[] {
    const everywhere = this.breakpoints.flatMap((each) => [
      each,
      ...(each.others ?? []).map((other) => ({ ...each, ...other })),
    ]);
    return everywhere.filter((each) => each.file !== undefined && resolve(each.file) === resolve(file));
  }

  scopes(): Promise<ScopeView[]> {
    const { edition } = this;
    if (this.shared?.edition !== edition) {
      this.shared = { edition, scopes: this.session.scopes({ width: VALUE_WIDTH, hidden: this.showsInternals }) };
    }
    return this.shared.scopes;
  }

  /** The session's name for a file whose text has been fetched. */
  nameOf(file: string): string {
    return this.texts.get(file)?.name ?? file;
  }

  async text(file: string): Promise<ColouredText> {
    const { reading } = this;
    const known = this.texts.get(file);
    if (known?.reading === reading) return known.coloured;
    const { file: name, text, language } = await this.session.source(file);
    const coloured = known?.raw === text ? known.coloured : new ColouredText(text, this.lexicon(language));
    this.texts.set(file, { name, raw: text, coloured, reading });
    return coloured;
  }
}
