// The primitives that control.scm builds `dynamic-wind`, handlers, parameters, generators and top levels from.

import { compileTopLevel } from '../../compiler/compiler.ts';
import { declareDefinitions, expandTopLevel } from '../../compiler/expand/definitions.ts';
import { Notes } from '../../compiler/expand/notes.ts';
import { mayEndInCallOf } from '../../compiler/expand/tree.ts';
import type { Form } from '../../compiler/form.ts';
import type { Environment } from '../../compiler/scope.ts';
import { SourceError } from '../../source/source-error.ts';
import {
  ErrorObject,
  expectList,
  expectSmallInteger,
  expectString,
  fail,
  lengthOf,
  Raised,
  wrongType,
} from '../../values/errors.ts';
import type { Part } from '../../values/parts.ts';
import { MultipleValues, Pair, Sym, type Value, VOID, valuesOf } from '../../values/value.ts';
import { fromPlain, toPlain } from '../libraries/plain.ts';
import type { Machine } from '../machine.ts';
import { type Arity, machinePrimitive, machineVariadic, Primitive, primitive, variadic } from '../primitive.ts';
import { CaseLambda, Closure, Entity, isProcedure, wrongArity } from '../procedures.ts';
import { assertionPrimitive } from '../reports/assertions.ts';
import type { Thread } from '../threads/thread.ts';
import { capture, endRealm, failThread, isInside, leaveGenerator, resumeGenerator } from './control.ts';
import { bindingOf, Catcher, Caught, Generator, Parameter, Wind, type Winds, windSteps } from './dynamic.ts';

/** It changes nothing but the calling thread. */
function threadPrimitive(
  name: string,
  arity: Arity,
  run: (machine: Machine, ...args: Value[]) => Value | undefined,
): Primitive {
  return machinePrimitive(name, arity, run, { mutates: false });
}

function forwarding(name: string, least: number, forwards: (args: Value[]) => Value[]): Primitive {
  const run = (machine: Machine, args: Value[]) => machine.tailCall(args[0], forwards(args));
  return machineVariadic(name, least, run, { mutates: false, forwards });
}

function spreadLast(args: Value[]): Value[] {
  const given = args.length - 2;
  const list = args[given + 1];
  const spread: Value[] = new Array(given + lengthOf(list));
  for (let index = 0; index < given; index++) spread[index] = args[index + 1];
  for (let rest = list, index = given; rest !== null; rest = (rest as Pair).cdr) spread[index++] = (rest as Pair).car;
  return spread;
}

function setter(name: string, set: (thread: Thread, value: Value) => void): Primitive {
  return threadPrimitive(name, 1, ({ thread }, value) => {
    set(thread, value);
    return VOID;
  });
}

function raiser(name: string, event: Thread['event']): Primitive {
  return threadPrimitive(name, 1, (machine, value) =>
    machine.suspend(() => {
      machine.thread.incoming = value;
      machine.thread.event = event;
    }),
  );
}

function callWithContinuation(machine: Machine, receiver: Value): undefined {
  return machine.suspend(() => machine.apply(receiver, [capture(machine)]));
}

/** Where a parameter that is a primitive has its value, outside any `parameterize`. */
export const storeKeyOf = (name: string): Sym => Sym.of(`%${name}`);

/** A parameter that is called with a value takes it, as in chibi-scheme. */
export function setParameter(machine: Machine, key: Value, value: Value): undefined {
  if (machine.options.edition === 1) {
    if (key instanceof Parameter) wrongArity(machine.builtin('scheme', '%parameter-value'), 1, 2);
    wrongArity(key, 0, 1);
  }
  const converter = key instanceof Parameter && key.converter;
  return machine.tailCall(machine.builtin('scheme', '%set-parameter!'), [key, converter, value]);
}

function parameterOf(value: Value): Parameter | undefined {
  return value instanceof Entity && value.data instanceof Parameter ? value.data : undefined;
}

function stored(store: Map<Value, Value> | undefined, key: Value, fallback: Value): Value {
  const value = store?.get(key);
  return value === undefined ? fallback : value;
}

