// koffi calls C. It is optional, and loaded on first use.

import { HostError } from '../host.ts';
import { nodeModule } from '../node-modules.ts';

export type Koffi = typeof import('koffi');

export function loadKoffi(): Koffi {
  try {
    return nodeModule('module').createRequire(import.meta.url)('koffi');
  } catch {
    throw new HostError('calling C needs the optional package koffi, which is not installed', 'ENOSYS');
  }
}
