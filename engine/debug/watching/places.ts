// What the text of a PLACE stands for in the selected frame. A part of a value is found by evaluating the text and
// seeing where its result was read from, so any way that a language has of reading one will do.

import { type Code, isConstantOperand, Op, operandIndex, SELF } from '../../compiler/code.ts';
import { type Form, headOf, Identifier, ListForm } from '../../compiler/form.ts';
import type { Global } from '../../compiler/scope.ts';
import type { Activation } from '../../machine/control/stack.ts';
import type { Probe, Tap } from '../../machine/probes/probe.ts';
import { Closure } from '../../machine/procedures.ts';
import { failureMessage } from '../../machine/reports/report.ts';
import { nearest } from '../../source/nearest.ts';
import { SourceError } from '../../source/source-error.ts';
import { HashTable } from '../../values/hash-table.ts';
import type { Key, Part } from '../../values/parts.ts';
import { Str } from '../../values/str.ts';
import type { Cell, Value } from '../../values/value.ts';
import { Entry, languageFor } from '../evaluation/entry.ts';
import { environmentFor, globalNamed, globalsOf, type Local, localsOf } from '../evaluation/variables.ts';
import { MEMBER_SIGN } from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { signalNamed, signalOf } from '../views/signals.ts';
import { Followed } from './followed.ts';
import { capturedPart, heldAt, locateMember } from './members.ts';
import { isData } from './paths.ts';
import { type Anchor, anchorAtMoment, mapAnchor } from './sightings.ts';

/** Where a value is. One in a variable that is never assigned is in no part, or in one of a closure's captures. */
export interface Location {
  readonly value: Value | undefined;
  readonly part?: Part;
  readonly local?: Local;
  /** The part is a signal's value. */
  readonly isSignal?: boolean;
}

export type Place =
  /** A global of the program's or of a pool worker's, defined or not. With `anyVariable`, every local of that name too. */
  | { readonly kind: 'global'; readonly name: string; readonly anyVariable: boolean; readonly guest?: string }
  | { readonly kind: 'part'; readonly holder: Followed; readonly key: Key }
  /** One that can only change in place. */
  | { readonly kind: 'container'; readonly holder: Followed }
  | { readonly kind: 'signal'; readonly id: number };

/** The place can hold nothing but what it holds now. */
export class FixedPlace extends Error {}

const ENTRY_NAME = '<place>';
const BYTE_WIDTH = 10;
const MEMBERS_SEARCHED = 1000;

