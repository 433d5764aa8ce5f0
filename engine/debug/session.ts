// The session: the one debugger behind the TUI, batch mode and DAP. It takes commands, and gives views and events.

import { Context } from './context.ts';
import type { Debugger, Launch, Listener } from './protocol/index.ts';
import { breakpointRequests } from './requests/breakpoints.ts';
import { evaluationRequests } from './requests/evaluation.ts';
import { historyRequests } from './requests/history.ts';
import { lifetimeRequests } from './requests/lifetime.ts';
import { motionRequests } from './requests/motion.ts';
import { projectRequests } from './requests/project.ts';
import { runtimeRequests } from './requests/runtime.ts';
import { sourceRequests } from './requests/sources.ts';
import { stackRequests } from './requests/stack.ts';
import { threadRequests } from './requests/threads.ts';
import { goToFailure } from './traces/opening.ts';

export async function openSession(launch: Launch, listener: Listener = () => undefined): Promise<Debugger> {
  const context = new Context(launch, listener);
  await context.restart();
  await goToFailure(context);
  return {
    ...breakpointRequests(context),
    ...evaluationRequests(context),
    ...historyRequests(context),
    ...lifetimeRequests(context),
    ...motionRequests(context),
    ...projectRequests(context),
    ...runtimeRequests(context),
    ...sourceRequests(context),
    ...stackRequests(context),
    ...threadRequests(context),
  };
}
