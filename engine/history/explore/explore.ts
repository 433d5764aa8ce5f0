// Searches a program's thread schedules, and leaves a trace of the shortest failure or of each kind of output.

import { format, parse } from 'node:path';
import type { MachineOptions } from '../../machine/options.ts';
import { LIMITS } from '../../source/limits.ts';
import type { Source } from '../../source/source.ts';
import { checkTracePath, TraceFile } from '../trace/file.ts';
import { encodeStart, type Mark } from '../trace/format.ts';
import { Crew } from './crew.ts';
import type { Choice, Failure, Gap, StoryLine, Trial } from './plan.ts';
import { Search, type SearchOptions } from './search.ts';
import { shrink } from './shrink.ts';
import { Rehearsal, type Setting } from './trial/rehearsal.ts';

/** A run of up to so many ticks is told from the stepper, where every frame can be seen. */
const MOST_STEPPED_TICKS = 2_000_000;

export interface ExploreOptions extends SearchOptions {
  readonly tracePath: string;
  readonly options?: Partial<MachineOptions>;
  readonly directory?: string;
  /** By default, all. */
  readonly cores?: number;
}

export interface Exploration {
  readonly runs: number;
  readonly hasThreads: boolean;
  /** Why schedules may be left that end in another way; undefined if the search is complete. */
  readonly gap: Gap | 'budget' | undefined;
  /** `switches` counts the departures from round robin that its trace needs. */
  readonly failure?: Failure & { readonly switches: number; readonly story: readonly StoryLine[] };
  /** How many kinds of output the schedules that passed have had. */
  readonly outputCount: number;
  /** If there is more than one kind and no failure: the first kinds, starting with the plain run's. */
  readonly outputs: readonly { readonly text: string; readonly runs: number; readonly tracePath: string }[];
  readonly races: readonly string[];
}

/** Throws `SourceError` or `TraceError`. The first run has the schedule of a plain `run`. */
export async function explore(source: Source, settings: ExploreOptions): Promise<Exploration> {
  const { tracePath, directory } = settings;
  checkTracePath(tracePath);
  const setting: Setting = {
    options: {
      args: [source.name],
      ...settings.options,
      checkMemory: true,
      listLeaks: false,
      strategy: 'fair',
      workers: 'green',
    },
    surroundings: { directory, startTime: Date.now(), entropy: Math.random(), mayChangeWorld: true },
  };
  const rehearsal = await Rehearsal.of(source, setting);
  const crew = new Crew(rehearsal, source, setting, settings.cores);
  const search = new Search(crew, settings, setting.options.seed ?? 0);
  await search.run().finally(() => crew.dismiss());

  const { runs, hasThreads, gap, failed } = search;
  const races = [...search.races.values()].map(({ text }) => text);
  const found = { runs, hasThreads, gap, races, outputCount: search.outputs.size, outputs: [] };
  const save = (path: string, trial: Trial): void => writeRecording(path, source, rehearsal.machine.options, trial);
  if (failed === undefined) {
    const kinds = search.outputs.size > 1 ? [...search.outputs.values()].slice(0, LIMITS.exploreOutputs) : [];
    const outputs = kinds.map(({ trial, runs }, index) => {
      const { dir, name, ext } = parse(tracePath);
      const path = format({ dir, name: `${name}-${index + 1}`, ext });
      save(path, trial);
      return { text: trial.output?.text ?? '', runs, tracePath: path };
    });
    return { ...found, outputs };
  }

  const attempt = async (
    on: Rehearsal,
    choices: readonly Choice[],
    findsRaces: boolean,
  ): Promise<Trial | undefined> => {
    const trial = await on.run(
      { kind: 'script', choices },
      { ...search.terms, findsRaces, opening: on === rehearsal ? search.terms.opening : undefined },
      settings.signal,
    );
    return trial && search.hasFailed(trial) && trial.failure?.kind === failed.failure?.kind ? trial : undefined;
  };
  const shortest = await shrink(failed, (choices) => attempt(rehearsal, choices, failed.failure === undefined));
  const isTold = hasThreads && shortest.ticks <= MOST_STEPPED_TICKS;
  const teller = isTold
    ? await Rehearsal.of(source, { ...setting, options: { ...setting.options, warmUp: Infinity } }, true)
    : undefined;
  const told = teller && (await attempt(teller, shortest.choices, true));
  const trial = told ?? shortest;
  save(tracePath, trial);
  const failure = trial.failure ?? { kind: 'race', report: trial.races.map(({ text }) => `${text}\n`).join('') };
  return { ...found, failure: { ...failure, switches: trial.choices.length, story: trial.story } };
}

function writeRecording(path: string, source: Source, options: MachineOptions, { recording, story }: Trial): void {
  const { switches, entries, ending } = recording;
  const marks = story.map(
    ({ thread, text, moment }, index): Mark => ({ name: `story-${index + 1}`, note: `${thread} ${text}`, moment }),
  );
  const file = new TraceFile(path);
  try {
    file.append(encodeStart(source, { ...options, strategy: switches.length > 0 ? { switches } : 'fair' }));
    file.appendLog(entries, ending.moment.tick);
    file.appendEnd(ending, [], marks);
    file.publish();
  } finally {
    file.close();
  }
}
