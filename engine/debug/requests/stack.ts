import type { Context } from '../context.ts';
import { languageFor } from '../evaluation/entry.ts';
import { environmentFor } from '../evaluation/variables.ts';
import type { ScopeView, Selection, StackRequests, StackRow, Status, VariableView } from '../protocol/index.ts';
import { stackRows } from '../views/stack.ts';

const USUAL_FRAMES = 100;

export function stackRequests(context: Context): StackRequests {
  return {
    async select(change: Partial<Selection>): Promise<Status> {
      const { run } = context;
      const keepsStack = change.id === undefined;
      const selection = { ...run.selection, ...(keepsStack ? {} : { kind: 'thread' as const, frame: 0 }), ...change };
      if (run.registersOf(selection) === undefined)
        throw new Error(`there is no live ${selection.kind} ${selection.id}`);
      if (selection.frame !== 0 && run.activationAt(selection) === undefined)
        throw new Error(`there is no frame ${selection.frame}`);
      run.selection = selection;
      return context.report();
    },

    async stack({
      library = false,
      most = USUAL_FRAMES,
    }: {
      library?: boolean;
      most?: number;
    } = {}): Promise<StackRow[]> {
      const { run } = context;
      if (run.showsLibrary !== library) run.selection = { ...run.selection, frame: 0 };
      run.showsLibrary = library;
      const registers = run.registersOf(run.selection);
      return registers === undefined
        ? []
        : stackRows(registers, languageFor(run.machine, run.activation), library, most);
    },

    async scopes(options: { width?: number; hidden?: boolean } = {}): Promise<ScopeView[]> {
      const { machine, activation, selection } = context.run;
      const owner = `${selection.kind} ${selection.id}`;
      const environment = environmentFor(machine, activation);
      return context.values.scopes(activation, environment, languageFor(machine, activation), {
        ...options,
        owner,
        guest: machine.state.realmWith(environment)?.guest,
      });
    },

    async members(handle: number, start: number, count: number, width?: number): Promise<VariableView[]> {
      return context.values.members(handle, start, count, width);
    },

    async memberCount(handle: number): Promise<number> {
      return context.values.memberCount(handle);
    },
  };
}
