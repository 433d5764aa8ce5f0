// koffi calls C. It is optional, and loaded on first use.

import { HostError } from '../host.ts';
import { nodeModule } from '../node-modules.ts';

export type Koffi = typeof import('koffi');

const load = (name: string): Koffi => nodeModule('module').createRequire(import.meta.url)(name);

export function loadKoffi(): Koffi {
  try {
    return load('koffi');
  } catch {
    throw new HostError('calling C needs the optional package koffi, which is not installed', 'ENOSYS');
  }
}

/** The functions of this process. Koffi's loader takes three times as long as its addon, so the usual one is tried first. */
export function ownFunctions(): ReturnType<Koffi['load']> {
  const { platform, arch } = process;
  try {
    return load(`@koromix/koffi-${platform}-${arch}/${platform}_${arch}/koffi.node`).load(null);
  } catch {
    return loadKoffi().load(null);
  }
}
