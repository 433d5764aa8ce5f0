// The tree that an editor shows for a frame: its scopes, the members of values, signals and continuations. Each
// reference stands for a branch that lists its children when asked, until the program moves.

import { basename } from 'node:path';
import { Handles } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type {
  ContinuationView,
  Debugger,
  Place,
  ScopeView,
  SignalView,
  Target,
  ValueView,
} from '../../engine/debug/protocol/index.ts';
import { MEMBER_SIGN } from '../../engine/debug/protocol/index.ts';
import type { Frame } from './frames.ts';

/** The most children in one answer. An editor that does not ask by pages finds the rest under a last child. */
const PAGE = 1000;
/** Members looked through for a name that the editor has not been shown. */
const MOST_SEARCHED = 100_000;
const SCOPE_NAMES = { locals: 'Locals', closure: 'Closure', globals: 'Globals' } as const;

export interface Branch {
  readonly frame: Frame;
  /** Its children are a value's members, which the editor may ask for by pages. */
  readonly size?: number;
  /** The child that opens to it. */
  readonly owner?: Child;
  children(start: number, count: number): Promise<Child[]>;
}

export interface Child {
  readonly name: string;
  readonly text: string;
  readonly type?: string;
  readonly branch?: Branch;
  /** How to name and assign it in its parent's frame. */
  readonly target?: Target;
  readonly parent?: Child;
  /** A signal is read and set through this variable. */
  readonly signal?: string;
  /** The place through which a data breakpoint watches a node of the signal graph. */
  readonly node?: string;
}

const lineOf = ({ file, line }: Place): string => `${basename(file)}:${line}`;

function listing(frame: Frame, list: () => Promise<Child[]>): Branch {
  return { frame, children: async (start, count) => (await list()).slice(start, start + count) };
}

export class Variables {
  private readonly handles = new Handles<Branch>();
  private readonly positions = new WeakMap<Branch, Map<string, number>>();

  constructor(private readonly session: Debugger) {}

  forget(): void {
    this.handles.reset();
  }

  async scopes(frame: Frame): Promise<DebugProtocol.Scope[]> {
    const scope = (name: string, list: () => Promise<Child[]>, expensive = false): DebugProtocol.Scope => ({
      name,
      variablesReference: this.handles.create(listing(frame, list)),
      presentationHint: name === SCOPE_NAMES.locals ? 'locals' : undefined,
      expensive,
    });
    const own = (await this.scopeViews(frame))
      .filter(({ kind, variables }) => kind !== 'closure' || variables.length > 0)
      .map(({ kind }) => scope(SCOPE_NAMES[kind], () => this.variablesOf(frame, kind)));
    const hasSignals = (await this.session.languages()).some((language) => language.hasSignals);
    // These two search the heap, so the editor is told to wait until the user opens them.
    return [
      ...own,
      ...(hasSignals ? [scope('Signals', () => this.signals(frame), true)] : []),
      scope('Continuations', () => this.continuations(frame), true),
    ];
  }

  async list({
    variablesReference,
    filter,
    start = 0,
    count,
  }: DebugProtocol.VariablesArguments): Promise<DebugProtocol.Variable[]> {
    const branch = this.branch(variablesReference);
    if (filter === (branch.size === undefined ? 'indexed' : 'named')) return [];
    const children = await this.page(branch, start, Math.min(count || PAGE, PAGE));
    const end = Math.min(branch.size ?? 0, count ? start + count : Infinity);
    if (start + PAGE < end) children.push(remainder(branch, start + PAGE, end));
    await this.session.select(branch.frame.selection);
    const expressions = await this.session.expressionsFor(children.flatMap(({ target }) => target ?? []));
    return children.map((child) => ({
      name: child.name,
      evaluateName: child.target ? expressions.shift() : child.signal && `${child.signal}->peek`,
      ...this.show(child),
    }));
  }

  /** The protocol knows a child only by its name, so one whose name another has had gets its position too. */
  private async page(branch: Branch, start: number, count: number): Promise<Child[]> {
    const positions = this.positions.get(branch) ?? new Map<string, number>();
    this.positions.set(branch, positions);
    return (await branch.children(start, count)).map((child, offset) => {
      const position = start + offset;
      const name = (positions.get(child.name) ?? position) === position ? child.name : `${child.name} #${position}`;
      positions.set(name, position);
      return { ...child, name, parent: branch.owner };
    });
  }

  /** A child of a branch, by name. */
  async find(reference: number, name: string): Promise<{ frame: Frame; child: Child }> {
    const branch = this.branch(reference);
    const { frame, size = PAGE } = branch;
    const named = async (start: number, count: number): Promise<Child | undefined> =>
      (await this.page(branch, start, count)).find((child) => child.name === name);
    const likely = this.positions.get(branch)?.get(name) ?? Number(/^\[?(\d+)\]?$/.exec(name)?.[1] ?? 0);
    let child = await named(likely, 1);
    for (let start = 0; child === undefined && start < Math.min(size, MOST_SEARCHED); start += PAGE) {
      child = await named(start, PAGE);
    }
    if (child === undefined) throw new Error(`there is no ${name} here`);
    return { frame, child };
  }

