// Every name that is written in a program, and which of them mean the same. Two meanings that share one written word
// are one entity, as an import and what it imports are.

import { Global, Keyword, Macro, Variable } from '../../compiler/scope.ts';
import type { Known } from '../../machine/survey.ts';
import { Span } from '../../source/source.ts';
import { tokensOf } from '../../source/tokens.ts';
import { Sym } from '../../values/value.ts';
import type { Analysis } from '../analysis.ts';
import type { Note, Role } from '../notes.ts';
import type { File } from '../surveyor.ts';
import { bareName } from '../tokens.ts';

export interface Occurrence {
  readonly file: File;
  /** In the original text, without any backticks. */
  readonly span: Span;
  readonly role: Role;
  readonly entity: Entity;
  /** It also stands for itself, as a record's field does. */
  readonly isQuoted: boolean;
  readonly whole: Span | undefined;
}

/** A `symbol` is a quoted name or a member of an object. All of one spelling count as one. */
export type Kind = 'function' | 'variable' | 'parameter' | 'macro' | 'syntax' | 'builtin' | 'symbol' | 'unknown';

export interface Entity {
  readonly name: string;
  readonly meanings: object[];
  readonly occurrences: Occurrence[];
  /** Also where a construct defines it without writing it, as a record does its predicate. */
  readonly definitions: Span[];
}

/** Where one word has several roles, the first of these counts. */
const ROLES: readonly Role[] = ['import', 'definition', 'export', 'write', 'use', 'guess'];
/** How a statement that does not parse shows what it sets out to define. */
const DEFINER = /^(?:define|let|const|fn|record|macro|enum)\b/;

interface Word {
  readonly file: File;
  readonly span: Span;
  readonly notes: Note[];
  isQuoted: boolean;
}

export class Names {
  private readonly words = new Map<File, Map<number, Word>>();
  private readonly parents = new Map<object, object>();
  private readonly entities = new Map<object, Entity>();
  private readonly byFile = new Map<File, Occurrence[]>();
  private readonly locals: Note[];

  constructor(readonly analysis: Analysis) {
    const { notes } = analysis.surveyor;
    notes.complete();
    this.locals = notes.names.filter(({ extent }) => extent !== undefined);
    const unwritten = notes.names.filter((note) => !this.add({ ...note, meaning: this.meaningOf(note) }));
    for (const { symbol, span } of notes.quoted) {
      const word = this.wordAt(symbol.name, span);
      if (word !== undefined) word.isQuoted = true;
    }
    for (const file of analysis.files.values()) for (const gap of file.gaps) this.addGuesses(file, gap);
    const words = [...this.words.values()].flatMap((inFile) => [...inFile.values()]);
    for (const word of words) this.addMemberOfModule(word);
    for (const word of words) this.unite(word);
    for (const word of words) this.list(word);
    for (const { role, name, meaning, span } of unwritten) {
      if (role === 'definition') this.entityOf(meaning, name).definitions.push(analysis.original(span));
    }
    for (const occurrences of this.byFile.values()) occurrences.sort((a, b) => a.span.start - b.span.start);
  }

  in(file: File): readonly Occurrence[] {
    return this.byFile.get(file) ?? [];
  }

  /** A cursor just after a name is on it. */
  at(file: File, offset: number): Occurrence | undefined {
    return this.in(file).findLast(({ span }) => span.start <= offset && offset <= span.end);
  }

  /** Its definitions; failing those, where it gets its name from an export or an import. */
  originsOf({ definitions, occurrences }: Entity): Span[] {
    const having = (wanted: Role): Span[] => occurrences.filter(({ role }) => role === wanted).map(({ span }) => span);
    return [definitions, having('export'), having('import')].find(({ length }) => length > 0) ?? [];
  }

