// `calls`: each call of one function, with its arguments and how it ended.

import type { Code } from '../../compiler/code.ts';
import { headOf, Identifier, ListForm } from '../../compiler/form.ts';
import { Macro } from '../../compiler/scope.ts';
import { nameOf } from '../../machine/control/stack.ts';
import { Closure, Entity, type Frame, isProcedure } from '../../machine/procedures.ts';
import { nearest } from '../../source/nearest.ts';
import { Sym, type Value } from '../../values/value.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor, localsOf } from '../evaluation/variables.ts';
import type { Goal } from '../motion/goal.ts';
import { answersTo, type RowRules } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { allForms } from '../sources.ts';
import { entryOf, sitesOf } from '../stops/sites.ts';
import { raisedText } from '../views/raised.ts';
import { argumentsOf } from '../views/stack.ts';
import { type Expression, frozen, type Placed } from '../watching/expression.ts';
import { Passings } from '../watching/occurrences.ts';
import { type Ending, type OpenCall, OpenCalls } from '../watching/open-calls.ts';
import { locate, locatePart } from '../watching/places.ts';
import { isSameCode } from '../watching/sightings.ts';
import { type Candidate, findByResult } from './by-result.ts';
import type { Page, Row, RowSource } from './page.ts';
import { type Rules, rowText, rulesOf, SHOWN_WIDTH, type Shown, shownOf } from './shown.ts';

const RESULT = 'result';
const ARGUMENT_WIDTH = 40;
const MOST_ENDINGS = 3;

/** The call that the machine has just entered: `f(n = 5)`. */
export function callText({ machine, newestActivation: activation }: Run): string {
  if (activation === undefined) return '';
  return `${nameOf(activation)}(${argumentsOf(activation[0], languageFor(machine, activation), ARGUMENT_WIDTH)})`;
}

export function endingText({ machine }: Run, code: Code, ending: Ending, value: Value | undefined): string {
  if (ending === 'returned')
    return `⇒ ${machine.language(code.span.source.language).show(value as Value, SHOWN_WIDTH)}`;
  if (ending === 'raised') return `raised ${raisedText(machine, value as Value).split('\n')[0]}`;
  return ending === 'left'
    ? 'left by a continuation'
    : ending === 'stopped'
      ? 'ended with its thread'
      : 'still running';
}

interface Call extends OpenCall {
  readonly row: Row;
  readonly code: Code;
  readonly head: string;
  readonly failure: string | undefined;
  /** A continuation holds it, so its row stays open to the end of the run. */
  isHeld: boolean;
  /** Its row as it was at its first end, and how it has ended since: the first few times, and the last. */
  again?: { readonly text: string; readonly endings: string[]; count: number };
  /** What has been shown at the start, or what it takes to show it with the result. */
  readonly shown: readonly (Shown | { readonly placed: Placed; readonly values: Value[] })[];
}

class Calls implements RowSource {
  readonly noun = ['call', 'calls'] as const;
  private readonly rules: Rules;
  private readonly alias: Code | undefined;
  private hasRun = false;

  constructor(
    private readonly run: Run,
    private readonly name: string,
    rules: RowRules,
  ) {
    this.rules = rulesOf(run, rules, [RESULT], true);
    const value = this.isDefined ? undefined : this.valueNamed();
    const closure = value instanceof Entity ? value.procedure : value;
    this.alias = closure instanceof Closure && !closure.code.isLibrary ? closure.code : undefined;
  }

  async search(page: Page): Promise<void> {
    const { run, rules } = this;
    const { condition } = rules;
    if (condition?.uses(RESULT)) {
      const chosen = await findByResult(run, page, (code) => this.sitesIn(code), condition);
      await this.follow(page, undefined, chosen);
    } else await this.follow(page, condition, undefined);
    // Only now have all of a trace's files been read.
    if (!this.hasRun && !this.isDefined && this.alias === undefined) throw this.unknown();
  }

  private get isDefined(): boolean {
    return this.run.sources.definitions().some(({ name, isFunction }) => isFunction && answersTo(name, this.name));
  }

  private valueNamed(): Value | undefined {
    try {
      const { run, name } = this;
      return locate(run, name, run.activation).value ?? locatePart(run, name, run.activation).value;
    } catch {
      return undefined;
    }
  }

  private sitesIn(code: Code): number[] {
    const sites = this.alias && isSameCode(code, this.alias) ? [entryOf(code)] : sitesOf(code, { function: this.name });
    this.hasRun ||= sites.length > 0;
    return sites;
  }

