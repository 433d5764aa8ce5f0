// The goal that stops a run for breakpoints, watches and errors.

import { type Code, type Instruction, Op } from '../../compiler/code.ts';
import { Global } from '../../compiler/scope.ts';
import { isUncaught } from '../../machine/control/control.ts';
import { type Activation, activationsOf } from '../../machine/control/stack.ts';
import type { Frame } from '../../machine/procedures.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import type { Thread } from '../../machine/threads/thread.ts';
import { SourceError } from '../../source/source-error.ts';
import { isEqv } from '../../values/equality.ts';
import { Str } from '../../values/str.ts';
import type { Cell, Value } from '../../values/value.ts';
import { Entry, languageFor } from '../evaluation/entry.ts';
import type { Goal, Halt } from '../motion/goal.ts';
import type { CatchMode } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { signalOf } from '../views/signals.ts';
import type { ActiveBreakpoint, BreakpointTable, Watched } from './breakpoints.ts';
import { sitesOf } from './sites.ts';
import { holderOf, stores, targetOf } from './watches.ts';

const SHOWN_WIDTH = 60;
const LOGGED_WIDTH = 2000;

type Looked = { readonly value: Value } | { readonly error: string };

export class Stops implements Goal {
  private revision = -1;
  private active: ActiveBreakpoint[] = [];
  private sites = new WeakMap<Code, Map<number, ActiveBreakpoint[]>>();
  private readonly entries = new WeakMap<Instruction, Map<string, Entry>>();
  /** What the watched variable held just before the store that is running. */
  private old: Value | undefined;

  constructor(
    private readonly run: Run,
    private readonly table: BreakpointTable | undefined,
    private readonly catchMode: CatchMode,
    private readonly backward: boolean,
  ) {}

  get watchesChanges(): boolean {
    return this.breakpoints.some(({ spec }) => spec.watch !== undefined);
  }

  watches(code: Code): boolean {
    return this.sitesIn(code).size > 0;
  }

  startsAt(frame: Frame, instruction: Instruction): void {
    if (this.watchesChanges) this.old = holderOf(frame, instruction)?.value;
  }

  atInstruction(frame: Frame, instruction: Instruction): Halt | undefined {
    let halt: Halt | undefined;
    for (const breakpoint of this.sitesIn(frame.closure.code).get(frame.pc) ?? []) {
      const own =
        breakpoint.spec.watch === undefined ? this.hit(breakpoint) : this.atStore(breakpoint, frame, instruction);
      halt ??= own;
    }
    return halt;
  }

  atEvent(thread: Thread): Halt | undefined {
    const { machine } = this.run;
    const value = thread.incoming as Value;
    if (thread.event === 'change') return this.atChange(value);
    const uncaught = isUncaught(machine);
    if (this.catchMode === 'none' || (this.catchMode === 'uncaught' && !uncaught)) return undefined;
    return { reason: 'error', message: `${uncaught ? 'error' : 'caught error'}: ${failureMessage(machine, value)}` };
  }

  private get breakpoints(): ActiveBreakpoint[] {
    const { table, backward } = this;
    if (table !== undefined && table.revision !== this.revision) {
      this.revision = table.revision;
      this.active = table.all.filter(({ spec, stale }) => spec.enabled !== false && !stale && !(backward && spec.log));
      this.sites = new WeakMap();
    }
    return this.active;
  }

  private sitesIn(code: Code): Map<number, ActiveBreakpoint[]> {
    const { breakpoints } = this;
    const known = this.sites.get(code);
    if (known !== undefined) return known;
    const sites = new Map<number, ActiveBreakpoint[]>();
    for (const breakpoint of breakpoints) {
      const { watch } = breakpoint.spec;
      const pcs =
        watch === undefined
          ? sitesOf(code, breakpoint.spec)
          : code.instructions.flatMap((instruction, pc) => (stores(code, instruction, watch) ? [pc, pc + 1] : []));
      for (const pc of pcs) sites.set(pc, [...(sites.get(pc) ?? []), breakpoint]);
    }
    this.sites.set(code, sites);
    return sites;
  }

