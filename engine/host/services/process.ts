// The process itself: shell commands, signals, its id, its CPU time and its time zone.

import { LIMITS } from '../../source/limits.ts';
import type { Plain, ServiceContext, ServiceFactory } from '../host.ts';
import { nodeModule } from '../node-modules.ts';
import { PLATFORM, signalNumbered } from '../platform.ts';
import { systemError } from '../system-errors.ts';
import { WaitingLine } from '../waiting-line.ts';

const UNCATCHABLE = new Set(['SIGKILL', 'SIGSTOP']);

export const processService: ServiceFactory = (context) => {
  const listeners = new Map<string, () => void>();
  const arrived: number[] = [];
  const line = new WaitingLine();

  function catchSignal(number: number, isCaught: boolean): null {
    const name = signalNumbered(number);
    if (number === 0 || UNCATCHABLE.has(name as string)) throw systemError('EINVAL');
    // Only the program itself can raise a real-time signal, or one that this system lacks.
    if (name === undefined || !PLATFORM.delivers(name)) return null;
    stopListening(name);
    if (!isCaught) return null;
    const listener = () => {
      arrived.push(number);
      line.advance();
    };
    listeners.set(name, listener);
    process.on(name, listener);
    return null;
  }

  function stopListening(name: string): void {
    const listener = listeners.get(name);
    if (listener !== undefined) process.off(name, listener);
    listeners.delete(name);
  }

  return {
    operations: {
      /** Started. Gives `[output, errors, status]`; the status is -1 if a signal ended the shell. */
      run: (command: string, signal: AbortSignal) => runShell(context, command, signal),
      catchSignal,
      /** Started. Gives the number of the next caught signal. */
      nextSignal: (signal: AbortSignal) => line.join(() => arrived.shift(), signal),
      id: () => process.pid,
      /** In seconds. */
      cpuTime() {
        const { user, system } = process.cpuUsage();
        return (user + system) / 1e6;
      },
      /** Gives `[seconds east of UTC, whether it is summer time]` at a moment. */
      timeZone(seconds: number) {
        const date = new Date(seconds * 1000);
        const offsetIn = (month: number) => new Date(date.getFullYear(), month, 1).getTimezoneOffset();
        const offset = date.getTimezoneOffset();
        return [Math.round(0 - offset * 60) || 0, offset < Math.max(offsetIn(0), offsetIn(6))];
      },
      timeZoneName: (seconds: number) =>
        new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' })
          .formatToParts(seconds * 1000)
          .find(({ type }) => type === 'timeZoneName')?.value ?? '',
    },
    close() {
      for (const name of [...listeners.keys()]) stopListening(name);
    },
  };
};

function runShell({ directory, environment }: ServiceContext, command: string, signal: AbortSignal): Promise<Plain> {
  // In a worker the terminal belongs to the debugger.
  const input = nodeModule('worker_threads').isMainThread ? 'inherit' : 'ignore';
  const { file, args, options } = PLATFORM.shell(command, [], environment);
  const child = nodeModule('child_process').spawn(file, args, {
    ...options,
    cwd: directory,
    stdio: [input, 'pipe', 'pipe'],
    signal,
  });
  return new Promise((resolve, reject) => {
    let total = 0;
    const collected = [child.stdout, child.stderr].map((stream) => {
      const pieces: Buffer[] = [];
      stream.on('data', (piece: Buffer) => {
        pieces.push(piece);
        total += piece.length;
        if (total <= LIMITS.sequenceLength) return;
        reject(systemError('EFBIG'));
        stream.destroy();
        child.kill();
      });
      return pieces;
    });
    child.on('error', reject);
    child.on('close', (status) =>
      resolve([...collected.map((pieces) => Buffer.concat(pieces).toString()), status ?? -1]),
    );
  });
}
