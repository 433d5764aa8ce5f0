// One of each pane.

import type { PaneId } from '../layout/panes.ts';
import { BreakpointsPane } from './breakpoints.ts';
import { ContinuationsPane } from './continuations.ts';
import { MemoryPane } from './memory.ts';
import type { Pane, PaneHost } from './pane.ts';
import { AnswersPane } from './questions/answers.ts';
import { CallsPane } from './questions/calls.ts';
import { ReplPane } from './repl/repl.ts';
import { SchemePane } from './scheme.ts';
import { SignalsPane } from './signals.ts';
import { SourcePane } from './source/source.ts';
import { StackPane } from './stack.ts';
import { ThreadsPane } from './threads.ts';
import { TimelinePane } from './timeline.ts';
import { VariablesPane } from './variables.ts';

export function createPanes(host: PaneHost) {
  return {
    source: new SourcePane(host),
    scheme: new SchemePane(host),
    variables: new VariablesPane(host),
    stack: new StackPane(host),
    threads: new ThreadsPane(host),
    signals: new SignalsPane(host),
    continuations: new ContinuationsPane(host),
    repl: new ReplPane(host),
    breakpoints: new BreakpointsPane(host),
    timeline: new TimelinePane(host),
    memory: new MemoryPane(host),
    answers: new AnswersPane(host),
    calls: new CallsPane(host),
  } satisfies Record<PaneId, Pane>;
}
