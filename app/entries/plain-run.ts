// The bundle for the arguments that `isPlainRun` accepts.

import { main } from '../cli/main.ts';
import { evaluate, run } from '../commands/run.ts';

main(([command, operand, , ...args]) => (command === 'run' ? run : evaluate)(operand, args, {}));