/** The variable's name, if the text is just that. */
export function variableName(run: Run, text: string): string | undefined {
  const quoted = /^(?:`([^`]+)`|\|([^|]+)\|)$/.exec(text);
  if (quoted !== null) return quoted[1] ?? quoted[2];
  if (!/[\s()[\].]|->/.test(text)) return text;
  return knownNames(run).has(text) ? text : undefined;
}

/** The variables in the selected frame, and the names that the program's files define. */
function knownNames({ machine, activation, sources }: Run): Set<string> {
  return new Set([
    ...localsOf(activation).map(({ named }) => named.name),
    ...[...globalsOf(environmentFor(machine, activation))].map(([name]) => name),
    ...sources.definitions().map(({ name }) => name),
  ]);
}

export function unknownName(run: Run, name: string): Error {
  const near = nearest(name, knownNames(run));
  return new Error(`there is no variable ${name} here${near === undefined ? '' : `; did you mean ${near}?`}`);
}

/** Whether any form of the program's files has the name. */
export function isMentioned({ sources }: Run, name: string): boolean {
  const pending = sources.names.flatMap((file) => sources.formsOf(sources.get(file)));
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    if (form instanceof Identifier && form.symbol.name === name) return true;
    if (form instanceof ListForm) for (const item of form.items) pending.push(item);
  }
  return false;
}

/** The location, as it is found again at this moment and in this frame by any replay. */
export function anchorOf(run: Run, text: string): Anchor<Location> {
  const { selection, execution } = run;
  return anchorAtMoment(execution, execution.moment, () => locate(run, text, run.activationAt(selection)));
}

export function findPlace(run: Run, text: string): Place {
  const { machine, execution, activation } = run;
  const name = variableName(run, text);
  const { value, part, local, isSignal } = locate(run, text, activation);
  const followed = (object: object, find: (location: Location) => unknown): Followed =>
    new Followed(
      execution,
      object,
      mapAnchor(anchorOf(run, text), (found) => find(found) as object),
      text,
    );
  if (name !== undefined && local === undefined && !isSignal) {
    const global = part?.holder as Global | undefined;
    const realm = global && machine.state.realmWith(global.environment);
    if (global === undefined || realm !== undefined) {
      const isGlobal = global !== undefined && (global.defined || isDefinedAtTopLevel(run, name));
      return { kind: 'global', name: global?.symbol.name ?? name, anyVariable: !isGlobal, guest: realm?.guest };
    }
  }
  if (isSignal && part !== undefined) return { kind: 'signal', id: (part.holder as { id: number }).id };
  if (part?.holder instanceof Str && part.holder.immutable)
    throw new FixedPlace(`${text} is a character of a constant, so it cannot change`);
  if (part !== undefined && !(part.holder instanceof Closure)) {
    return { kind: 'part', holder: followed(part.holder, (found) => found.part?.holder), key: part.key };
  }
  const signal = signalOf(machine, value);
  if (signal !== undefined) return { kind: 'signal', id: signal.id };
  if (!isData(value) || (value instanceof Closure && !value.code.captures.some(({ boxed }) => boxed))) {
    if (local === undefined && part === undefined) throw notAPlace(text);
    throw new FixedPlace(`${text} is never assigned, so it cannot change`);
  }
  if (locate(run, text, activation).value !== value) throw notAPlace(text);
  return { kind: 'container', holder: followed(value, (found) => found.value) };
}

const notAPlace = (text: string): Error =>
  new Error(`${text} is computed: it is no variable, signal or part of a value`);

export function locate(run: Run, text: string, activation: Activation | undefined): Location {
  if (text.includes(MEMBER_SIGN)) return locateByMembers(run, text, activation);
  const numbered = /#\d+$/.test(text) ? inSignalGraph(run, text) : undefined;
  if (numbered !== undefined) return numbered;
  const name = variableName(run, text);
  if (name === undefined) return locatePart(run, text, activation);
  const local = localsOf(activation).find(({ named }) => named.name === name);
  const holder = local === undefined ? globalNamed(environmentFor(run.machine, activation), name) : local.cell;
  return { local, value: local === undefined ? holder?.value : local.value, part: holder && { holder, key: 'value' } };
}

/** A node that no variable here holds, by its name among the signals. */
function inSignalGraph({ machine }: Run, name: string): Location | undefined {
  const node = signalNamed(machine, name);
  return node && { value: node.value, part: { holder: node, key: 'value' }, isSignal: true };
}

function locateByMembers(run: Run, text: string, activation: Activation | undefined): Location {
  const [root, ...names] = text.split(MEMBER_SIGN);
  const language = languageFor(run.machine, activation);
  return names.reduce(
    ({ value: owner }, name): Location => {
      if (owner === undefined) throw unknownName(run, root);
      const member = locateMember(language, owner, name);
      if (member === undefined) throw new Error(`${text}: there is no member ${name}`);
      const signal = member.part === undefined ? signalOf(run.machine, owner) : undefined;
      return signal === undefined ? member : { ...member, part: { holder: signal, key: 'value' }, isSignal: true };
    },
    locate(run, root, activation),
  );
}

function isDefinedAtTopLevel({ sources }: Run, name: string): boolean {
  const defines = (form: Form): boolean => {
    if (!(form instanceof ListForm)) return false;
    if (headOf(form) === 'begin') return form.items.some(defines);
    const [, target] = form.items;
    const defined = target instanceof ListForm ? target.items[0] : target;
    return headOf(form) === 'define' && defined instanceof Identifier && defined.symbol.name === name;
  };
  return sources.names.some((file) => sources.formsOf(sources.get(file)).some(defines));
}

export function locatePart(run: Run, text: string, activation: Activation | undefined): Location {
  const reads = new LastRead();
  const outcome = evaluate(run, text, activation, reads);
  if (outcome instanceof Error) {
    const hidden = inSignalGraph(run, text) ?? closedOver(run, text, activation);
    if (hidden === undefined) throw outcome;
    return hidden;
  }
  const { part, isSignal } = reads;
  const { value } = outcome;
  if (part === undefined) return { value };
  const held = heldAt(part);
  const isAbsent = held === undefined && (part.holder instanceof HashTable || part.holder instanceof Map);
  // A language may give a byte a type of its own as it reads it.
  const { show } = languageFor(run.machine, activation);
  const isByte = part.holder instanceof Uint8Array && held !== undefined && show(value, BYTE_WIDTH) === `${held}`;
  return held === value || isByte || isAbsent || isSignal ? { value: held, part, isSignal } : { value };
}

function evaluate(
  run: Run,
  text: string,
  activation: Activation | undefined,
  reads?: LastRead,
): { value: Value } | Error {
  const { machine, evaluator } = run;
  try {
    const entry = new Entry(machine, activation, text, ENTRY_NAME);
    const { result } = evaluator.look(entry, activation, reads);
    return result.kind === 'value' ? result : new Error(failureMessage(machine, result.raised));
  } catch (error) {
    if (error instanceof SourceError) return new Error(error.message);
    throw error;
  }
}

/** `object->name` or `object.name`, where the name is that of a variable which the object or its methods close over. */
function closedOver(run: Run, text: string, activation: Activation | undefined): Location | undefined {
  const [, owner, name] = /^(.+)(?:->|\.)`?([^\s()[\].`>]+)`?$/.exec(text) ?? [];
  const outcome = owner === undefined ? undefined : evaluate(run, owner, activation);
  if (outcome === undefined || outcome instanceof Error) return undefined;
  const members = languageFor(run.machine, activation).members(outcome.value, 0, MEMBERS_SEARCHED);
  for (const each of [outcome.value, ...members.map(({ value }) => value)]) {
    const part = capturedPart(each, name);
    if (part !== undefined) return { value: heldAt(part), part };
  }
  return undefined;
}

/** The part that an evaluation read last, unless the user's code has computed something since. */
class LastRead implements Probe {
  part: Part | undefined = undefined;
  isSignal = false;

  tapsIn(code: Code): Tap[] {
    if (code.isLibrary) return [];
    const isEntry = code.span.source.name === ENTRY_NAME;
    return code.instructions.flatMap(({ op, from, target }, pc): Tap[] => {
      const tap = (operands: number[], partIn: (value: Value) => Part | undefined): Tap[] => [
        { pc, operands, see: (_, value) => this.note(partIn(value)) },
      ];
      if (op === Op.CallGlobal) return tap([], () => undefined);
      if (isEntry) return [];
      if (op === Op.GetCell) return tap([from], (cell) => ({ holder: cell as Cell, key: 'value' }));
      if (op === Op.GetGlobal) return tap([], () => ({ holder: code.constants[target] as Global, key: 'value' }));
      if (op !== Op.Return || from >= 0) return [];
      if (from === SELF || isConstantOperand(from)) return tap([], () => undefined);
      return tap([SELF], (closure) => ({ holder: closure as Closure, key: operandIndex(from) }));
    });
  }

  tapOn: Probe['tapOn'] = ({ access }) => {
    const { kind, key, holder } = access ?? {};
    if (kind !== 'read' || key === undefined || holder === undefined) return undefined;
    return (_, ...args) => {
      const read = holder(...args);
      this.note(read && { holder: read, key: key(...args) });
      this.isSignal = access?.announces === true;
    };
  };

  private note(part: Part | undefined): undefined {
    this.part = part;
    this.isSignal = false;
  }
}
