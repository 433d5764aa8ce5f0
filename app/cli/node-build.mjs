// Tells one build of Node from another. V8 accepts bytecode from any Node with its version of V8, though each has
// patched it differently, and then crashes.

import { statSync } from 'node:fs';

/** Fit for a file's name. The executable's size tells apart two builds of one release. */
export function nodeBuild() {
  const { version, platform, arch, execPath } = process;
  return [version, platform, arch, statSync(execPath).size].join('-');
}
