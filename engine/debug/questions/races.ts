// `races`: one replay finds what threads write, and the next runs the detector. That knows an access only by its time,
// so the ticks in which races lie are then run once more, to see where and on what.

import type { Code } from '../../compiler/code.ts';
import { compareMoments, type Moment, startOfTick } from '../../history/moment.ts';
import { Accesses, Detecting, Written } from '../../history/races/accesses.ts';
import { RaceDetector, type Sighting, tickAt, timeAfter } from '../../history/races/detector.ts';
import { Naming, type Site } from '../../history/races/naming.ts';
import type { VariableAccess } from '../../history/races/sharing.ts';
import type { Tap } from '../../machine/probes/probe.ts';
import { mayBeStep } from '../../machine/threads/script.ts';
import type { Key } from '../../values/parts.ts';
import type { Value } from '../../values/value.ts';
import type { Goal } from '../motion/goal.ts';
import type { Run } from '../run.ts';
import { Page, type Row, type RowSource } from './page.ts';

export function races(run: Run): RowSource {
  return { noun: ['race', 'races'], isListed: true, search: (page) => search(run, page) };
}

async function search(run: Run, page: Page): Promise<void> {
  const { machine, execution } = run;
  const { fromTick, until } = page.stretch;
  const written = new Written(machine);
  await execution.scan([{ probes: [written], begins: () => written.begins() }], fromTick, until);
  if (written.isEmpty) return;

  const pairs: [Sighting, Sighting][] = [];
  const detector = new RaceDetector(machine, ({ first, second }) => pairs.push([first, second]));
  const detecting = {
    probes: [new Detecting(machine, written, detector)],
    begins: () => detector.company.startsWith(machine.state.threads),
  };
  await execution.scan([detecting], Math.max(fromTick, written.firstTick), until);

  const finder = new Finder(run, written, new Page(run, page.stretch));
  const rows = await finder.rowsAt(new Set(pairs.flat().map(({ time }) => time)));
  const told = new Map<string, Row>();
  for (const [first, second] of pairs) {
    const [one, other] = [rows.get(first.time), rows.get(second.time)];
    if (one === undefined || other === undefined) continue;
    const id = [`${one.span} ${first.isWrite}`, `${other.span} ${second.isWrite}`].sort().join();
    const place = one.span === undefined ? '' : `${one.span.source.name}:${one.span.line}, `;
    const earlier = `${one.thread} ${first.isWrite ? 'wrote' : 'read'} it at ${place}tick ${one.moment.tick}`;
    if (!told.has(id))
      told.set(id, { ...other, text: `${second.isWrite ? 'writes' : 'reads'} ${other.text}; ${earlier}` });
  }
  for (const row of [...told.values()].sort((a, b) => compareMoments(a.moment, b.moment))) page.put(row);
}

/** Makes a row for the access at each of some times, with the name of the place as its text. */
class Finder extends Accesses implements Goal {
  readonly probes = [this];
  private readonly rows = new Map<number, Row>();
  private times: ReadonlySet<number> = new Set();
  private tick = 0;
  private time = 0;
  /** That of the user's latest instruction in the tick. */
  private moment: Moment = startOfTick(0);
  /** The instruction that the machine is about to stop at reads or writes this. */
  private variable: object | undefined = undefined;

  constructor(
    private readonly run: Run,
    written: Written,
    private readonly page: Page,
  ) {
    super(run.machine, written);
  }

  async rowsAt(times: ReadonlySet<number>): Promise<Map<number, Row>> {
    const { execution } = this.run;
    this.times = times;
    for (const tick of [...new Set([...times].map(tickAt))].sort((a, b) => a - b)) {
      [this.tick, this.time, this.moment] = [tick, 0, startOfTick(tick)];
      await execution.scan([this], tick, execution.within(startOfTick(tick + 1)));
    }
    return this.rows;
  }

  override tapsIn(code: Code): Tap[] {
    if (code.isLibrary) return [];
    const see = (): boolean => this.machine.tick === this.tick;
    const steps = code.instructions.flatMap((each, pc) => (mayBeStep(code, each) ? { pc, operands: [], see } : []));
    return [...super.tapsIn(code), ...steps];
  }

  atInstruction(): undefined {
    if (this.machine.tick !== this.tick) return;
    this.moment = this.run.execution.moment;
    if (this.variable !== undefined) this.note(this.variable, undefined);
    this.variable = undefined;
  }

  protected variableTap({ pc, instruction }: Site, { global }: VariableAccess): Tap {
    const see = (_: number, cell?: Value): undefined => {
      if (this.isWanted()) this.variable = global ?? (cell as object);
    };
    return { pc, operands: global === undefined ? [instruction.from] : [], see };
  }

  protected touched(holder: object, key: Key | undefined): void {
    if (this.isWanted()) this.note(holder, key);
  }

  private isWanted(): boolean {
    this.time = timeAfter(this.time, this.machine.tick);
    return this.machine.tick === this.tick && this.times.has(this.time) && !this.rows.has(this.time);
  }

  private note(holder: object, key: Key | undefined): void {
    const [frame] = this.run.newestActivation ?? [];
    const { code } = frame?.closure ?? {};
    const site = frame && code && { code, pc: frame.pc, instruction: code.instructions[frame.pc] };
    const name = new Naming(this.machine, new Set([holder])).describe(holder, key, site);
    this.rows.set(this.time, { ...this.page.here(name), moment: this.moment });
  }
}
