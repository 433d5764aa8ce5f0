// The primitives under `eval`, `load` and the environments that they take.

import { toForm } from '../../compiler/datum.ts';
import type { Form } from '../../compiler/form.ts';
import { Environment } from '../../compiler/scope.ts';
import { activeHandlers } from '../../machine/control/dynamic.ts';
import type { Machine } from '../../machine/machine.ts';
import { machinePrimitive, type Primitive, primitive } from '../../machine/primitive.ts';
import { Source, Span } from '../../source/source.ts';
import { ErrorObject, expectString, fail } from '../../values/errors.ts';
import { Str } from '../../values/str.ts';
import { listOf, type Value, VOID } from '../../values/value.ts';
import { readUntilError } from '../reader.ts';
import { Builder } from '../syntax/builder.ts';
import { bindAll } from './import-sets.ts';
import { builtInExports } from './registry.ts';
import { R5RS_SYNTAX, STANDARD_LIBRARIES } from './standard-libraries.ts';

/** The place of code that is evaluated with no code of the user's on the stack. */
const NOWHERE = new Span(new Source('<eval>', '', 'scheme'), 0, 0);

/** Only inside `suspend`, where the stack can be searched for the user's call. */
function formOf(machine: Machine, datum: Value): Form {
  return toForm(datum, machine.callSite() ?? NOWHERE);
}

/** An argument that is not an environment is ignored. */
function chosenEnvironment(machine: Machine, given?: Value): Environment {
  return given instanceof Environment ? given : machine.state.environment;
}

/** A primitive still sees its caller's place, which the tail call into the code then drops. */
function evaluate(machine: Machine, datum: Value, environment?: Value): undefined {
  return machine.suspend(() => {
    const forms = [formOf(machine, datum)];
    machine.apply(machine.builtin('scheme', '%run-forms'), [forms, chosenEnvironment(machine, environment)]);
  });
}

function reportEnvironment(name: string, names: string): Primitive {
  return machinePrimitive(name, [0, 1], (machine, version = 5) => {
    if (version !== 5) fail('range', `${name}: the only known version of the report is 5`, version);
    const environment = new Environment(undefined);
    bindAll(machine, builtInExports(names), environment);
    return environment;
  });
}

/** The forms before a fault in a Scheme file still run, as they would if it were read one form at a time. */
function formsToLoad(machine: Machine, path: Value): Form[] {
  const source = machine.loadSource(expectString(path).text);
  if (source.language !== 'scheme') return machine.parse(source);
  const { forms, error } = readUntilError(source);
  if (error === undefined) return forms;
  const build = new Builder(error.span);
  return [...forms, build.list('%fail-to-read', build.literal(new Str(error.message)))];
}

function reportLoadError(machine: Machine, raised: Value): Value {
  const place = raised instanceof ErrorObject && raised.origin ? `${raised.origin}: ` : '';
  machine.host.write('stderr', `${place}error: ${machine.language('scheme').describeError(raised)}\n`);
  return VOID;
}

function commandLine({ options }: Machine): Value {
  return listOf(options.args.map((word) => new Str(word)));
}

export const evaluationPrimitives: Primitive[] = [
  machinePrimitive('interaction-environment', 0, (machine) => machine.state.environment, { mutates: false }),
  reportEnvironment('scheme-report-environment', STANDARD_LIBRARIES['(scheme r5rs)']),
  reportEnvironment('null-environment', R5RS_SYNTAX),
  primitive('%empty-environment', 0, () => new Environment(undefined)),
  machinePrimitive('eval', [1, 2], evaluate),
  machinePrimitive('%chosen-environment', [0, 1], chosenEnvironment),
  machinePrimitive('%datum->form', 1, (machine, datum) =>
    machine.suspend(() => machine.deliver(formOf(machine, datum))),
  ),
  machinePrimitive('%forms-to-load', 1, formsToLoad),
  primitive('%fail-to-read', 1, (message) => fail('read', expectString(message).text)),
  machinePrimitive('%report-load-error', 1, reportLoadError),
  machinePrimitive('%active-handlers', 0, (machine) => activeHandlers(machine.thread.handlers), { mutates: false }),
  machinePrimitive('command-line', 0, commandLine, { mutates: false }),
];