  /** A variable that is given a procedure counts as one, whatever else it is given. */
  known({ meanings }: Entity): Known | undefined {
    const { surveyor } = this.analysis;
    for (const meaning of meanings) {
      const lambda = surveyor.flow.values.get(meaning as Variable)?.find((value) => value?.kind === 'lambda');
      const known = surveyor.knownOf(meaning) ?? (lambda && surveyor.known(lambda));
      if (known !== undefined) return known;
    }
    return undefined;
  }

  kindOf(entity: Entity): Kind {
    const { surveyor } = this.analysis;
    const { meanings } = entity;
    const isOwn = this.originsOf(entity).length > 0;
    if (meanings[0] instanceof Sym) return 'symbol';
    if (meanings.some((meaning) => meaning instanceof Macro || meaning instanceof Keyword)) {
      return meanings.some((each) => each instanceof Macro && !each.definition.span.source.isLibrary)
        ? 'macro'
        : 'syntax';
    }
    if (meanings.some((meaning) => meaning instanceof Variable && surveyor.flow.parameters.has(meaning)))
      return 'parameter';
    if (isOwn) return this.known(entity)?.signatures ? 'function' : 'variable';
    return meanings.some((meaning) => meaning instanceof Global && surveyor.builtinOf(meaning)) ? 'builtin' : 'unknown';
  }

  /** The program's own names that code at this place can use, innermost first. */
  visibleAt(file: File, offset: number): Map<string, Entity> {
    const meanings = [...this.meaningsAt(file, offset)];
    return new Map(meanings.map(([name, meaning]) => [name, this.entityOf(meaning, name)]));
  }

  private meaningsAt(file: File, offset: number): Map<string, object> {
    const { surveyor } = this.analysis;
    const found = new Map<string, object>();
    const inScope = this.locals.filter(({ span, extent, meaning }) => {
      if (extent === undefined || offset < extent.start || offset > extent.end) return false;
      return this.analysis.fileOf(extent) === file && (span.end < offset || surveyor.knownOf(meaning)?.signatures);
    });
    for (const { name, meaning } of inScope.sort((a, b) => b.span.start - a.span.start)) {
      if (!found.has(name)) found.set(name, meaning);
    }
    for (const [name, binding] of surveyor.environmentAt(file, offset).bindings) {
      const isOwn = !(binding instanceof Global) || binding.defined || binding.environment.library !== undefined;
      if (name instanceof Sym && isOwn && !/^(?:%|__)/.test(name.name) && !found.has(name.name))
        found.set(name.name, binding);
    }
    return found;
  }

  /** A name that is no global may be one that its block defines further down. */
  private meaningOf({ meaning, name, span }: Note): object {
    const { surveyor } = this.analysis;
    if (!(meaning instanceof Global)) return meaning;
    const current = surveyor.current(meaning);
    if (current !== meaning || meaning.defined || !surveyor.flow.tested.has(meaning) || surveyor.builtinOf(meaning))
      return current;
    const later = this.locals.find(
      (local) => local.name === name && local.span.start > span.start && local.extent?.contains(span),
    );
    return later?.meaning ?? Sym.of(name);
  }

  /** Whether the name is written there. */
  private add(note: Note): boolean {
    return this.wordAt(note.name, note.span)?.notes.push(note) !== undefined;
  }

