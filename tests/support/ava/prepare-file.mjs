// Runs in each test file's process, before the file.

import { register } from 'node:module';
import { register as registerTsx } from 'tsx/esm/api';

export default function prepareFile({ scratch, bundled }) {
  registerTsx();
  register('./bundle-hooks.mjs', import.meta.url, { data: bundled });
  // Only now, so that tsx keeps its cache from run to run.
  process.env.TMPDIR = scratch;
}
