// The clock, entropy and environment variables.

import type { ServiceFactory } from '../host.ts';
import { attempt } from '../room/attempt.ts';
import { systemError } from '../system-errors.ts';

export const systemService: ServiceFactory = ({ environment }) => ({
  operations: {
    /** Milliseconds since the epoch, with a fraction. It never goes back. */
    now: () => attempt.reading(performance.timeOrigin + performance.now()),
    entropy: () => attempt.reading(Math.random()),
    getenv: (name: string) => (Object.hasOwn(environment, name) ? (environment[name] ?? null) : null),
    environment: () => Object.entries(environment).map(([name, value]) => [name, value ?? '']),
    /** Anything but a string removes the variable. */
    setenv(name: string, value: string | null | false) {
      if (name === '' || /[=\0]/.test(name)) throw systemError('EINVAL');
      if (typeof value === 'string') environment[name] = value;
      else delete environment[name];
      return null;
    },
  },
});
