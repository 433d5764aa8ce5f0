// Starts a worker from its TypeScript source, as the tests do. A worker thread does not inherit tsx's hooks.

import { register } from 'tsx/esm/api';

register();
await import(process.argv.at(-1));
