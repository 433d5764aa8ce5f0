// `define-library`: sorts its declarations into imports, exports and a body, and publishes the exports once the body
// has run.

import { type Form, Identifier } from '../../compiler/form.ts';
import { type Environment, Global } from '../../compiler/scope.ts';
import type { Machine } from '../../machine/machine.ts';
import { SourceError } from '../../source/source-error.ts';
import { registerShape } from '../../values/shapes.ts';
import { headName, identifierOf, itemsOf, malformed } from '../syntax/builder.ts';
import { chosenForms } from './features.ts';
import { includedForms } from './files.ts';
import { type Exports, environmentFor, LibraryName } from './registry.ts';

const DECLARATION = 'a library declaration: export, import, begin, include or cond-expand';

interface Export {
  readonly inside: Identifier;
  readonly outside: Identifier;
}

export class LibraryDeclarations {
  readonly name: LibraryName;
  readonly environment: Environment;
  readonly imports: Form[] = [];
  readonly body: Form[] = [];
  private readonly exports: Export[] = [];

  constructor(machine: Machine, form: Form) {
    const [, name, ...declarations] = itemsOf(form, '(define-library (name ...) declaration ...)', 2);
    this.name = new LibraryName(name);
    this.environment = environmentFor(form);
    this.declareAll(machine, declarations);
  }

  publish(machine: Machine): void {
    const { libraries } = machine;
    for (const { inside } of this.exports) {
      const binding = libraries.expander().lookup(inside, this.environment);
      if (binding instanceof Global && libraries.valueOf(binding) === undefined) {
        const message = `library ${this.name.text} exports ${inside.symbol.name}, but does not define it`;
        throw new SourceError(message, inside.span);
      }
    }
    this.register(machine);
  }

  /** Makes the library importable, whether or not its body has run. */
  register(machine: Machine): void {
    const expander = machine.libraries.expander();
    const exports: Exports = new Map();
    for (const { inside, outside } of this.exports)
      exports.set(outside.symbol, expander.lookup(inside, this.environment));
    machine.state.store.set(this.name.key, exports);
  }

  private declareAll(machine: Machine, declarations: readonly Form[]): void {
    for (const declaration of declarations) this.declare(machine, declaration);
  }

  private declare(machine: Machine, declaration: Form): void {
    const operands = itemsOf(declaration, DECLARATION, 1).slice(1);
    const kind = headName(declaration);
    switch (kind) {
      case 'export':
        for (const specification of operands) this.exports.push(parseExport(specification));
        break;
      case 'import':
        for (const set of operands) this.imports.push(set);
        break;
      case 'begin':
        for (const form of operands) this.body.push(form);
        break;
      case 'include':
      case 'include-ci':
        for (const form of includedForms(machine, declaration, kind === 'include-ci')) this.body.push(form);
        break;
      case 'include-library-declarations':
        this.declareAll(machine, includedForms(machine, declaration, false));
        break;
      case 'cond-expand':
        this.declareAll(machine, chosenForms(machine, declaration));
        break;
      default:
        malformed(declaration, DECLARATION);
    }
  }
}

function parseExport(specification: Form): Export {
  if (specification instanceof Identifier) return { inside: specification, outside: specification };
  const expected = 'a name, or (rename inside outside)';
  const [, inside, outside] = itemsOf(specification, expected, 3, 3).map((part) => identifierOf(part, expected));
  return headName(specification) === 'rename' ? { inside, outside } : malformed(specification, expected);
}

registerShape('library-declarations', LibraryDeclarations);
