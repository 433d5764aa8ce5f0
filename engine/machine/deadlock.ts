// The report of a program in which every thread waits for another.

import type { Machine } from './machine.ts';

export function describeDeadlock(machine: Machine): string {
  const lines = [...machine.state.threads].map(
    (thread) => `  ${thread.describe()} waits at ${machine.callSite(thread)}\n`,
  );
  return `deadlock: every thread is waiting\n${lines.join('')}`;
}

export function endInDeadlock(machine: Machine): void {
  if (machine.isolation === undefined) machine.host.write('stderr', describeDeadlock(machine));
  machine.state.outcome = { reason: 'deadlock', status: 1 };
}
