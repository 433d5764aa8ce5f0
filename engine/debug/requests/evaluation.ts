import { failureMessage } from '../../machine/reports/report.ts';
import { SourceError } from '../../source/source-error.ts';
import { VOID } from '../../values/value.ts';
import type { Context } from '../context.ts';
import type { Entry } from '../evaluation/entry.ts';
import type { Completions, Evaluation, EvaluationRequests, VariableView } from '../protocol/index.ts';
import { complete } from '../views/completion.ts';

export function evaluationRequests(context: Context): EvaluationRequests {
  let displayed: readonly string[] = [];
  return {
    async evaluate(text: string, options: Parameters<EvaluationRequests['evaluate']>[1] = {}): Promise<Evaluation> {
      const { run } = context;
      const nothing = { text: '', handle: 0, output: '' };
      let entry: Entry;
      try {
        entry = run.compile(text);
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
      if (result.kind === 'error')
        return { ...nothing, output, outcome: 'error', text: failureMessage(run.machine, result.raised) };
      if (result.value === VOID) return { ...nothing, output, outcome: 'void' };
      return { ...context.values.view(result.value, entry.language, options.width), output, outcome: 'value' };
    },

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
          return context.values.variable(`display ${text}`, text, result.value, entry.language, width);
        } catch (error) {
          if (error instanceof SourceError) return failed(error.message);
          throw error;
        }
      });
    },

    async complete(textBeforeCursor: string): Promise<Completions> {
      return complete(context.run.machine, context.run.activation, textBeforeCursor);
    },
  };
}