const procedures: Primitive[] = [
  primitive('procedure?', 1, isProcedure, {
    inline: [
      { argumentCount: 1, cases: [{ value: '$0 instanceof Closure || isProcedure($0)' }], uses: { isProcedure } },
    ],
  }),
  primitive('%void', 0, () => VOID, { inline: [{ argumentCount: 0, cases: [{ value: 'VOID' }] }] }),
  variadic('values', 0, valuesOf, {
    tailor: ({ length }) => {
      const all = Array.from({ length }, (_, index) => `$${index}`);
      return { cases: [{ value: length === 1 ? '$0' : `new MultipleValues([${all}])` }], uses: { MultipleValues } };
    },
  }),
  variadic('%case-lambda', 0, (clauses) => new CaseLambda(clauses as Closure[])),
  primitive('%entity', 2, (procedure, data) => new Entity(procedure, data)),
  primitive('%entity-data', 1, (value) => value instanceof Entity && value.data),
  forwarding('apply', 2, spreadLast),
  threadPrimitive('%apply-pair', 1, (machine, call) =>
    machine.tailCall((call as Pair).car, expectList((call as Pair).cdr)),
  ),
  forwarding('%apply-values', 2, (args) => (args[1] instanceof MultipleValues ? args[1].values.slice() : [args[1]])),
  threadPrimitive('call-with-current-continuation', 1, callWithContinuation),
  threadPrimitive('call/cc', 1, callWithContinuation),
];

const winds: Primitive[] = [
  threadPrimitive('%winds', 0, ({ thread }) => thread.winds),
  threadPrimitive('%outer-winds', 0, ({ thread: { winds } }) => (winds instanceof Wind ? winds.outer : winds)),
  setter('%set-winds!', (thread, value) => {
    thread.winds = value as Winds;
  }),
  threadPrimitive('%push-wind!', 2, ({ thread }, before, after) => {
    thread.winds = new Wind(before, after, thread.winds, thread.handlers, thread.parameters);
    return VOID;
  }),
  threadPrimitive('%wind-steps', 1, ({ thread }, target) => windSteps(thread.winds, target as Winds)),
  setter('%step-outside!', (thread, value) => {
    const wind = value as Wind;
    thread.winds = wind.outer;
    thread.handlers = wind.handlers;
    thread.parameters = wind.parameters;
  }),
];

const errors: Primitive[] = [
  raiser('raise', 'error'),
  raiser('raise-continuable', 'continuable'),
  raiser('%uncaught', 'fatal'),
  variadic('error', 1, ([message, ...irritants]) => {
    throw new Raised(new ErrorObject(message, irritants));
  }),
  threadPrimitive('%handlers', 0, ({ thread }) => thread.handlers),
  setter('%set-handlers!', (thread, value) => {
    thread.handlers = value;
  }),
  threadPrimitive('%push-catcher!', 0, ({ thread }) => {
    const catcher = new Catcher(thread.winds, thread.parameters);
    thread.handlers = new Pair(catcher, thread.handlers);
    return catcher;
  }),
  // The catcher is an argument so that the frame of the `%try` keeps it, and can be found by it.
  primitive('%caught?', 2, (result) => result instanceof Caught),
  primitive('%caught-value', 1, (result) => (result as Caught).value),
  threadPrimitive('%fail-thread', 0, (machine) => machine.suspend(() => failThread(machine))),
  threadPrimitive('%exit', 1, (machine, status) =>
    machine.suspend(() => {
      endRealm(machine, { reason: 'exit', status: expectSmallInteger(status) & 0xff });
    }),
  ),
];

/** Where the running thread has a parameter's value. */
function partOfParameter({ thread }: Machine, [key]: Value[]): Part | undefined {
  const binding = bindingOf(thread.parameters, key);
  if (binding !== undefined) return { holder: binding, key: 'cdr' };
  return key instanceof Parameter ? { holder: key, key: 'value' } : undefined;
}

