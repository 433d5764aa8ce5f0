// The public names of the topics: the parts of Eval's library whose files are read only when a program mentions one.

import { LATER_ALIASES, respell } from '../aliases.ts';

const NAMES = {
  'eval-monads': `Some None Ok Err Valid Invalid Writer Reader State Lens tell ask asks run_reader get_state put_state
    modify_state run_state monad-bind monad-then mappend mempty mconcat sequence traverse validate_all lift_v2 lift_v3
    maybe_to_list maybe_to_result result_to_maybe validation_to_result list_to_maybe from_nullable from_try maybe either
    compose fish const flip index_lens dict_lens __mappender__`,
  'eval-amb': 'amb require amb-collect',
  'eval-logic': `logic_eq conj disj logic_conde call-fresh logic_run logic_query_rel logic_member logic_guard
    logic_assert_fact logic_assert_rule logic_retract logic_clear_db __whenever__ __rete_rule_count__ __rete_reset__`,
  'eval-tasks': 'TaskPool AsyncPool get_async_pool set_async_pool __parallel_async_dispatch__ %task-job %task-result',
  'eval-containers': 'ConcurrentDict ConcurrentQueue ConcurrentStack ConcurrentList',
  'eval-measures': 'Decimal DateTime Date TimeDelta Qty Money define_base_unit define_unit',
};

export type Topic = keyof typeof NAMES;

export const TOPIC_OF_NAME: ReadonlyMap<string, string> = new Map(
  Object.entries(NAMES).flatMap(([topic, names]) => names.split(/\s+/).map((name) => [name, topic] as const)),
);

/**
 * Whether a built-in is newer than some programs. Such a name yields to an interface's entry and to a definition
 * further down a block, which those programs mean by it.
 */
export function isLaterName(name: string): boolean {
  return TOPIC_OF_NAME.has(name) || Object.hasOwn(LATER_ALIASES, name) || TOPIC_OF_NAME.has(respell(name) ?? '');
}
