// Everything that looks at a run without moving it.

import type { Form } from '../compiler/form.ts';
import { failureMessage } from '../machine/reports/report.ts';
import { type Source, Span } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { languageFor } from './evaluation/entry.ts';
import { environmentFor } from './evaluation/variables.ts';
import { placeOf } from './place.ts';
import type {
  Completions,
  ContinuationView,
  Debugger,
  Definition,
  MemoryBlockView,
  OutputPiece,
  Place,
  ScopeView,
  SexpView,
  SignalView,
  SourceView,
  StackRow,
  ThreadView,
  TimelineView,
  VariableView,
} from './protocol/index.ts';
import type { Run } from './run.ts';
import { complete } from './views/completion.ts';
import { continuationViews } from './views/continuations.ts';
import { formExpander } from './views/expansion.ts';
import { sexpView } from './views/sexp.ts';
import { explainSignal, signalViews } from './views/signals.ts';
import { stackRows } from './views/stack.ts';
import { threadNames, threadViews } from './views/threads.ts';
import { ValueViews } from './views/values.ts';

const USUAL_FRAMES = 100;

export abstract class Inspector {
  protected abstract readonly run: Run;
  protected readonly values = new ValueViews();
  private displayed: readonly string[] = [];
  private readonly expanders = new WeakMap<Source, { expand(form: Form): Form[]; fileCount: number }>();

  async files(): Promise<string[]> {
    return this.run.sources.names;
  }

  async source(file: string): Promise<SourceView> {
    const { name, text, language } = this.run.sources.get(file);
    return { file: name, text, language };
  }

  async changedFiles(): Promise<string[]> {
    return this.run.trace === undefined ? this.run.sources.changed() : [];
  }

  async definitions(): Promise<Definition[]> {
    return this.run.sources.definitions();
  }

  async sexp(place: Place, { width, expanded, context }: Parameters<Debugger['sexp']>[1]): Promise<SexpView> {
    const { sources } = this.run;
    const source = sources.get(place.file);
    const forms = sources.formsOf(source);
    const span = new Span(
      source,
      offsetOf(source, place.line, place.column),
      offsetOf(source, place.endLine, place.endColumn),
    );
    return sexpView(forms, span, { width, context, expand: expanded ? this.expanderOf(source) : undefined });
  }

  /** A trace's files become known as its run loads them, and each may bring macros. */
  private expanderOf(source: Source): (form: Form) => Form[] {
    const { sources, machine, trace } = this.run;
    const fileCount = trace === undefined ? 0 : sources.names.length;
    const known = this.expanders.get(source);
    if (known?.fileCount === fileCount) return known.expand;
    const textOf = trace && ((path: string) => (sources.names.includes(path) ? sources.get(path).text : undefined));
    const settings = { ...machine.options, directory: sources.directory, textOf };
    const expand = formExpander(machine.languages, sources.formsOf(source), settings);
    this.expanders.set(source, { expand, fileCount });
    return expand;
  }

  async stack({
    library = false,
    most = USUAL_FRAMES,
  }: {
    library?: boolean;
    most?: number;
  } = {}): Promise<StackRow[]> {
    const { run } = this;
    if (run.showsLibrary !== library) run.selection = { ...run.selection, frame: 0 };
    run.showsLibrary = library;
    const registers = run.registersOf(run.selection);
    return registers === undefined ? [] : stackRows(registers, languageFor(run.machine, run.activation), library, most);
  }

  async scopes(options: { width?: number; hidden?: boolean } = {}): Promise<ScopeView[]> {
    const { machine, activation, selection } = this.run;
    const owner = `${selection.kind} ${selection.id}`;
    return this.values.scopes(activation, environmentFor(machine, activation), languageFor(machine, activation), {
      ...options,
      owner,
    });
  }

  async members(handle: number, start: number, count: number, width?: number): Promise<VariableView[]> {
    return this.values.members(handle, start, count, width);
  }

  async memberCount(handle: number): Promise<number> {
    return this.values.memberCount(handle);
  }

  async setDisplays(expressions: readonly string[]): Promise<void> {
    this.displayed = [...expressions];
  }

  async displays(width?: number): Promise<VariableView[]> {
    const { run } = this;
    return this.displayed.map((text) => {
      const failed = (message: string): VariableView => ({ name: text, text: `<${message}>`, handle: 0 });
      try {
        const entry = run.compile(text);
        const { result } = run.evaluator.look(entry, run.activation);
        if (result.kind === 'error') return failed(failureMessage(run.machine, result.raised));
        return this.values.variable(`display ${text}`, text, result.value, entry.language, width);
      } catch (error) {
        if (error instanceof SourceError) return failed(error.message);
        throw error;
      }
    });
  }

  async complete(textBeforeCursor: string): Promise<Completions> {
    return complete(this.run.machine, this.run.activation, textBeforeCursor);
  }

  async output(mostLines: number): Promise<OutputPiece[]> {
    return this.run.history.transcript.lastLines(mostLines);
  }

  async threads(): Promise<ThreadView[]> {
    return threadViews(this.run.machine);
  }

  async signals(): Promise<SignalView[]> {
    return signalViews(this.run.machine);
  }

  async why(node: string | number): Promise<string[]> {
    return explainSignal(this.run.machine, node);
  }

  async continuations(): Promise<ContinuationView[]> {
    return continuationViews(this.run.machine, this.run.currentThread).map(({ view }) => view);
  }

  async memory(): Promise<MemoryBlockView[]> {
    const { machine } = this.run;
    return (machine.languages[0].memoryBlocks?.(machine) ?? []).map(({ allocatedAt, freedAt, ...block }) => ({
      ...block,
      allocatedAt: allocatedAt && placeOf(allocatedAt),
      freedAt: freedAt && placeOf(freedAt),
    }));
  }

  async timeline(columns: number): Promise<TimelineView> {
    const { machine, execution } = this.run;
    return execution.timeline.view(Math.max(1, columns), machine.tick, execution.lastTick, threadNames(machine));
  }
}

function offsetOf(source: Source, line: number, column: number): number {
  const before = [...source.lineText(line).slice(0, column * 2)].slice(0, column - 1);
  return source.lineStart(line) + before.join('').length;
}