  /** What a data breakpoint on a child would watch, in the child's frame. */
  async placeOf(frame: Frame, { name, target, node, parent }: Child): Promise<string | undefined> {
    if (target === undefined) return node;
    await this.session.select(frame.selection);
    const [expression] = await this.session.expressionsFor([target]);
    if (expression !== undefined || parent === undefined || !('handle' in target)) return expression;
    const whole = await this.placeOf(frame, parent);
    return whole && whole + MEMBER_SIGN + name;
  }

  show(child: Child): Pick<DebugProtocol.Variable, 'value' | 'type' | 'variablesReference' | 'indexedVariables'> {
    const { text, type, branch } = child;
    return {
      value: text,
      type,
      variablesReference: branch ? this.handles.create({ ...branch, owner: child }) : 0,
      indexedVariables: branch?.size,
    };
  }

  async valueChild(frame: Frame, name: string, { text, type, handle }: ValueView, target?: Target): Promise<Child> {
    if (handle === 0) return { name, text, type, target };
    const children = async (start: number, count: number): Promise<Child[]> =>
      Promise.all(
        (await this.session.members(handle, start, count)).map((member, offset) =>
          this.valueChild(frame, member.name, member, { handle, index: start + offset }),
        ),
      );
    return { name, text, type, target, branch: { frame, size: await this.session.memberCount(handle), children } };
  }

  private branch(reference: number): Branch {
    const branch = this.handles.get(reference);
    if (branch === undefined) throw new Error(`there are no variables with the reference ${reference} at this stop`);
    return branch;
  }

  private async scopeViews(frame: Frame): Promise<ScopeView[]> {
    await this.session.select(frame.selection);
    return this.session.scopes();
  }

  private async variablesOf(frame: Frame, ...kinds: ScopeView['kind'][]): Promise<Child[]> {
    const children: Child[] = [];
    for (const { kind, variables, more } of await this.scopeViews(frame)) {
      if (!kinds.includes(kind)) continue;
      for (const variable of variables) {
        const { name } = variable;
        children.push(await this.valueChild(frame, name, variable, { scope: kind, name }));
      }
      if (more > 0) children.push({ name: '…', text: `${more} older ones` });
    }
    return children;
  }

  private async signals(frame: Frame): Promise<Child[]> {
    await this.session.select(frame.selection);
    const nodes = new Map((await this.session.signals()).map((node) => [node.id, node]));
    const childOf = ({ id, name, kind, value, state, runs, sources, variable, target }: SignalView): Child => {
      const details = async (): Promise<Child[]> => [
        { name: 'kind', text: kind },
        { name: 'state', text: state },
        ...(kind === 'signal' ? [] : [{ name: 'runs', text: String(runs) }]),
        ...sources.flatMap((source) => nodes.get(source) ?? []).map(sourceOf),
        ...(await this.session.why(id)).map((text, index) => ({ name: `why ${index + 1}`, text: text.trim() })),
      ];
      const signal = kind === 'signal' ? variable : undefined;
      const text = kind === 'effect' ? `effect, runs: ${runs}` : value;
      return {
        name,
        text,
        signal,
        type: kind,
        node: kind === 'effect' ? undefined : target,
        branch: listing(frame, details),
      };
    };
    const sourceOf = (node: SignalView): Child => ({
      ...childOf(node),
      name: `reads ${node.name}`,
    });
    return [...nodes.values()].map(childOf);
  }

  private async continuations(frame: Frame): Promise<Child[]> {
    await this.session.select(frame.selection);
    return (await this.session.continuations()).map((view) => ({
      name: view.kind === 'current' ? 'current' : `${view.id} ${view.name}`,
      text: view.frames[0]?.text ?? view.kind,
      branch: listing(frame, async () => this.partsOf(frame, view)),
    }));
  }

  private partsOf({ language }: Frame, { id, frames, cleanUps }: ContinuationView): Child[] {
    const calls = frames.map(({ name, text, place }, index): Child => {
      const frame: Frame = { selection: { kind: 'continuation', id, frame: index }, language };
      const branch = listing(frame, () => this.variablesOf(frame, 'locals', 'closure'));
      return { name: `#${index} ${name}, ${lineOf(place)}`, text, branch };
    });
    return [...calls, ...cleanUps.map((place, index) => ({ name: `clean-up ${index + 1}`, text: lineOf(place) }))];
  }
}

function remainder({ frame, children }: Branch, from: number, end: number): Child {
  const size = end - from;
  return {
    name: '…',
    text: `${size} more`,
    branch: { frame, size, children: (start, count) => children(from + start, Math.min(count, size - start)) },
  };
}
