import type { Context } from '../context.ts';
import { origin } from '../origin/index.ts';
import type { Answer, Question, QuestionRequests, Status } from '../protocol/index.ts';
import { PAGE_SIZE, Rows, viewOfRow } from '../questions/answer.ts';
import { calleesOfSelected, droppedBeforeSelected } from '../questions/callees.ts';
import { calls } from '../questions/calls.ts';
import { errors } from '../questions/errors.ts';
import type { RowSource } from '../questions/page.ts';
import { findWrite, printed } from '../questions/printed.ts';
import { races } from '../questions/races.ts';
import { changes, visits } from '../questions/visits.ts';
import type { Run } from '../run.ts';

interface Latest {
  readonly id: number;
  readonly question: Question;
  readonly rows: Rows;
  /** The past that it is about. */
  readonly past: object;
  /** The number of the row after the last that a client has been given. */
  next: number;
}

/** The machine is at the present when it is called. */
async function sourceOf(run: Run, question: Question): Promise<RowSource> {
  switch (question.kind) {
    case 'calls':
      return calls(run, question.function, question);
    case 'visits':
      // A trace's files become known as its replay reads them.
      if (run.sources.find(question.file) === undefined) await run.execution.seek(run.execution.horizon);
      return visits(run, question);
    case 'changes':
      return changes(run, question);
    case 'origin':
      return origin(run, question.expression);
    case 'printed':
      return printed(run, question.text);
    case 'errors':
      return errors(run);
    case 'races':
      return races(run);
    case 'callees':
      return calleesOfSelected(run);
    case 'dropped':
      return droppedBeforeSelected(run);
    default:
      throw new Error('there is no such question');
  }
}

export function questionRequests(context: Context): QuestionRequests {
  let latest: Latest | undefined;
  let count = 0;

  const present = (): Latest | undefined => (latest?.past === context.navigator.past ? latest : undefined);
  const required = (): Latest => {
    const answer = present();
    if (answer !== undefined) return answer;
    throw new Error(latest === undefined ? 'no question has been asked' : 'the run has changed since; ask again');
  };
  const view = ({ id, question, rows }: Latest, first: number): Answer => {
    const { state, progress, total, summary } = rows;
    return {
      id,
      question,
      state,
      progress,
      total,
      summary,
      rows: rows.atHand(first).map((row, index) => viewOfRow(row, first + index)),
    };
  };
  const fetch = async ({ rows }: Latest, first: number, wanted: number): Promise<void> => {
    if (!Number.isInteger(first) || first < 1) throw new Error('rows count from 1');
    if (!rows.has(first, wanted)) await context.inquire(() => rows.fetch(first, wanted));
  };

  return {
    ask: (question: Question): Promise<Answer> =>
      context.inquire(async () => {
        const { run, navigator } = context;
        const before = latest;
        try {
          latest = undefined;
          const rows = new Rows(run, await sourceOf(run, question));
          latest = { id: ++count, question, rows, past: navigator.past, next: PAGE_SIZE + 1 };
          await rows.search();
          return view(latest, 1);
        } catch (error) {
          latest = before;
          throw error;
        }
      }),

    async answer(): Promise<Answer | undefined> {
      const answer = present();
      return answer && view(answer, 1);
    },

    async rows(first?: number): Promise<Answer> {
      const answer = required();
      const from = first ?? answer.next;
      await fetch(answer, from, PAGE_SIZE);
      answer.next = from + PAGE_SIZE;
      return view(answer, from);
    },

    async rowsByColumn(columns: number): Promise<number[]> {
      return present()?.rows.byColumn(Math.max(1, columns), context.run.execution.lastTick) ?? [];
    },

    async pick(number: number): Promise<Status> {
      const answer = required();
      await fetch(answer, number, 1);
      const [row] = answer.rows.atHand(number);
      if (row === undefined) throw new Error(`there is no row ${number}: the answer has ${answer.rows.total}`);
      return context.travel(() => context.navigator.jump(row.moment, { reason: 'goto', message: `row ${number}` }));
    },

    async goToOutput(offset: number): Promise<Status> {
      const { moment } = await context.inquire(() => findWrite(context.run, offset));
      return context.travel(() => context.navigator.jump(moment, { reason: 'goto', message: 'it was printed here' }));
    },
  };
}
