// Follows one test file's run, and turns its assertions, its errors and its end into failures with their moments.

import { resolve } from 'node:path';
import { eventAt, idleAt, type Moment } from '../../engine/history/moment.ts';
import { FAILURE_MARK, type Mark } from '../../engine/history/trace/format.ts';
import { isUncaught } from '../../engine/machine/control/control.ts';
import { activationsOf, foldStack, nameOf, spanOf } from '../../engine/machine/control/stack.ts';
import type { Machine } from '../../engine/machine/machine.ts';
import type { Observer } from '../../engine/machine/observer.ts';
import { type Assertion, listenToAssertions } from '../../engine/machine/reports/assertions.ts';
import { failureMessage, failurePlace } from '../../engine/machine/reports/report.ts';
import { describeDeadlock } from '../../engine/machine/threads/deadlock.ts';
import type { Thread } from '../../engine/machine/threads/thread.ts';
import { formatDiagnostic } from '../../engine/source/diagnostic.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import type { Source, Span } from '../../engine/source/source.ts';
import { Str } from '../../engine/values/str.ts';
import type { Value } from '../../engine/values/value.ts';
import type { Case, Failure, News, Tally } from './results.ts';

const VALUE_WIDTH = 20_000;
const NAME_WIDTH = 200;
const MOST_CALLERS = 8;

interface Sighting {
  readonly failure: Failure;
  readonly moment: Moment;
}

export class Witness implements Observer {
  readonly tally: Tally = { passed: 0, failed: 0, skipped: 0 };
  readonly cases: Case[] = [];
  readonly marks: Mark[] = [];
  readonly watchDepth = 0;
  /** By the error that each throws: the assertion, and then where that was first raised. */
  private readonly throwing = new WeakMap<object, Assertion | Sighting>();
  /** An error from a clean-up is not a second failure of its thread. */
  private readonly failedThreads = new WeakSet<Thread>();
  /** A framework reports an error that it has caught; this is where that came from. */
  private lastRaise: { readonly raised: Value; readonly span: Span | undefined; readonly tick: number } | undefined;

  constructor(
    private readonly machine: Machine,
    private readonly tell: (news: News) => void,
  ) {
    machine.observer = this;
    listenToAssertions(machine, (assertion) => this.asserted(assertion));
  }

  /** `unfinished` says why the run was stopped, if it has not ended by itself. */
  ended(unfinished: string): void {
    const { outcome, main } = this.machine.state;
    const moment = idleAt(this.machine.tick);
    if (outcome === undefined) {
      const { thread } = this.machine;
      const busy = thread.status === 'running' ? thread : main;
      const place = this.placeOf(this.machine.callSite(busy), busy);
      this.fail({ failure: { kind: 'timeout', message: unfinished, ...place }, moment });
    } else if (outcome.reason === 'deadlock') {
      this.fail({ failure: { kind: 'deadlock', message: describeDeadlock(this.machine).trimEnd() }, moment });
    } else if (outcome.status !== 0 && this.tally.failed === 0) {
      const place = this.placeOf(this.machine.callSite(), this.machine.thread);
      this.fail({ failure: { kind: 'exit', message: `it ended with status ${outcome.status}`, ...place }, moment });
    }
  }

  beforeEvent(thread: Thread): boolean {
    const { machine } = this;
    if (thread.event === 'change' || machine.isolation !== undefined) return false;
    const raised = thread.incoming as Value;
    if (raised !== this.lastRaise?.raised)
      this.lastRaise = { raised, span: failurePlace(machine, raised), tick: machine.tick };
    const sighting = this.sightingOf(raised);
    // A quiet thread's error goes to whoever awaits it.
    const isHandedOn = thread.quiet && thread.event !== 'fatal';
    if (!isUncaught(machine) || isHandedOn || this.failedThreads.has(thread)) return false;
    this.failedThreads.add(thread);
    const message = `error: ${failureMessage(machine, raised)}`;
    const failure: Failure = { kind: 'error', message, ...this.placeOf(failurePlace(machine, raised), thread) };
    this.fail(sighting ?? { failure, moment: eventAt(machine.tick) });
    return false;
  }

  loaded({ name }: Source): void {
    this.tell({ kind: 'loaded', path: resolve(name) });
  }

