// The machine: it owns a program's state and drives its threads, in the stepper or in translated code. It is also
// what primitives see of the engine.

import type { Form } from '../compiler/form.ts';
import { mayReenter } from '../compiler/reentry.ts';
import { Environment, type Global } from '../compiler/scope.ts';
import { type Host, HostError, type Plain } from '../host/host.ts';
import { alarm, SILENT } from '../host/room/alarm.ts';
import { decodeSource } from '../source/decode.ts';
import { languageOfPath } from '../source/languages.ts';
import type { LanguageName, Source, Span } from '../source/source.ts';
import { Raised } from '../values/errors.ts';
import { type Value, VOID } from '../values/value.ts';
import { apply } from './apply.ts';
import { finishStack, handleEvent, raisedValueOf } from './control/control.ts';
import { framesOf, parameterValue } from './control/dynamic.ts';
import { Isolation } from './isolation.ts';
import type { Language } from './language.ts';
import { Libraries } from './libraries/libraries.ts';
import { Fatal, MemoryGuard, type Turn } from './memory.ts';
import type { Observer } from './observer.ts';
import { DEFAULT_OPTIONS, type MachineOptions } from './options.ts';
import { Glances } from './probes/glance.ts';
import { Probes } from './probes/probes.ts';
import { State } from './state.ts';
import { advance } from './stepper.ts';
import { endInDeadlock } from './threads/deadlock.ts';
import { qualified } from './threads/realm.ts';
import { Schedule } from './threads/schedule.ts';
import { Scheduler } from './threads/scheduler.ts';
import { Thread } from './threads/thread.ts';
import { TICKS } from './translate/running/fuel.ts';
import { NativeStack } from './translate/running/native-stack.ts';
import { Translations } from './translate/translations.ts';
import { Turns } from './turns.ts';

/** Why `run` returned. It is `waiting` when every thread waits, and some of them for the host. */
export type Pause = 'ended' | 'limit' | 'waiting' | 'stopped' | 'interrupted';

/** Rounds of the driver between two looks at `interrupt`. */
const PATIENCE = 256;

export class Machine {
  readonly options: MachineOptions;
  readonly state: State;
  readonly libraries: Libraries;
  readonly scheduler = new Scheduler(this);
  readonly stack: NativeStack;
  readonly translations = new Translations(this);
  readonly probes = new Probes(this);
  readonly glances = new Glances(this);
  readonly turns = new Turns(this);
  /** `state.running`, one step nearer. */
  thread: Thread;
  observer: Observer | undefined = undefined;
  isolation: Isolation | undefined = undefined;
  /** Compiles top-level forms in the machine's place, for one who runs the same program many times. */
  compiler: ((form: Form, environment: Environment) => Value) | undefined = undefined;
  memory = new MemoryGuard(this);
  tickLimit = Infinity;
  /** Of the host, by `ask`. */
  questionsAsked = 0;
  /** That of the innermost `run`. */
  interrupt = (): boolean => false;
  private patience = PATIENCE;

  /** The first language is the program's. */
  constructor(
    public host: Host,
    readonly languages: readonly Language[],
    options: Partial<MachineOptions> = {},
  ) {
    this.options = { ...DEFAULT_OPTIONS, ...options };
    this.stack = new NativeStack(this);
    this.libraries = new Libraries(this);
    this.thread = new Thread(1, false, VOID, null);
    const schedule = new Schedule(this.options.seed ?? 0, this.options.strategy);
    this.state = new State(new Environment(languages[0].name), this.thread, schedule);
    this.state.maxDepth = languages[0].maxDepth ?? this.state.maxDepth;
  }

  /** Calls of the program's own procedures, rounds of its loops, and transfers of control. */
  get tick(): number {
    return this.stack.origin - this.stack.dial[TICKS];
  }

  set tick(tick: number) {
    this.stack.dial[TICKS] = SILENT;
    this.stack.origin = tick + SILENT;
  }

  countTick(): void {
    const { stack } = this;
    if (stack.dial[TICKS] > SILENT) stack.dial[TICKS]--;
    else stack.origin++;
  }

  /** Makes translated code return to the driver within so many ticks. */
  limitFuel(ticks: number): void {
    const { stack } = this;
    const excess = stack.dial[TICKS] - SILENT - ticks;
    if (excess <= 0) return;
    stack.dial[TICKS] -= excess;
    stack.origin -= excess;
  }

  /** Makes the main thread run these top-level forms. */
  load(forms: Form[]): void {
    this.libraries.mayReenter = this.options.edition > 1 && mayReenter(forms);
    this.begin(this.builtin('scheme', '%run-forms'), [forms, this.state.environment]);
  }

  /** Makes the main thread call a procedure. After the machine has ended, it starts again with the same globals. */
  begin(procedure: Value, args: Value[]): void {
    const { state } = this;
    const main = new Thread(1, false, this.libraries.thunkOf(procedure, args), null);
    state.threads.delete(state.main);
    state.threads.add(main);
    main.status = 'running';
    state.outcome = undefined;
    state.main = main;
    state.running = main;
    this.thread = main;
  }

  /** Runs until the tick reaches `tickLimit`, or `interrupt`, which is asked every so often, says yes. */
  run(tickLimit: number, interrupt: () => boolean): Pause {
    try {
      return this.memory.oversee(this.turn, tickLimit, interrupt);
    } finally {
      if (alarm.owner === interrupt) alarm.clear();
    }
  }

