// Notices which sources have changed, for `--watch`. It polls, because editors replace a file in ways that the systems'
// notices miss, and it compares contents, because a test may write the same source anew on each run.

import { readFileSync, statSync } from 'node:fs';

interface Version {
  readonly stamp: string;
  readonly text: string | undefined;
}

export class Changes {
  private readonly versions = new Map<string, Version>();

  /** Those of the paths that are new or differ from when they were last asked about. */
  among(paths: Iterable<string>): Set<string> {
    const changed = new Set<string>();
    for (const path of paths) {
      const known = this.versions.get(path);
      const stamp = attempt(() => stampOf(path)) ?? '';
      if (known?.stamp === stamp) continue;
      const text = attempt(() => readFileSync(path, 'latin1'));
      this.versions.set(path, { stamp, text });
      if (known === undefined || known.text !== text) changed.add(path);
    }
    return changed;
  }

  /** Takes those that it has not seen yet as they are now. */
  meet(paths: readonly string[]): void {
    this.among(paths.filter((path) => !this.versions.has(path)));
  }
}

function stampOf(path: string): string {
  const { mtimeMs, ctimeMs, size, ino } = statSync(path);
  return `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
}

function attempt(read: () => string): string | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
