import { macroNoteOf, type Span } from './source.ts';

/** A fault in a program's text, found by a parser or the expander. */
export class SourceError extends Error {
  constructor(
    message: string,
    readonly span: Span,
    /** The text ended too early, so a REPL should ask for another line. */
    readonly incomplete: boolean = false,
  ) {
    super(message + macroNoteOf(span));
  }
}
