// The bundle that holds every command. The build also makes it without the screen and the debug adapter.

import { noteMainThread } from '../../engine/host/room/stack-size.ts';
import { obey } from '../cli/command-line.ts';
import { main } from '../cli/main.ts';

noteMainThread();
main(obey);
