import { type Mark, TraceError } from '../../history/trace/format.ts';
import { endingOf, writeTrace } from '../../history/trace/save.ts';
import { Source } from '../../source/source.ts';
import type { Run } from '../run.ts';

/** All of history, also the part after the present. */
export function saveTrace(run: Run, path: string, marks: readonly Mark[]): void {
  const { machine, history, execution, sources, trace } = run;
  const { journal, edits } = history;
  if (journal.log.first > 0) {
    throw new TraceError(
      'the start of this run is gone, since no temporary file could take its log; record it, or raise --history-mb',
    );
  }
  const reached = machine.state.outcome === undefined ? { moment: execution.frontier } : endingOf(machine, journal);
  const ending = trace !== undefined && !execution.hasForked ? trace.ending : reached;
  writeTrace(
    path,
    sources.main ?? new Source('<repl>', '', machine.languages[0].name),
    machine,
    journal,
    ending,
    edits,
    marks,
  );
}
