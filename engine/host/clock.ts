/** Milliseconds since the process began. The first use of `performance` would load a dozen of Node's modules. */
export const clock = (): number => process.uptime() * 1000;

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
