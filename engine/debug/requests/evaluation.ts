import type { Route } from '../../history/history.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { SourceError } from '../../source/source-error.ts';
import { VOID } from '../../values/value.ts';
import type { Context } from '../context.ts';
import type { Entry } from '../evaluation/entry.ts';
import type { Completions, Evaluation, EvaluationRequests, MemberRequests, VariableView } from '../protocol/index.ts';
import { complete } from '../views/completion.ts';

export function evaluationRequests(context: Context): Omit<EvaluationRequests, keyof MemberRequests> {
  let displayed: readonly string[] = [];
  return {
    evaluate: (text, options = {}) => evaluate(context, text, options),

    async setDisplays(expressions: readonly string[]): Promise<void> {
      displayed = [...expressions];
    },

    async displays(width?: number): Promise<VariableView[]> {
      const { run } = context;
      return displayed.map((text) => {
        const failed = (message: string): VariableView => ({ name: text, text: `<${message}>`, handle: 0 });
        try {
          const entry = run.compile(text);
          const { result } = run.evaluator.look(entry, run.activation);
          if (result.kind === 'error') return failed(failureMessage(run.machine, result.raised));
          return context.values.variable(`display ${text}`, text, result.value, entry.language, width, {
            scope: 'expression',
            text,
          });
        } catch (error) {
          if (error instanceof SourceError) return failed(error.message);
          throw error;
        }
      });
    },

    async complete(textBeforeCursor: string): Promise<Completions> {
      const { run } = context;
      return complete(run.machine, run.activation, textBeforeCursor, (text) => run.valueOf(text));
    },
  };
}

type Options = NonNullable<Parameters<EvaluationRequests['evaluate']>[1]>;

/** With a route, the value is stored there. */
export async function evaluate(context: Context, text: string, options: Options, route?: Route): Promise<Evaluation> {
  const { run } = context;
  if (run.execution.isCutShort && !options.look) {
    context.values.moved();
    await context.occupy('evaluating', () => run.execution.mend()).finally(() => context.report());
  }
  const nothing = { text: '', handle: 0, output: '' };
  let entry: Entry;
  try {
    entry = run.compile(text, run.selection, route);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    return { ...nothing, outcome: error.incomplete ? 'incomplete' : 'error', text: error.message };
  }
  const attempt = options.look
    ? run.evaluator.look(entry, run.activation)
    : await context.occupy('evaluating', () =>
        run.perform(entry, options.fork === true, () => context.navigator.forgetFuture()),
      );
  if (!options.look) {
    context.relocateBreakpoints();
    context.report();
  }
  if (attempt === 'would-fork') {
    return {
      ...nothing,
      outcome: attempt,
      text: 'this changes the past, and would drop the future that has been recorded',
    };
  }
  const { result, output } = attempt;
  const root = route === undefined ? ({ scope: 'expression', text } as const) : undefined;
  if (result.kind === 'error')
    return { ...nothing, output, outcome: 'error', text: failureMessage(run.machine, result.raised) };
  if (result.value === VOID) return { ...nothing, output, outcome: 'void' };
  return { ...context.values.view(result.value, entry.language, options.width, { root }), output, outcome: 'value' };
}
