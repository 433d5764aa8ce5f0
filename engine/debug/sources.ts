// The files of the program being debugged, with their forms.

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { type Form, headOf, Identifier, ListForm, TitledForm } from '../compiler/form.ts';
import { parseProgram } from '../languages/program.ts';
import type { Machine } from '../machine/machine.ts';
import { decodeSource } from '../source/decode.ts';
import type { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { placeOf } from './place.ts';
import type { Definition } from './protocol/index.ts';

export class Sources {
  private readonly files = new Map<string, Source>();
  /** REPL entries and library files: they can be shown, but are not listed. */
  private readonly others = new Map<string, Source>();
  private readonly forms = new Map<string, Form[]>();
  private readonly codeLines = new Map<string, number[]>();

  constructor(
    private readonly machine: Machine,
    readonly directory: string,
    readonly main: Source | undefined,
    forms: Form[],
  ) {
    if (main === undefined) return;
    this.files.set(main.name, main);
    this.forms.set(main.name, forms);
  }

  get names(): string[] {
    return [...this.files.keys()];
  }

  /** Whether it is new. */
  add(source: Source): boolean {
    if (this.files.get(source.name)?.text === source.text) return false;
    this.files.set(source.name, source);
    this.forms.delete(source.name);
    this.codeLines.delete(source.name);
    return true;
  }

  addUnlisted(source: Source): void {
    if (!this.files.has(source.name)) this.others.set(source.name, source);
  }

  /** By its name, any path to it, or the end of its path; the main file if none is given. */
  find(file: string | undefined): Source | undefined {
    if (file === undefined) return this.main;
    const all = [...this.files.values()];
    const path = resolve(this.directory, file);
    return (
      this.files.get(file) ??
      this.others.get(file) ??
      all.find(({ name }) => resolve(this.directory, name) === path) ??
      all.find(({ name }) => name.endsWith(`/${file}`))
    );
  }

  get(file: string | undefined): Source {
    const source = this.find(file);
    if (source === undefined)
      throw new Error(file === undefined ? 'there is no program' : `${file} is not part of the program`);
    return source;
  }

  /** None if it does not parse. */
  formsOf(source: Source): Form[] {
    let forms = this.forms.get(source.name);
    try {
      forms ??= parseProgram(this.machine.language(source.language), source);
    } catch (error) {
      if (!(error instanceof SourceError)) throw error;
      forms = [];
    }
    this.forms.set(source.name, forms);
    return forms;
  }

  /** The first line from this one on where a statement or a call starts. */
  nextLineWithCode(source: Source, line: number): number | undefined {
    let lines = this.codeLines.get(source.name);
    if (lines === undefined) {
      const found = new Set<number>();
      for (const form of allForms(this.formsOf(source))) if (isCode(form)) found.add(form.span.line);
      lines = [...found].sort((a, b) => a - b);
      this.codeLines.set(source.name, lines);
    }
    return lines.find((candidate) => candidate >= line);
  }

  changed(): string[] {
    return this.names.filter((name) => {
      const { text, language } = this.get(name);
      try {
        return decodeSource(readFileSync(resolve(this.directory, name)), name, language).text !== text;
      } catch {
        return true;
      }
    });
  }

  definitions(): Definition[] {
    return [...this.files.values()].flatMap((source) => [...allForms(this.formsOf(source))].flatMap(definitionsIn));
  }
}

/** In source order, without quoted data. */
function* allForms(roots: readonly Form[]): Iterable<Form> {
  const pending = roots.toReversed();
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    yield form;
    if (!(form instanceof ListForm) || headOf(form) === 'quote') continue;
    for (let index = form.items.length - 1; index >= 0; index--) pending.push(form.items[index]);
  }
}

function isCode(form: Form): boolean {
  if (form.role !== 'expression') return form.role !== 'hidden';
  return form instanceof ListForm && headOf(form) !== 'lambda' && headOf(form) !== 'quote';
}

function definitionsIn(form: Form): Definition[] {
  if (form instanceof TitledForm) return [{ name: form.title, place: placeOf(form.span), isFunction: true }];
  const head = headOf(form);
  if (!(form instanceof ListForm) || head === '') return [];
  const definition = (target: Form | undefined, value: Form | undefined): Definition[] => {
    const name = target instanceof ListForm ? target.items[0] : target;
    if (!(name instanceof Identifier) || name.symbol.name.startsWith('__')) return [];
    const isFunction = target instanceof ListForm || (value !== undefined && /lambda$/.test(headOf(value)));
    return [{ name: name.symbol.name, place: placeOf(name.span), isFunction }];
  };
  const [, first, second] = form.items;
  // A wrapped function is listed by the `named` inside the wrapper, as a method is.
  if (second?.role === 'hidden' && /^(async-)?function$/.test(headOf(second))) return [];
  if (/^define(-syntax|-record-type)?$/.test(head)) return definition(first, second);
  if (head === 'named' && form.role === 'hidden') return definition(first, second);
  if (!/^letrec\*?$/.test(head) || !(first instanceof ListForm)) return [];
  return first.items.flatMap((binding) =>
    binding instanceof ListForm ? definition(binding.items[0], binding.items[1]) : [],
  );
}
