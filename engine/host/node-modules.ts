// Loads Node's heavier modules when a service first needs one, so that start-up does not pay for them.

import Module from 'node:module';

interface NodeModules {
  child_process: typeof import('node:child_process');
  dgram: typeof import('node:dgram');
  dns: typeof import('node:dns');
  net: typeof import('node:net');
  os: typeof import('node:os');
  tty: typeof import('node:tty');
  worker_threads: typeof import('node:worker_threads');
}

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] {
  return Module.createRequire(import.meta.url)(`node:${name}`);
}