const parameters: Primitive[] = [
  primitive('%make-parameter', 2, (value, converter) => new Parameter(value, converter)),
  machinePrimitive(
    '%parameter-value',
    [1, 2],
    (machine, parameter, given) => {
      if (given !== undefined) return setParameter(machine, parameter, given);
      const value = machine.parameterValue(parameter);
      return value === undefined ? (parameter as Parameter).value : value;
    },
    { mutates: false, flow: { part: partOfParameter } },
  ),
  machinePrimitive(
    '%store-parameter!',
    2,
    ({ thread, state }, key, value) => {
      const binding = bindingOf(thread.parameters, key);
      if (binding !== undefined) binding.cdr = value;
      else if (key instanceof Parameter) key.value = value;
      else state.store.set(storeKeyOf((key as Primitive).name), value);
      return VOID;
    },
    { flow: { part: partOfParameter, stores: 1 } },
  ),
  primitive('%parameter-key', 1, (value) => {
    return (
      parameterOf(value) ?? (value instanceof Primitive && value.takesMachine ? value : wrongType('Parameter', value))
    );
  }),
  primitive('parameter-converter', 1, (value) => parameterOf(value)?.converter ?? false),
  threadPrimitive('%parameters', 0, ({ thread }) => thread.parameters),
  setter('%set-parameters!', (thread, value) => {
    thread.parameters = value;
  }),
];

const generators: Primitive[] = [
  primitive('%make-generator', 1, (body) => new Generator(body)),
  machinePrimitive('%resume', 1, (machine, generator) =>
    machine.suspend(() => resumeGenerator(machine, generator as Generator)),
  ),
  machinePrimitive('%yield', 2, (machine, data, value) => {
    const generator = data as Generator;
    if (!isInside(machine.thread, generator)) fail('user', 'yield outside its running generator');
    if (machine.thread.winds !== generator) {
      return machine.tailCall(machine.builtin('scheme', '%unwind-and-yield'), [generator, value]);
    }
    return machine.suspend(() => leaveGenerator(machine, generator, value, 'suspended'));
  }),
];

const state: Primitive[] = [
  threadPrimitive('%state', 2, (machine, key, fallback) => stored(machine.state.store, key, fallback)),
  machinePrimitive('%set-state!', 2, (machine, key, value) => {
    machine.state.store.set(key, value);
    return VOID;
  }),
  threadPrimitive('%thread-state', 2, ({ thread }, key, fallback) => stored(thread.store, key, fallback)),
  threadPrimitive('%set-thread-state!', 2, ({ thread }, key, value) => {
    thread.store ??= new Map();
    thread.store.set(key, value);
    return VOID;
  }),
  machineVariadic('%ask', 1, (machine, [operation, ...args]) =>
    fromPlain(machine.ask(expectString(operation).text, ...args.map(toPlain))),
  ),
  machineVariadic('%request', 1, (machine, [operation, ...args]) =>
    machine.scheduler.request(expectString(operation).text, args.map(toPlain)),
  ),
];

const topLevel: Primitive[] = [
  threadPrimitive('%declare-definitions', 2, (machine, forms, environment) => {
    declareDefinitions(forms as Form[], environment as Environment, machine.libraries.expander());
    return VOID;
  }),
  // Gives a procedure of no arguments, or the vector of forms that a `begin` holds.
  threadPrimitive('%compile', 2, (machine, form, environment) =>
    machine.suspend(() => {
      const args = [form as Form, environment as Environment] as const;
      machine.deliver(machine.compiler?.(...args) ?? compileForm(machine, ...args));
    }),
  ),
];

export function compileForm(machine: Machine, form: Form, environment: Environment): Value {
  const { libraries, options } = machine;
  try {
    const expander = libraries.expander();
    if (options.debugs) expander.debugNotes = new Notes(environment);
    const node = expandTopLevel(form, environment, expander);
    if (Array.isArray(node)) return node;
    // This tail call would drop the program's only frame, and with it the place of an error.
    const staysBehind = options.edition > 1 && mayEndInCallOf(node, 'call-with-values') && !machine.callSite();
    const role = staysBehind ? 'statement' : form.role;
    return new Closure(compileTopLevel(node, { span: form.span, role }, libraries, expander.debugNotes));
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new SourceError('code is nested too deeply, or a macro expands without end', form.span);
  }
}

export const controlPrimitives: readonly Primitive[] = [
  procedures,
  winds,
  errors,
  parameters,
  generators,
  state,
  topLevel,
  assertionPrimitive,
].flat();
