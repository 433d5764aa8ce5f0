// Commands that act on the value under the cursor, in whichever pane has the focus.

import type { Subject } from '../panes/pane.ts';
import { VALUE_WIDTH, WHOLE_VALUE_WIDTH } from '../program.ts';
import { span } from '../text/line.ts';
import { colour } from '../text/syntax.ts';
import { counted } from '../text/wording.ts';
import type { Workbench } from '../workbench.ts';

/** A pane that has no values of its own leaves it to the source cursor. */
export function findSubject({ desk, focused, panes }: Workbench): Subject | undefined {
  return desk.focus === 'variables' ? focused.subject() : (focused.subject() ?? panes.source.subject());
}

function subjectOf(bench: Workbench, expression = ''): Subject {
  const subject = expression === '' ? findSubject(bench) : { title: expression, expression };
  if (subject === undefined) throw new Error('there is no name under the cursor');
  return subject;
}

export function expressionOf(bench: Workbench): string {
  const { title, expression } = subjectOf(bench);
  if (expression === undefined) throw new Error(`no expression in the selected frame stands for this ${title}`);
  return expression;
}

export async function print(bench: Workbench): Promise<void> {
  const subject = subjectOf(bench);
  const text = await bench.textOf(subject, VALUE_WIDTH);
  bench.say(`${subject.title} = ${text}`);
  bench.panes.repl.transcript.add([[span(`:print ${subject.title}`, 'faint')], colour(text, bench.program.lexicon())]);
}

export function view(bench: Workbench, expression: string): Promise<void> {
  return bench.view(subjectOf(bench, expression));
}

export async function copy(bench: Workbench, expression: string): Promise<void> {
  const subject = subjectOf(bench, expression);
  const text = await bench.textOf(subject, WHOLE_VALUE_WIDTH);
  bench.terminal.copy(text);
  const extent = text.length < WHOLE_VALUE_WIDTH * 0.99 ? '' : 'the first ';
  bench.say(`copied ${extent}${counted(text.length, 'character')} of ${subject.title}`);
}
