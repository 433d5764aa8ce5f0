// Keeps the editor's diagnostics up to date: at once for the file being typed in, and at a pause for the others.

import {
  type CodeAction,
  type CodeActionParams,
  type Connection,
  type Diagnostic,
  DiagnosticSeverity,
} from 'vscode-languageserver/node.js';
import type { Finding } from '../../engine/analysis/notes.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import { messageOf } from '../cli/failure.ts';
import { type Documents, rangeOf } from './documents.ts';

/** In milliseconds. The first lets changes that arrived together be taken together. */
const AT_ONCE = 5;
const PAUSE = 200;

export class Diagnostics {
  /** By the path of each open file, the findings in it and in what it loads. */
  private readonly latest = new Map<string, readonly Finding[]>();
  private readonly timers = new Map<string, NodeJS.Timeout>();
  /** By uri, what the editor was last told, where that was not nothing. */
  private readonly told = new Map<string, string>();

  constructor(
    private readonly connection: Connection,
    private readonly documents: Documents,
  ) {}

  /** `changed` may have been closed. */
  refresh(changed?: string): void {
    for (const path of new Set([...this.documents.paths, ...(changed === undefined ? [] : [changed])])) {
      clearTimeout(this.timers.get(path));
      const check = () =>
        this.check(path, path === changed).catch((error) => this.connection.console.error(messageOf(error)));
      this.timers.set(path, setTimeout(check, path === changed ? AT_ONCE : PAUSE));
    }
  }

  stop(): void {
    for (const timer of this.timers.values()) clearTimeout(timer);
  }

  async fixes(params: CodeActionParams): Promise<CodeAction[]> {
    const { documents } = this;
    const [first, last] = await Promise.all(
      [params?.range?.start, params?.range?.end].map((position) => documents.cursor({ ...params, position })),
    );
    if (first === undefined || last === undefined) return [];
    return (await documents.examine(first.file.path)).findings.flatMap((finding) => {
      const { span, suggestion } = finding;
      if (!suggestion || span.source !== first.file.original || span.end < first.offset || span.start > last.offset)
        return [];
      const edit = { changes: { [params.textDocument.uri]: [{ range: rangeOf(span), newText: suggestion }] } };
      return [{ title: `Change to ${suggestion}`, kind: 'quickfix', diagnostics: [diagnosticOf(finding)], edit }];
    });
  }

  private async check(path: string, isAwaited: boolean): Promise<void> {
    const { documents } = this;
    const { findings } = await documents.examine(path);
    if (documents.paths.includes(path)) this.latest.set(path, findings);
    else this.latest.delete(path);
    const byUri = new Map<string, Diagnostic[]>([...this.told.keys(), documents.uriOf(path)].map((uri) => [uri, []]));
    const open = new Set(documents.paths.map((each) => documents.uriOf(each)));
    const spokenFor = new Map<string, string>();
    for (const [owner, list] of this.latest) {
      for (const finding of list.slice(0, LIMITS.diagnostics)) {
        // An open file speaks for itself, and any other is spoken for once.
        const uri = documents.uriOf(finding.span.source.name);
        if (open.has(uri) ? uri !== documents.uriOf(owner) : (spokenFor.get(uri) ?? owner) !== owner) continue;
        spokenFor.set(uri, owner);
        byUri.set(uri, [...(byUri.get(uri) ?? []), diagnosticOf(finding)]);
      }
    }
    for (const [uri, diagnostics] of byUri) {
      const isOwn = uri === documents.uriOf(path);
      const text = JSON.stringify(diagnostics);
      if (text === (this.told.get(uri) ?? '[]') && !(isOwn && isAwaited)) continue;
      if (diagnostics.length > 0) this.told.set(uri, text);
      else this.told.delete(uri);
      await this.connection.sendDiagnostics({
        uri,
        version: isOwn ? documents.versionOf(uri) : undefined,
        diagnostics,
      });
    }
  }
}

function diagnosticOf({ kind, message, span }: Finding): Diagnostic {
  return { range: rangeOf(span), severity: DiagnosticSeverity.Error, code: kind, source: 'evaltui', message };
}