  private atStore(breakpoint: ActiveBreakpoint, frame: Frame, instruction: Instruction): Halt | undefined {
    const isAfter = instruction.op === Op.Stored;
    const holder = holderOf(frame, isAfter ? frame.closure.code.instructions[frame.pc - 1] : instruction);
    if (holder === undefined || !this.isWatched(holder, breakpoint.watched)) return undefined;
    const { old } = this;
    this.old = holder.value;
    if (!isAfter || holder.value === undefined || (old !== undefined && isEqv(old, holder.value))) return undefined;
    // The name of a signal is watched for the signal's changes, and its definition is none.
    if (old === undefined && signalOf(this.run.machine, holder.value) !== undefined) return undefined;
    const was = old === undefined ? '' : `, was ${this.show(old)}`;
    return this.hit(breakpoint, `${breakpoint.spec.watch} = ${this.show(holder.value)}${was}`);
  }

  private isWatched(holder: Cell | Global, target: Watched | undefined): boolean {
    if (target?.local === undefined) return holder instanceof Global || target?.holder === undefined;
    if (holder instanceof Global) return false;
    return holder === target.holder || this.run.execution.replays !== target.replays;
  }

  private atChange(changed: Value): Halt | undefined {
    for (const breakpoint of this.breakpoints) {
      const { spec, watched } = breakpoint;
      if (spec.watch === undefined) continue;
      const node = signalOf(
        this.run.machine,
        watched?.local ? watched.value : targetOf(this.run.machine, undefined, spec.watch).value,
      );
      const present = changed as NonNullable<typeof node>;
      if (node?.id !== present.id) continue;
      const halt = this.hit(breakpoint, `${spec.watch} = ${this.show(present.value as Value)}`);
      if (halt !== undefined) return halt;
    }
    return undefined;
  }

  /** `change` describes what a watch has seen. */
  private hit({ id, spec, hits }: ActiveBreakpoint, change?: string): Halt | undefined {
    const { machine, execution } = this.run;
    const { moment } = execution;
    const reason = change === undefined ? 'breakpoint' : 'watch';
    if (spec.condition !== undefined) {
      const looked = this.look(spec.condition);
      if ('error' in looked)
        return { reason, breakpoint: id, message: `${reason} ${id}: its condition failed: ${looked.error}` };
      if (!(languageFor(machine, this.activation).isTrue?.(looked.value) ?? looked.value !== false)) return undefined;
    }
    const isNew = hits.add(moment);
    const count = hits.countAt(moment);
    if (count < (spec.hits ?? 0)) return undefined;
    if (spec.log !== undefined) {
      this.run.log(`${spec.log.replace(/\{([^{}]+)\}/g, (_, text: string) => this.logged(text))}\n`, isNew);
      return undefined;
    }
    const detail = change === undefined ? (this.backward ? '' : `, hit ${count}`) : `: ${change}`;
    return { reason, breakpoint: id, message: `${reason} ${id}${detail}` };
  }

  private get activation(): Activation | undefined {
    const [newest] = activationsOf(this.run.machine.thread);
    return newest;
  }

  private logged(text: string): string {
    const looked = this.look(text);
    if ('error' in looked) return `<${looked.error}>`;
    return looked.value instanceof Str ? looked.value.head(LOGGED_WIDTH) : this.show(looked.value, LOGGED_WIDTH);
  }

  private look(text: string): Looked {
    const { machine, evaluator } = this.run;
    const { activation } = this;
    const instruction = activation?.[0].closure.code.instructions[activation[0].pc];
    const compiled = (instruction && this.entries.get(instruction)) ?? new Map<string, Entry>();
    if (instruction !== undefined) this.entries.set(instruction, compiled);
    try {
      const entry = compiled.get(text) ?? new Entry(machine, activation, text, '<condition>');
      compiled.set(text, entry);
      const { result } = evaluator.look(entry, activation);
      return result.kind === 'value' ? result : { error: failureMessage(machine, result.raised) };
    } catch (error) {
      if (error instanceof SourceError) return { error: error.message };
      throw error;
    }
  }

  private show(value: Value, width: number = SHOWN_WIDTH): string {
    return languageFor(this.run.machine, this.activation).show(value, width);
  }
}
