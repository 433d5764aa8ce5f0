// The session: the one debugger behind the TUI, batch mode and DAP. It takes commands, and gives views and events.

import { Context } from './context.ts';
import type { Debugger, Launch, Listener } from './protocol/index.ts';
import { breakpointRequests } from './requests/breakpoints.ts';
import { callRequests } from './requests/calls.ts';
import { evaluationRequests } from './requests/evaluation.ts';
import { historyRequests } from './requests/history.ts';
import { lifetimeRequests } from './requests/lifetime.ts';
import { markRequests } from './requests/marks.ts';
import { memberRequests } from './requests/members.ts';
import { motionRequests } from './requests/motion.ts';
import { projectRequests } from './requests/project.ts';
import { questionRequests } from './requests/questions.ts';
import { runtimeRequests } from './requests/runtime.ts';
import { sourceRequests } from './requests/sources.ts';
import { stackRequests } from './requests/stack.ts';
import { threadRequests } from './requests/threads.ts';
import { goToFailure } from './traces/opening.ts';

type Request = (...args: never[]) => Promise<unknown>;

/** These do not depend on the moment, so they are answered while a question has the machine elsewhere. */
const TIMELESS = new Set('status pause restart close languages files source definitions answer'.split(' '));

export async function openSession(launch: Launch, listener: Listener = () => undefined): Promise<Debugger> {
  const context = new Context(launch, listener);
  await context.restart();
  await goToFailure(context);
  const requests: Debugger = {
    ...breakpointRequests(context),
    ...callRequests(context),
    ...evaluationRequests(context),
    ...memberRequests(context),
    ...historyRequests(context),
    ...lifetimeRequests(context),
    ...markRequests(context),
    ...motionRequests(context),
    ...projectRequests(context),
    ...questionRequests(context),
    ...runtimeRequests(context),
    ...sourceRequests(context),
    ...stackRequests(context),
    ...threadRequests(context),
  };
  const atHome = Object.entries<Request>({ ...requests })
    .filter(([name]) => !TIMELESS.has(name))
    .map(([name, request]) => [name, (...args: never[]) => context.atHome(() => request.apply(requests, args))]);
  return { ...requests, ...Object.fromEntries(atHome) };
}
