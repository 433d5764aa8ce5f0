// How the debugger finds the send that a pool's channel has delivered.

import type { Mail } from '../../machine/probes/original.ts';
import { Entity } from '../../machine/procedures.ts';
import { Str } from '../../values/str.ts';
import { GreenWorkers } from './green-workers.ts';
import { Channel } from './jobs.ts';

const RECEIVING = ['receive', 'tryReceive'];

export const CHANNEL_MAIL: Mail = {
  sending: 'pool.send',

  receipt(machine, { name }, [operation, , queue]) {
    if (name !== '%request-of-hub' || machine.options.workers !== 'green') return undefined;
    if (!(operation instanceof Str && RECEIVING.includes(operation.text) && queue instanceof Str)) return undefined;
    return { queue: queue.text, backlog: GreenWorkers.backlogOf(machine, queue.text) };
  },

  destination({ name }, [target]) {
    const channel = target instanceof Entity ? target.data : target;
    return name === 'channel-send' && channel instanceof Channel ? channel.id : undefined;
  },
};
