// The files of the program being debugged, with their forms.

import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { normalize, resolve } from 'node:path';
import { type Form, headOf, Identifier, ListForm, TitledForm } from '../compiler/form.ts';
import { parseProgram } from '../languages/program.ts';
import type { Machine } from '../machine/machine.ts';
import { decodeSource } from '../source/decode.ts';
import type { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { placeOf } from './place.ts';
import { Preview } from './placing/preview.ts';
import type { Definition } from './protocol/index.ts';

const BRINGS_MACROS = /^(define-syntax|import|define-library)$/;

export class Sources {
  private readonly files = new Map<string, Source>();
  /** REPL entries and library files: they can be shown, but are not listed. */
  private readonly others = new Map<string, Source>();
  private readonly forms = new Map<string, Form[]>();
  private readonly runnable = new WeakMap<Source, Form[]>();
  private readonly previews = new WeakMap<Source, Preview>();
  private readonly realPaths = new Map<string, string>();

  constructor(
    readonly machine: Machine,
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
    return true;
  }

  addUnlisted(source: Source): void {
    if (!this.files.has(source.name)) this.others.set(source.name, source);
  }

  /** By its name, any path to it, or the end of its path; the main file if none is given. */
  find(file: string | undefined): Source | undefined {
    if (file === undefined) return this.main;
    return this.files.get(file) ?? this.others.get(file) ?? this.at(file)[0] ?? this.endingIn(file)[0];
  }

  /** The loaded files that a user means by a path. One that leads to a file means that one, loaded or not. */
  matching(file: string): Source[] {
    const named = this.files.get(file) ?? this.others.get(file);
    const exact = [...new Set([...(named === undefined ? [] : [named]), ...this.at(file)])];
    return exact.length > 0 || existsSync(resolve(this.directory, file)) ? exact : this.endingIn(file);
  }

  /** The same for every path that leads to one file. */
  realPath(file: string): string {
    const path = resolve(this.directory, file);
    let real = this.realPaths.get(path);
    try {
      real ??= realpathSync.native(path);
    } catch {
      return path;
    }
    this.realPaths.set(path, real);
    return real;
  }

  private at(file: string): Source[] {
    const path = this.realPath(file);
    return [...this.files.values()].filter(({ name }) => this.realPath(name) === path);
  }

  private endingIn(file: string): Source[] {
    const endsSo = (path: string): boolean => path.endsWith(`/${normalize(file)}`);
    return [...this.files.values()].filter(
      ({ name }) => endsSo(resolve(this.directory, name)) || endsSo(this.realPath(name)),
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

  /** With the code that its strings hold, in source order. */
  runnableFormsOf(source: Source): Form[] {
    let forms = this.runnable.get(source);
    if (forms === undefined) {
      const own = this.formsOf(source);
      const { quotedCode } = this.machine.language(source.language);
      const quoted = quotedCode === undefined ? [] : [...allForms(own)].flatMap((form) => quotedCode(form));
      forms = quoted.length === 0 ? own : [...own, ...quoted].sort((a, b) => a.span.start - b.span.start);
      this.runnable.set(source, forms);
    }
    return forms;
  }

  previewOf(source: Source): Preview {
    let preview = this.previews.get(source);
    if (preview === undefined) {
      const { machine, directory, files } = this;
      const others = [...files.values()].filter((each) => each !== source && each.language === source.language);
      const macros = others.flatMap((each) => this.formsOf(each).filter((form) => BRINGS_MACROS.test(headOf(form))));
      const settings = { ...machine.options, directory };
      preview = new Preview(machine.languages, [...macros, ...this.runnableFormsOf(source)], settings);
      this.previews.set(source, preview);
    }
    return preview;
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
export function* allForms(roots: readonly Form[]): Iterable<Form> {
  const pending = roots.toReversed();
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    yield form;
    if (!(form instanceof ListForm) || headOf(form) === 'quote') continue;
    for (let index = form.items.length - 1; index >= 0; index--) pending.push(form.items[index]);
  }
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
