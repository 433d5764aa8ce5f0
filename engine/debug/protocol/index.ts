// The debugger as its clients see it: commands in, plain data out. Everything here survives `structuredClone`, so a
// session can live in a worker. A request that cannot be met rejects with an Error whose message is for the user.

import type { BreakpointRequests } from './breakpoints.ts';
import type { CallRequests } from './calls.ts';
import type { EvaluationRequests } from './evaluation.ts';
import type { HistoryRequests } from './history.ts';
import type { LifetimeRequests } from './lifetime.ts';
import type { MotionRequests } from './motion.ts';
import type { ProjectRequests } from './project.ts';
import type { MarkRequests, QuestionRequests } from './questions.ts';
import type { RuntimeRequests } from './runtime.ts';
import type { SourceRequests } from './sources.ts';
import type { StackRequests } from './stack.ts';
import type { ThreadRequests } from './threads.ts';

export type { LanguageName } from '../../source/source.ts';
export { type Token, tokensOf } from '../../source/tokens.ts';
export * from './breakpoints.ts';
export type * from './calls.ts';
export type * from './evaluation.ts';
export type * from './history.ts';
export type * from './lifetime.ts';
export type * from './motion.ts';
export type * from './place.ts';
export type * from './profile.ts';
export type * from './project.ts';
export type * from './questions.ts';
export type * from './runtime.ts';
export type * from './sources.ts';
export * from './stack.ts';
export * from './threads.ts';

/** Views may be asked for while the program runs; commands that move it reject until it has stopped. */
export interface Debugger
  extends BreakpointRequests,
    CallRequests,
    EvaluationRequests,
    HistoryRequests,
    LifetimeRequests,
    MarkRequests,
    MotionRequests,
    ProjectRequests,
    QuestionRequests,
    RuntimeRequests,
    SourceRequests,
    StackRequests,
    ThreadRequests {}
