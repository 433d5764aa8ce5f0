// `npm start`: the built command, on an example unless a file is given.

import { fileURLToPath } from 'node:url';

if (process.argv.length === 2)
  process.argv.push(fileURLToPath(new URL('../../fixtures/examples/factorial.eval', import.meta.url)));
else process.chdir(process.env.INIT_CWD ?? '.');
await import('../../dist/evaltui.js');
