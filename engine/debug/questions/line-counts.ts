// How often each line runs. A line counts where a breakpoint on it would stop, so a count is a breakpoint's hits.

import { Code } from '../../compiler/code.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import type { Source } from '../../source/source.ts';
import { canStopAt, sitesOf } from '../stops/sites.ts';

/** Not a number in a map, so that a tap is one addition. */
interface Counter {
  count: number;
}

export class LineCounts implements Probe {
  /** By the source's name, then by line. A file that is loaded twice has one set. */
  private readonly counters = new Map<string, Map<number, Counter>>();
  private readonly taps = new WeakMap<Code, readonly Tap[]>();

  constructor(private readonly concerns: (source: Source) => boolean = () => true) {}

  /** The names of the sources that it has met. */
  get files(): string[] {
    return [...this.counters.keys()];
  }

  /** Every line that has code, as far as that has been met; 0 for one that has not run. */
  of(file: string): Record<number, number> {
    return Object.fromEntries([...(this.counters.get(file) ?? [])].map(([line, { count }]) => [line, count]));
  }

  /** Starts again from 0. The taps stay in the code. */
  reset(): void {
    for (const lines of this.counters.values()) for (const counter of lines.values()) counter.count = 0;
  }

  /** It also meets the procedures inside, which may never be called. */
  tapsIn(code: Code): readonly Tap[] {
    const known = this.taps.get(code);
    if (known !== undefined) return known;
    const taps = this.placesIn(code).flatMap(([file, line]) => {
      const sites = sitesOf(code, { file, line });
      return sites.map((pc) => countingTap(pc, this.counterAt(file, line)));
    });
    this.taps.set(code, taps);
    if (!code.isLibrary) for (const inner of code.constants) if (inner instanceof Code) this.tapsIn(inner);
    return taps;
  }

  private placesIn(code: Code): [file: string, line: number][] {
    const places = new Map<string, [string, number]>();
    for (const instruction of code.instructions) {
      const { span } = instruction;
      const { source } = span;
      if (!canStopAt(code, instruction) || source.isLibrary || !this.concerns(source)) continue;
      places.set(`${span.line} ${source.name}`, [source.name, span.line]);
    }
    return [...places.values()];
  }

  private counterAt(file: string, line: number): Counter {
    const lines = this.counters.get(file) ?? new Map<number, Counter>();
    const counter = lines.get(line) ?? { count: 0 };
    this.counters.set(file, lines.set(line, counter));
    return counter;
  }
}

function countingTap(pc: number, counter: Counter): Tap {
  return {
    pc,
    operands: [],
    see: () => void counter.count++,
    sieve: ({ references, skip }) => `${references.to(counter)}.count++; ${skip}`,
  };
}
