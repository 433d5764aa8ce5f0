import { setTimeout as sleep } from 'node:timers/promises';
import test from 'ava';
import { Crew } from '../../../engine/history/explore/crew.ts';
import { samplePlan } from '../../../engine/history/explore/sampling.ts';
import { Rehearsal } from '../../../engine/history/explore/trial/rehearsal.ts';
import { Source } from '../../../engine/source/source.ts';
import { threadProgram } from '../../support/thread-programs.ts';

test('a worker makes the same runs as the main thread', async (t) => {
  const { name, text } = threadProgram('scheme/bugs/three-preemptions.scm');
  const source = new Source(name, text, 'scheme');
  const setting = { options: {}, surroundings: { startTime: 0, entropy: 0, mayChangeWorld: true } };
  const own = await Rehearsal.of(source, setting);
  const limits = { fairAfter: 1000, tickLimit: 10_000, longestWait: Infinity, findsRaces: true };
  const plain = await own.run({ kind: 'script', choices: [] }, limits);
  const terms = { ...limits, opening: plain.opening };
  const plans = Array.from({ length: 40 }, (_, seed) => samplePlan(seed, [...plain.sites], plain.ticks));
  const crew = new Crew(own, source, setting, 2);
  t.teardown(() => crew.dismiss());
  const batch = async () => {
    const trials = await crew.run(
      plans,
      terms,
      () => false,
      undefined,
      async () => true,
    );
    return trials.map(({ recording, races }) => [recording, races.map(({ id }) => id)]);
  };
  const alone = await batch();

  crew.hire();
  while (crew.ready.size === 0 && !crew.isDismissed) await sleep(20);
  let ownRuns = 0;
  own.run = (...args) => {
    ownRuns++;
    return Rehearsal.prototype.run.apply(own, args);
  };
  t.deepEqual(await batch(), alone);
  t.true(ownRuns < plans.length);
});
