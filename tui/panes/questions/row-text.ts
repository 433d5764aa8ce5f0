// The text of a question, and of a row that answers one.

import type { Lexicon, Question } from '../../../engine/debug/protocol/index.ts';
import { clip, type Line, span, widthOf } from '../../text/line.ts';
import { colour } from '../../text/syntax.ts';

const ENDING = /(?<=\)) (⇒ |raised |left by |still running)/;
const LEAST_CALL = 12;

/** As it would be typed. */
export function phraseOf(question: Question): string {
  const { condition, show = [] } = 'condition' in question || 'show' in question ? question : {};
  const subject =
    question.kind === 'visits'
      ? `${question.file ? `${question.file}:` : ''}${question.line}`
      : question.kind === 'calls'
        ? question.function
        : question.kind === 'changes'
          ? question.place
          : question.kind === 'origin'
            ? question.expression
            : question.kind === 'printed' && question.text;
  const parts = [question.kind, subject, condition && `if ${condition}`, show.length > 0 && `show ${show.join(', ')}`];
  return parts.filter(Boolean).join(' ');
}

/** Where it is too long, the arguments give way to how the call ended. */
export function callLine(text: string, lexicon: Lexicon, width: number): Line {
  const found = ENDING.exec(text);
  if (!found) return colour(text, lexicon);
  const { index, 1: how } = found;
  const rest = text.slice(index + 1 + how.length);
  const ending =
    how === '⇒ '
      ? [span(' ⇒ ', 'good'), ...colour(rest, lexicon)]
      : [span(text.slice(index), how === 'raised ' ? 'bad' : 'faint')];
  const room = Math.max(width - widthOf(ending), LEAST_CALL, width >> 1);
  return [...clip(colour(text.slice(0, index), lexicon), room), ...ending];
}
