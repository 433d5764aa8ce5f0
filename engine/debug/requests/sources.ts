import type { Form } from '../../compiler/form.ts';
import type { Language } from '../../machine/language.ts';
import { Source, Span } from '../../source/source.ts';
import { SourceError } from '../../source/source-error.ts';
import type { Context } from '../context.ts';
import type {
  Definition,
  LanguageView,
  Place,
  SexpOptions,
  SexpView,
  SourceRequests,
  SourceView,
} from '../protocol/index.ts';
import type { Run } from '../run.ts';
import { formExpander } from '../views/expansion.ts';
import { offsetOf, projectOf } from '../views/project.ts';
import { entriesView, sexpView } from '../views/surroundings.ts';

type Expanders = WeakMap<Source, { expand(form: Form): Form[]; fileCount: number }>;

export function sourceRequests(context: Context): SourceRequests {
  const expanders: Expanders = new WeakMap();
  return {
    async languages(): Promise<LanguageView[]> {
      return context.run.machine.languages.map(({ name, notation, memoryBlocks, signals }) => ({
        name,
        lexicon: notation.lexicon,
        hasMemory: memoryBlocks !== undefined,
        hasSignals: signals !== undefined,
      }));
    },

    async files(): Promise<string[]> {
      return context.run.sources.names;
    },

    async source(file: string): Promise<SourceView> {
      const { name, text, language } = projectOf(context.run).source(file);
      return { file: name, text, language };
    },

    async changedFiles(): Promise<string[]> {
      return context.run.trace === undefined ? context.run.sources.changed() : [];
    },

    async definitions(): Promise<Definition[]> {
      return context.run.sources.definitions();
    },

    async sexp(place: Place, options: SexpOptions): Promise<SexpView> {
      const { sources, machine } = context.run;
      const source = projectOf(context.run).source(place.file);
      const forms = sources.formsOf(source);
      const span = new Span(
        source,
        offsetOf(source, place.line, place.column),
        offsetOf(source, place.endLine, place.endColumn),
      );
      return sexpView(forms, span, {
        ...options,
        expand: options.expanded ? expanderOf(context.run, expanders, source) : undefined,
        shorthand: machine.language(source.language).shorthand,
      });
    },

    async sexpOfEntries(entries: readonly string[], options: SexpOptions): Promise<SexpView> {
      const { machine, sources } = context.run;
      const [language] = machine.languages;
      const forms = entries.flatMap((text) => parseEntry(language, text));
      const settings = { ...machine.options, directory: sources.directory };
      const expand = options.expanded ? formExpander(machine.languages, forms, settings) : undefined;
      return entriesView(forms, { ...options, expand, shorthand: language.shorthand });
    },
  };
}

function parseEntry(language: Language, text: string): Form[] {
  try {
    return language.parse(new Source('<repl>', text, language.name), { interactive: true });
  } catch (error) {
    if (error instanceof SourceError) return [];
    throw error;
  }
}

/** A trace's files become known as its run loads them, and each may bring macros. */
function expanderOf({ sources, machine, trace }: Run, expanders: Expanders, source: Source): (form: Form) => Form[] {
  const fileCount = trace === undefined ? 0 : sources.names.length;
  const known = expanders.get(source);
  if (known?.fileCount === fileCount) return known.expand;
  const textOf = trace && ((path: string) => (sources.names.includes(path) ? sources.get(path).text : undefined));
  const settings = { ...machine.options, directory: sources.directory, textOf };
  const expand = formExpander(machine.languages, sources.formsOf(source), settings);
  expanders.set(source, { expand, fileCount });
  return expand;
}
