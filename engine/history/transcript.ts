// The newest part of a run's output. It is saved with each snapshot, so it always shows the chosen moment.

import type { OutputPiece } from './plain-data.ts';

const KEPT_CHARACTERS = 256 * 1024;
const KEPT_PIECES = 2000;

export class Transcript {
  constructor(
    private pieces: OutputPiece[] = [],
    private length = 0,
    /** Including what has been trimmed away. */
    private total = 0,
  ) {}

  copy(): Transcript {
    return new Transcript(this.pieces.slice(), this.length, this.total);
  }

  get bytes(): number {
    return this.length;
  }

  add(stream: OutputPiece['stream'], text: string): void {
    const last = this.pieces.at(-1);
    if (last?.stream === stream) this.pieces[this.pieces.length - 1] = { stream, text: last.text + text };
    else this.pieces.push({ stream, text });
    this.length += text.length;
    this.total += text.length;
    if (this.length > KEPT_CHARACTERS * 2 || this.pieces.length > KEPT_PIECES * 2) this.trim();
  }

  lastLines(count: number): OutputPiece[] {
    const found: OutputPiece[] = [];
    let wanted = count + 1;
    let offset = this.total;
    for (let index = this.pieces.length - 1; index >= 0 && wanted > 0; index--) {
      const { stream, text } = this.pieces[index];
      let start = text.length;
      while (wanted > 0 && start >= 0) {
        start = start === 0 ? -1 : text.lastIndexOf('\n', start - 1);
        if (start >= 0) wanted--;
      }
      offset -= text.length;
      found.push({ stream, text: text.slice(start + 1), offset: offset + start + 1 });
    }
    return found.reverse();
  }

  private trim(): void {
    const kept: OutputPiece[] = [];
    this.length = 0;
    for (const { stream, text } of this.pieces.slice(-KEPT_PIECES).reverse()) {
      if (this.length === KEPT_CHARACTERS) break;
      const end = text.slice(this.length - KEPT_CHARACTERS);
      kept.push({ stream, text: end });
      this.length += end.length;
    }
    this.pieces = kept.reverse();
  }
}