  private wordAt(name: string, span: Span): Word | undefined {
    const file = span.end - span.start <= name.length + 2 ? this.analysis.fileOf(span) : undefined;
    const { text } = span;
    const margin = text.length > name.length && /^[`|?]/.test(text) ? 1 : 0;
    if (file === undefined || bareName(text).slice(-name.length).toLowerCase() !== name.toLowerCase()) return undefined;
    if (margin === 0 && text.length !== name.length) return undefined;
    const start = span.start + margin;
    const inFile = this.words.get(file) ?? new Map<number, Word>();
    const word = inFile.get(start) ?? {
      file,
      span: new Span(file.original, start, start + name.length),
      notes: [],
      isQuoted: false,
    };
    this.words.set(file, inFile.set(start, word));
    return word;
  }

  /** In a statement that does not parse, a name probably means what it would where the statement starts. */
  private addGuesses(file: File, gap: Span): void {
    const { surveyor } = this.analysis;
    const { lexicon, memberOperator } = this.analysis.languageOf(file).notation;
    const visible = this.meaningsAt(file, gap.start);
    const environment = surveyor.environmentAt(file, gap.start);
    let defines = false;
    let isFirst = /^\S/.test(gap.text);
    for (const { kind, text, start, isKeyword } of tokensOf(gap.source.text, lexicon, gap.start, gap.end)) {
      if (kind !== 'name') continue;
      if (isKeyword) {
        defines ||= isFirst && DEFINER.test(text);
        continue;
      }
      const name = bareName(text);
      const isMember = memberOperator !== undefined && gap.source.text.endsWith(memberOperator, start);
      const own = isMember ? Sym.of(name) : visible.get(name);
      const meaning = own ?? surveyor.machine.libraries.bindingIn(environment, Sym.of(name));
      const span = new Span(gap.source, start, start + text.length);
      this.add({ name, span, meaning, role: defines ? 'definition' : 'guess', whole: defines ? gap : undefined });
      [defines, isFirst] = [false, false];
    }
  }

  private addMemberOfModule({ file, span, notes }: Word): void {
    const { memberOperator } = this.analysis.languageOf(file).notation;
    if (memberOperator === undefined || !span.source.text.startsWith(memberOperator, span.end)) return;
    const member = this.words.get(file)?.get(span.end + memberOperator.length);
    const name = member?.span.text ?? '';
    const meaning = notes.length > 0 && this.analysis.surveyor.knownOf(notes[0].meaning)?.members?.get(name);
    if (member && meaning) member.notes.splice(0, Infinity, { name, span: member.span, meaning, role: 'use' });
  }

  private unite({ notes }: Word): void {
    const [first, ...others] = notes.filter(({ role }) => role !== 'guess').map(({ meaning }) => this.rootOf(meaning));
    for (const other of others) if (other !== first) this.parents.set(other, first);
  }

  private rootOf(meaning: object): object {
    let root = meaning;
    while (this.parents.has(root)) root = this.parents.get(root) as object;
    if (root !== meaning) this.parents.set(meaning, root);
    return root;
  }

  private list({ file, span, notes, isQuoted }: Word): void {
    const { text } = span.source;
    const sure = notes.filter(({ role }) => role !== 'guess');
    const counted = sure.length > 0 || isQuoted ? sure : notes;
    const isKey = /^`?\s*:/.test(text.slice(span.end, span.end + 8)) || text.endsWith('define ', span.start);
    const role = ROLES.find((each) => counted.some((note) => note.role === each)) ?? (isKey ? 'definition' : 'use');
    const entity = this.entityOf(counted[0]?.meaning ?? Sym.of(span.text), span.text);
    for (const { meaning } of counted)
      if (!entity.meanings.includes(meaning) && entity.meanings.length < 8) entity.meanings.push(meaning);
    const whole = counted.find((note) => note.whole !== undefined)?.whole;
    const occurrence = { file, span, role, entity, isQuoted, whole: whole && this.analysis.original(whole) };
    entity.occurrences.push(occurrence);
    if (role === 'definition') entity.definitions.push(span);
    // A record's field is a parameter of its constructor, and a member of what that makes.
    if (role === 'definition' && isQuoted && counted.length > 0)
      this.entityOf(Sym.of(span.text), span.text).definitions.push(span);
    if (!this.byFile.has(file)) this.byFile.set(file, []);
    this.byFile.get(file)?.push(occurrence);
  }

  private entityOf(meaning: object, name: string): Entity {
    const root = this.rootOf(meaning);
    const entity = this.entities.get(root) ?? { name, meanings: [meaning], occurrences: [], definitions: [] };
    this.entities.set(root, entity);
    return entity;
  }
}

const indexes = new WeakMap<Analysis, Names>();

export function namesOf(analysis: Analysis): Names {
  const names = indexes.get(analysis) ?? new Names(analysis);
  indexes.set(analysis, names);
  return names;
}
