// Loads a bundle of the built command with the bytecode that the build saved for it, so that start-up parses and
// compiles next to nothing. V8 ignores bytecode from another version of itself, and compiles the text as usual.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';

export function loadBundle(name: string): void {
  const path = `${__dirname}/bundles/${name}`;
  const script = new Script(readFileSync(`${path}.js`, 'latin1'), {
    filename: `${path}.js`,
    cachedData: readIfThere(`${path}.bytecode`),
  });
  // A bundle's text is a function of `require` and `import.meta`.
  script.runInThisContext()(require, { url: pathToFileURL(__filename).href });
}

function readIfThere(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}
