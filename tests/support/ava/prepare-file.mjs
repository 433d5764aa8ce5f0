// Runs in each test file's process, before the file.

import { register } from 'node:module';

export default async function prepareFile({ scratch, built }) {
  if (built === undefined) (await import('tsx/esm/api')).register();
  else register('./bundle-hooks.mjs', import.meta.url, { data: built });
  // Only now, so that tsx keeps its cache from run to run.
  process.env.TMPDIR = scratch;
}
