// One versioned JSON file of remembered state. Each change is applied to what is on disk at that moment and renamed
// into place, so two debuggers keep each other's changes and a reader never sees half a file.

import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { messageOf } from '../text/wording.ts';

export interface Format<T> {
  readonly name: string;
  /** `accepts` takes the content of every version up to this one. */
  readonly version: number;
  readonly empty: T;
  accepts(content: Record<string, unknown>): boolean;
}

type Reading<T> = { content: T; flaw?: 'damaged' | 'newer' };

export class StateFile<T extends object> {
  private hasWarned = false;

  constructor(
    private readonly path: string,
    private readonly format: Format<T>,
    private readonly warn: (message: string) => void,
  ) {}

  read(): T {
    return this.examine().content;
  }

  update(change: (content: T) => T): void {
    const { content, flaw } = this.examine();
    if (flaw === 'newer') return;
    try {
      mkdirSync(dirname(this.path), { recursive: true, mode: 0o700 });
      if (flaw === 'damaged') renameSync(this.path, `${this.path}.damaged-${Date.now()}`);
      const draft = `${this.path}.${process.pid}.tmp`;
      const text = JSON.stringify(
        { format: this.format.name, version: this.format.version, ...change(content) },
        null,
        2,
      );
      writeFileSync(draft, `${text}\n`, { mode: 0o600 });
      renameSync(draft, this.path);
    } catch (error) {
      this.warnOnce(`cannot save the debugger's state: ${messageOf(error)}`);
    }
  }

  private examine(): Reading<T> {
    const { name, empty, accepts } = this.format;
    if (!existsSync(this.path)) return { content: empty };
    try {
      const { format, version, ...content } = JSON.parse(readFileSync(this.path, 'utf8'));
      if (format === name && version > this.format.version) {
        this.warnOnce(`saved state from a newer evaltui is neither used nor changed: ${this.path}`);
        return { content: empty, flaw: 'newer' };
      }
      if (format === name && Number.isInteger(version) && version >= 1 && accepts(content)) return { content };
    } catch {
      // Unreadable and malformed files are treated like those of the wrong shape.
    }
    this.warnOnce(`saved state is damaged; it is kept but not used: ${this.path}`);
    return { content: empty, flaw: 'damaged' };
  }

  private warnOnce(message: string): void {
    if (!this.hasWarned) this.warn(message);
    this.hasWarned = true;
  }
}