  private readonly turn: Turn = (tickLimit, interrupt) => {
    const outer = this.interrupt;
    this.tickLimit = tickLimit;
    for (;;) {
      try {
        this.interrupt = interrupt;
        return this.drive();
      } catch (thrown) {
        this.stack.discard();
        this.thread.incoming = raisedValueOf(thrown);
        this.thread.event = thrown instanceof Fatal ? 'fatal' : 'error';
      } finally {
        this.interrupt = outer;
      }
    }
  };

  /** For translated code. After a yes the driver asks again, as soon as the stack is unwound. */
  isInterrupted(): boolean {
    if (!this.isOver()) return false;
    this.losePatience();
    return true;
  }

  /** Has the driver ask `interrupt` before it does anything else. */
  losePatience(): void {
    this.patience = -1;
  }

  private isOver(): boolean {
    alarm.silence(this.stack.dial);
    return this.interrupt();
  }

  private drive(): Pause {
    const { state } = this;
    while (state.outcome === undefined) {
      if (this.tick >= this.tickLimit) return 'limit';
      if (this.patience < 0) {
        this.patience = PATIENCE;
        if (this.isOver()) return 'interrupted';
      }
      const pause = this.driveThreads();
      if (pause === 'stopped') return pause;
      if (pause === 'waiting') {
        if (state.requests.size > 0) return pause;
        endInDeadlock(this);
      }
    }
    if (this.isolation === undefined) this.finish();
    return 'ended';
  }

  /** The hot part of `drive`. What is rare stays there, because V8 compiles a function again for each new path. */
  private driveThreads(): 'waiting' | 'stopped' | undefined {
    const { state } = this;
    while (
      state.outcome === undefined &&
      (this.tickLimit === Infinity || this.tick < this.tickLimit) &&
      --this.patience >= 0
    ) {
      const { thread } = this;
      if (thread.status !== 'running') {
        if (!this.scheduler.switchThreads()) return 'waiting';
      } else if (thread.event !== undefined) {
        if (this.observer?.beforeEvent(thread)) return 'stopped';
        handleEvent(this);
      } else if (thread.frame !== null) {
        if (advance(this, thread.frame)) return 'stopped';
      } else if (thread.incoming !== undefined) finishStack(this, thread.incoming);
      else apply(this, thread.thunk, []);
    }
    return undefined;
  }

  /** Lets the libraries tidy up. Whoever abandons a program before its end calls this, so that no output is lost. */
  finish(): void {
    for (const { libraries } of this.languages) for (const library of libraries) library.finish?.(this);
  }

  /** Has `action` run once the whole stack is in `thread.frame`. A primitive returns what this returns. */
  suspend(action: () => void): undefined {
    this.stack.action = action;
    return undefined;
  }

  tailCall(procedure: Value, args: readonly Value[]): undefined {
    return this.suspend(() => this.apply(procedure, args));
  }

  /** Gives the newest frame the result that it waits for. */
  deliver(value: Value): void {
    this.thread.incoming = value;
  }

  /** Calls a procedure for the result that the newest frame waits for. */
  apply(procedure: Value, args: readonly Value[]): void {
    apply(this, procedure, args.slice());
  }

  /** Tells the debugger that an object's value has just changed. A primitive returns what this returns. */
  announce(changed: object): Value | undefined {
    if (this.stack.hasFuel && !this.observer?.watchesChange(changed)) {
      this.countTick();
      return VOID;
    }
    return this.suspend(() => {
      this.thread.incoming = changed;
      this.thread.event = 'change';
    });
  }

  /** Only while the stack is in `thread.frame`, because translated code may depend on the old value. */
  setGlobal(global: Global, value: Value): void {
    this.translations.noteAssignment(global);
    global.value = value;
    global.defined = true;
  }

  builtin(library: string, name: string): Value {
    return this.libraries.builtin(library, name);
  }

  parameterValue(key: Value): Value | undefined {
    return parameterValue(this.thread.parameters, key);
  }

  ask(operation: string, ...args: Plain[]): Plain {
    this.questionsAsked++;
    this.probes.reach(operation, this.thread);
    const answer = this.host.ask(qualified(operation, this.thread), args);
    if ('error' in answer) throw new HostError(answer.error, answer.code);
    return answer.value;
  }

  language(name: LanguageName): Language {
    const language = this.languages.find((candidate) => candidate.name === name);
    if (language === undefined) throw new HostError(`a ${this.languages[0].name} program cannot load ${name} code`);
    return language;
  }

  loadSource(path: string, language: LanguageName = languageOfPath(path) ?? 'scheme'): Source {
    const source = decodeSource(this.ask('files.readAll', path) as Uint8Array, path, language);
    this.observer?.loaded(source);
    return source;
  }

  parse(source: Source): Form[] {
    return this.language(source.language).parse(source);
  }

  /** Calls a procedure to its end on a thread of its own, with no tick counted. */
  callIsolated(procedure: Value, args: Value[]): Value {
    const result = new Isolation(this, procedure, args).runBounded();
    if (result.kind === 'value') return result.value;
    throw new Raised(result.raised);
  }

  /** The innermost place in the user's own code. */
  callSite(thread: Thread = this.thread): Span | undefined {
    for (const { closure, pc } of framesOf(thread)) {
      if (!closure.code.isLibrary) return closure.code.instructions[pc].span;
    }
    return undefined;
  }
}
