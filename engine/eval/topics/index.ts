// Each topic is a library of its own above `eval`, which borrows the public names back.

import type { LibraryDefinition } from '../../machine/language.ts';
import { amb, ambPrimitives } from '../logic/amb.ts';
import { logicPrimitives } from '../logic/primitives.ts';
import { measurePrimitives } from '../measures/primitives.ts';
import { variantPrimitives } from '../monads/variant.ts';
import { containerPrimitives, taskPrimitives } from '../tasks/primitives.ts';
import type { Topic } from './names.ts';

const TOPICS: Record<Topic, Omit<LibraryDefinition, 'name'>> = {
  'eval-monads': {
    primitives: variantPrimitives,
    files: ['eval/monads/outcomes.scm', 'eval/monads/effects.scm', 'eval/monads/functions.scm'],
  },
  'eval-amb': { primitives: ambPrimitives, macros: { amb }, files: ['eval/logic/amb.scm'] },
  'eval-logic': { primitives: logicPrimitives, files: ['eval/logic/goals.scm', 'eval/logic/facts.scm'] },
  'eval-tasks': { primitives: taskPrimitives, files: ['eval/tasks/tasks.scm'] },
  'eval-containers': { primitives: containerPrimitives, files: ['eval/tasks/containers.scm'] },
  'eval-measures': { primitives: measurePrimitives, files: ['eval/measures/classes.scm'] },
};

export const topicLibraries: LibraryDefinition[] = Object.entries(TOPICS).map(([name, topic]) => ({
  name,
  parent: 'eval',
  ...topic,
}));