  watchesChange = (): boolean => false;
  watches = (): boolean => false;
  beforeInstruction = (): boolean => false;
  jumped(): void {}
  returned(): void {}
  switched(): void {}

  private asserted(assertion: Assertion): void {
    const { outcome, throws, place } = assertion;
    if (outcome !== 'fail') {
      this.lastRaise = undefined;
      this.tally[outcome === 'pass' ? 'passed' : 'skipped']++;
      if (this.cases.length < LIMITS.testCases)
        this.cases.push({ name: this.nameOf(assertion), isSkipped: outcome === 'skip' });
    } else if (throws !== undefined) this.throwing.set(throws as object, assertion);
    else {
      const cause = assertion.raised === this.lastRaise?.raised ? this.lastRaise : undefined;
      const failure = { ...this.failureOf(assertion, place), raisedAt: cause?.span && locate(cause.span).place };
      this.fail({ failure, moment: cause ? eventAt(cause.tick) : this.momentOfCall() });
      this.lastRaise = undefined;
    }
  }

  /** Of the assertion that threw this, if one did. */
  private sightingOf(raised: Value): Sighting | undefined {
    const known = this.throwing.get(raised as object);
    if (known === undefined || 'moment' in known) return known;
    const sighting = { failure: this.failureOf(known, this.machine.callSite()), moment: eventAt(this.machine.tick) };
    this.throwing.set(raised as object, sighting);
    return sighting;
  }

  /** Just before the user's call that is under way; or just after it, if the program's own code has run since it began. */
  private momentOfCall(): Moment {
    const { thread, tick } = this.machine;
    const [activation] = activationsOf(thread);
    return activation ? { tick, depth: activation[0].depth, pc: activation[0].pc } : eventAt(tick);
  }

  private failureOf(assertion: Assertion, span: Span | undefined): Failure {
    const { expected, wanted, actual, raised } = assertion;
    const language = span ? this.machine.language(span.source.language) : this.machine.languages[0];
    const show = (value: Value | undefined) => (value === undefined ? undefined : language.show(value, VALUE_WIDTH));
    const name = this.nameOf(assertion);
    return {
      kind: 'assertion',
      name,
      message: name === undefined ? 'failed' : `failed: ${name}`,
      expected: show(expected) ?? wanted,
      actual: raised === undefined ? show(actual) : `error: ${failureMessage(this.machine, raised)}`,
      ...this.placeOf(span, this.machine.thread),
    };
  }

  private nameOf({ name }: Assertion): string | undefined {
    if (name === undefined) return undefined;
    return name instanceof Str ? name.text.slice(0, NAME_WIDTH) : this.machine.languages[0].show(name, NAME_WIDTH);
  }

  private placeOf(span: Span | undefined, thread: Thread): Partial<Failure> {
    const calls = foldStack(thread, MOST_CALLERS).map((entry) =>
      'folded' in entry
        ? `… ${entry.folded.toLocaleString('en-US')} more frames`
        : `at ${nameOf(entry.activation)} (${spanOf(entry.activation[0])})`,
    );
    return { ...(span && locate(span)), callers: calls.length > 1 ? calls : undefined };
  }

  private fail({ failure, moment }: Sighting): void {
    const count = ++this.tally.failed;
    if (count > LIMITS.testFailures) return;
    this.tell({ kind: 'failure', failure });
    this.marks.push({ name: count === 1 ? FAILURE_MARK : `${FAILURE_MARK}${count}`, note: noteOf(failure), moment });
  }
}

export function locate(span: Span): Pick<Failure, 'place' | 'excerpt'> {
  const diagnostic = formatDiagnostic('', span);
  return {
    place: { file: span.source.name, ...span.source.positionAt(span.start) },
    excerpt: diagnostic.split('\n').slice(-3, -1).join('\n'),
  };
}

function noteOf({ message, expected, actual }: Failure): string {
  const cut = (text: string): string => (text.length > NAME_WIDTH ? `${text.slice(0, NAME_WIDTH)}…` : text);
  const details = [expected && `expected ${cut(expected)}`, actual && `got ${cut(actual)}`].filter(Boolean);
  return [message.split('\n')[0], details.join(', ')].filter(Boolean).join(': ');
}
