// One of each pane.

import type { PaneId } from '../layout.ts';
import type { Workbench } from '../workbench.ts';
import { BreakpointsPane } from './breakpoints.ts';
import { ContinuationsPane } from './continuations.ts';
import { MemoryPane } from './memory.ts';
import type { Pane } from './pane.ts';
import { ReplPane } from './repl.ts';
import { SchemePane } from './scheme.ts';
import { SignalsPane } from './signals.ts';
import { SourcePane } from './source.ts';
import { StackPane } from './stack.ts';
import { ThreadsPane } from './threads.ts';
import { TimelinePane } from './timeline.ts';
import { VariablesPane } from './variables.ts';

export function createPanes(bench: Workbench) {
  return {
    source: new SourcePane(bench),
    scheme: new SchemePane(bench),
    variables: new VariablesPane(bench),
    stack: new StackPane(bench),
    threads: new ThreadsPane(bench),
    signals: new SignalsPane(bench),
    continuations: new ContinuationsPane(bench),
    repl: new ReplPane(bench),
    breakpoints: new BreakpointsPane(bench),
    timeline: new TimelinePane(bench),
    memory: new MemoryPane(bench),
  } satisfies Record<PaneId, Pane>;
}
