/**
 * Whether the arguments are `run FILE` or `-e EXPR`, with nothing but `-- ARGS` after them. These need no parser of
 * flags and no debugger, which take longer to load than a short program takes to run.
 */
export function isPlainRun([command, operand = '-', separator = '--']: readonly string[]): boolean {
  return (command === 'run' || command === '-e') && !operand.startsWith('-') && separator === '--';
}
