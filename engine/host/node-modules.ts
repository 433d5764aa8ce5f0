// Loads Node's heavier modules when a service first needs one, so that start-up does not pay for them.

interface NodeModules {
  child_process: typeof import('node:child_process');
  dgram: typeof import('node:dgram');
  dns: typeof import('node:dns');
  module: typeof import('node:module');
  net: typeof import('node:net');
  os: typeof import('node:os');
  perf_hooks: typeof import('node:perf_hooks');
  stream: typeof import('node:stream');
  tty: typeof import('node:tty');
  v8: typeof import('node:v8');
  vm: typeof import('node:vm');
  worker_threads: typeof import('node:worker_threads');
  zlib: typeof import('node:zlib');
}

export function nodeModule<Name extends keyof NodeModules>(name: Name): NodeModules[Name] {
  return process.getBuiltinModule(name) as NodeModules[Name];
}
