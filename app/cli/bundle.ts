// Loads a bundle of the built command with the bytecode that the build saved for it, so that start-up parses and
// compiles next to nothing. Any other build of Node than the one that saved it compiles the text as usual.

import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { nodeBuild } from './node-build.mjs';

export function loadBundle(name: string): void {
  const path = `${__dirname}/bundles/${name}`;
  const script = new Script(readFileSync(`${path}.js`, 'latin1'), {
    filename: `${path}.js`,
    cachedData: bytecodeFor(path),
  });
  // A bundle's text is a function of `require` and `import.meta`.
  script.runInThisContext()(require, { url: pathToFileURL(__filename).href });
}

function bytecodeFor(path: string): Buffer | undefined {
  try {
    return readFileSync(`${path}.${nodeBuild()}.bytecode`);
  } catch {
    return undefined;
  }
}
