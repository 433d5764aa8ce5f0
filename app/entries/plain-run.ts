// The bundle for `run FILE` and `-e EXPR`, followed by nothing but `-- ARGS`.

import { noteMainThread } from '../../engine/host/room/stack-size.ts';
import { main } from '../cli/main.ts';
import { evaluate, run } from '../commands/run.ts';

noteMainThread();
main(([command, operand, , ...args]) => (command === 'run' ? run : evaluate)(operand, args, {}));
