// `evaltui check`: what is wrong with programs, as far as that shows without running them.

import { existsSync, statSync } from 'node:fs';
import { isAbsolute, relative, resolve } from 'node:path';
import type { Finding } from '../../engine/analysis/notes.ts';
import { programsBelow, Workspace } from '../../engine/analysis/workspace.ts';
import { isTerminal } from '../../engine/host/standard-output.ts';
import { formatDiagnostic, printable } from '../../engine/source/diagnostic.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { callsForDeeperStack, DeepProgram } from '../cli/deep-stack.ts';
import { reportFailure, UsageError } from '../cli/failure.ts';
import { coloursOutput, print } from '../cli/output.ts';
import { readSource } from '../cli/read-source.ts';
import type { Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

export async function check(paths: readonly string[], settings: Settings & { json?: boolean }): Promise<number> {
  const workspace = new Workspace({ includePaths: settings.include });
  const findings = new Map<string, Finding>();
  const unread: UsageError[] = [];
  for (const path of paths) {
    const files = existsSync(path) && statSync(path).isDirectory() ? [...programsBelow(path)] : [path];
    if (files.length === 0) unread.push(new UsageError(`there are no programs in ${path}`));
    for (const file of files) {
      for (const finding of await findingsIn(file, workspace, settings, unread)) {
        const { span, message } = finding;
        findings.set(`${resolve(span.source.name)} ${span.start} ${message}`, finding);
      }
    }
  }
  const shown = paths.some((path) => isAbsolute(path)) ? resolve : (name: string) => relative('', name);
  const listed = [...findings.values()].map((finding) => {
    const { name } = finding.span.source;
    return { ...finding, file: isAbsolute(name) ? shown(name) : name };
  });
  print('stdout', settings.json ? `${JSON.stringify(listed.map(asJson))}\n` : listed.map(asText).join(''));
  for (const error of unread) reportFailure(error);
  return unread.length > 0 ? STATUS.usage : findings.size > 0 ? STATUS.failure : STATUS.success;
}

/** A file that cannot be read does not keep the others from being checked. */
async function findingsIn(
  path: string,
  workspace: Workspace,
  { lang }: Settings,
  unread: UsageError[],
): Promise<Finding[]> {
  try {
    const source = readSource(path, lang);
    const { findings } = await workspace.examine(source);
    if (findings.some(({ message }) => callsForDeeperStack(message))) throw new DeepProgram(source);
    return findings;
  } catch (error) {
    if (error instanceof SourceError) return [{ kind: 'syntax', message: error.message, span: error.span }];
    if (!(error instanceof UsageError)) throw error;
    unread.push(error);
    return [];
  }
}

type Listed = Finding & { readonly file: string };

/** On a terminal the source line is shown too. */
function asText({ file, message, span }: Listed): string {
  const { line, column } = span.source.positionAt(span.start);
  if (isTerminal(1) && file === span.source.name) return formatDiagnostic(message, span, coloursOutput());
  return `${printable(`${file}:${line}:${column}: ${message}`).replaceAll('\n', '\\n')}\n`;
}

function asJson({ file, kind, message, span, suggestion }: Listed): object {
  const end = span.source.positionAt(span.end);
  const place = { file, ...span.source.positionAt(span.start), endLine: end.line, endColumn: end.column };
  return { ...place, kind, message, suggestion };
}
