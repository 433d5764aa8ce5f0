// The bundle that holds every command.

import { obey } from '../cli/command-line.ts';
import { main } from '../cli/main.ts';

main(obey);
