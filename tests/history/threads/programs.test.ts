import test from 'ava';
import { replayRun } from '../../../engine/debug/traces/index.ts';
import { explored, THREAD_PROGRAMS } from '../../support/thread-programs.ts';

for (const program of THREAD_PROGRAMS.filter(({ fails }) => fails !== undefined)) {
  test.serial(`${program.path} fails, and so does its trace`, async (t) => {
    const { failure, runs, tracePath } = await explored(t, program);
    t.regex(failure.report, new RegExp(program.fails));
    t.true(runs > 1);
    let stderr = '';
    const outcome = await replayRun(tracePath, (stream, text) => (stderr += stream === 'stderr' ? text : ''));
    if (failure.kind === 'endless') t.is(outcome, undefined);
    else if (outcome.status === 0) t.true(failure.report.startsWith(stderr));
    else if (failure.kind !== 'status') t.is(stderr, failure.report);
  });
}

for (const program of THREAD_PROGRAMS.filter(({ fails }) => fails === undefined)) {
  test.serial(`${program.path} never fails`, async (t) => {
    const { failure, gap, outputCount, races } = await explored(t, program, program.isComplete ? {} : { runs: 40 });
    t.is(failure, undefined);
    t.is(gap === undefined, program.isComplete);
    t.is(outputCount, program.outputs);
    t.deepEqual([...new Set(races.map((race) => /^race on (.*?): /.exec(race)[1]))].sort(), program.races);
  });
}
