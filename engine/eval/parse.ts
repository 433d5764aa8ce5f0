// From Eval text to s-expressions: the grammar, then the lowering. Whatever goes wrong comes out as a `SourceError`.

import type { ParseOptions } from '../machine/language.ts';
import { type Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { diagnose } from './grammar/diagnosis.ts';
import { statementsOf } from './grammar/expressions.ts';
import { Fault, Mismatch } from './grammar/tokens.ts';
import { type LoweredProgram, lowerProgram } from './lowering/lower.ts';

export function parseEval(source: Source, options: ParseOptions = {}): LoweredProgram {
  const progress = { offset: 0 };
  const { range } = options;
  const text = range === undefined ? source.text : source.text.slice(...range).padStart(range[1]);
  try {
    return lowerProgram(statementsOf(text, progress), source, options);
  } catch (problem) {
    if (problem instanceof Mismatch) throw diagnose(source, problem);
    if (problem instanceof Fault) {
      throw new SourceError(
        problem.message,
        new Span(source, problem.place.start, problem.place.end),
        problem.incomplete,
      );
    }
    // On a small JavaScript stack, the deepest constructs can use it up before they reach the stated limit.
    if (problem instanceof RangeError && /call stack/.test(problem.message)) {
      throw new SourceError('nested too deeply', new Span(source, progress.offset, progress.offset));
    }
    throw problem;
  }
}
