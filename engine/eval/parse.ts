// From Eval text to s-expressions: the grammar, then the lowering. Whatever goes wrong comes out as a `SourceError`.

import type { ParseOptions } from '../machine/language.ts';
import { type Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { Fault, Mismatch } from './grammar/combinators.ts';
import { diagnose } from './grammar/diagnosis.ts';
import { statementsOf } from './grammar/expressions.ts';
import { type LoweredProgram, lowerProgram, type Outlines } from './lowering/lower.ts';

export function parseEval(source: Source, options: ParseOptions = {}): LoweredProgram {
  const progress = { offset: 0 };
  const { range, site } = options;
  const text = range === undefined ? source.text : source.text.slice(...range).padStart(range[1]);
  const around = site?.source.language === 'eval' ? outlinesOf(site.source) : undefined;
  try {
    return lowerProgram(statementsOf(text, progress), source, options, around);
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

const outlinesBySource = new WeakMap<Source, Outlines>();

/** Parsing again also serves a closure that came from another process, with its source. */
export function outlinesOf(source: Source): Outlines {
  let known = outlinesBySource.get(source);
  if (known === undefined) {
    try {
      const { outlines, blocks } = parseEval(source);
      known = { outlines, blocks };
    } catch (problem) {
      if (!(problem instanceof SourceError)) throw problem;
      known = { outlines: new Map(), blocks: [] };
    }
    outlinesBySource.set(source, known);
  }
  return known;
}
