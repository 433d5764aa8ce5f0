// `npm start`: the built command, on an example unless a file is given.

import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';

if (process.argv.length === 2)
  process.argv.push(fileURLToPath(new URL('../../fixtures/examples/factorial.eval', import.meta.url)));
else process.chdir(process.env.INIT_CWD ?? '.');
process.argv[1] = fileURLToPath(new URL('../../dist/evaltui.js', import.meta.url));
createRequire(import.meta.url)(process.argv[1]);