  private unknown(): Error {
    const { name, run } = this;
    const value = this.valueNamed();
    if (value !== undefined && isProcedure(value))
      return new Error(`${name} has no code in the program; ask for the visits of a line that calls it`);
    if (environmentFor(run.machine, run.activation).bindings.get(Sym.of(name)) instanceof Macro)
      return new Error(`${name} is a macro; ask for the visits of a line that uses it`);
    if (namesLoop(run, name))
      return new Error(
        `${name} has had no calls, and a let that only loops has none; ask for the visits of a line in it`,
      );
    const names = run.sources
      .definitions()
      .flatMap((each) => (each.isFunction ? [each.name, each.name.replace(/^\w+->/, '')] : []));
    const near = nearest(name, names);
    return new Error(`the program has no function ${name}${near === undefined ? '' : `; did you mean ${near}?`}`);
  }

  /** Gives rows to the calls that meet the condition, or to those that have been chosen. */
  private async follow(
    page: Page,
    condition: Expression | undefined,
    chosen: readonly Candidate[] | undefined,
  ): Promise<void> {
    const { run } = this;
    const { machine } = run;
    const ended: (() => void)[] = [];
    const calls = new OpenCalls<Call>(
      machine,
      (call, ending, value) => {
        const text = endingText(run, call.code, ending, value);
        ended.push(() => this.complete(page, call, text, ending === 'returned' ? value : undefined));
        return true;
      },
      (call) => {
        call.isHeld = true;
      },
    );
    const complete = (): undefined => void ended.splice(0).map((each) => each());
    const passings = new Passings(run, (code) => this.sitesIn(code), condition);
    const byTick = chosen && new Map(chosen.map((each) => [each.tick, each]));
    passings.listener = {
      count: () => byTick?.has(machine.tick) ?? page.count(machine.tick),
      meet: (failure) => void calls.open(this.begin(page, passings, failure ?? byTick?.get(machine.tick)?.failure)),
    };
    const completing: Goal = {
      atInstruction() {
        complete();
        page.isExhausted ||= page.rows.length === chosen?.length;
        return undefined;
      },
    };
    try {
      if (chosen?.length !== 0) await page.scan([calls, passings, completing], chosen?.[0].tick);
    } finally {
      calls.finish();
      complete();
    }
  }

  private begin(page: Page, passings: Passings, failure: string | undefined): Call {
    const { run } = this;
    const frame = run.machine.thread.frame as Frame;
    const { code } = frame.closure;
    const hasOwnResult = localsOf([frame]).some(({ named }) => named.name === RESULT);
    const shown = this.rules.shown.map((each) => {
      if (hasOwnResult || !each.uses(RESULT)) return shownOf(each, passings.look(each));
      const placed = each.at(code, frame.pc);
      return {
        placed,
        values: frozen(
          placed.operands.map((operand) => frame.read(operand)),
          placed.isBoxed,
        ),
      };
    });
    const head = callText(run);
    const row = page.open(`${head} …`);
    return { tick: run.machine.tick, depth: frame.depth, row, code, head, failure, shown, isHeld: false };
  }

  private complete(page: Page, call: Call, ending: string, result: Value | undefined): void {
    const { row, shown, failure, head, again } = call;
    if (again !== undefined) {
      const { text, endings } = again;
      endings[Math.min(again.count++, MOST_ENDINGS)] = ending;
      const listed = again.count > endings.length ? endings.toSpliced(-1, 0, '…') : endings;
      row.text = `${text}; re-entered ${again.count === 1 ? 'once' : `${again.count} times`}: ${listed.join(', ')}`;
      return;
    }
    const all = shown.map((each, index) => {
      if ('text' in each) return each;
      const looked = result === undefined ? { error: 'it has no result' } : each.placed.look([...each.values, result]);
      return shownOf(this.rules.shown[index], looked);
    });
    Object.assign(row, { text: rowText(`${head} ${ending}`, all, failure), plotted: all[0]?.plotted });
    if (call.isHeld) call.again = { text: row.text, endings: [], count: 0 };
    else page.close(row);
  }
}

/** Whether a named `let` of the program's has the name. */
function namesLoop({ sources }: Run, name: string): boolean {
  const forms = allForms(sources.names.flatMap((file) => sources.formsOf(sources.get(file))));
  return [...forms].some((form) => {
    const label = form instanceof ListForm && headOf(form) === 'let' ? form.items[1] : undefined;
    return label instanceof Identifier && label.symbol.name === name;
  });
}

export const calls = (run: Run, name: string, rules: RowRules): RowSource => new Calls(run, name, rules);
