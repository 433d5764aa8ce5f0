// `evaltui compile`: the s-expressions that a program becomes.

import { formExpander, printForms } from '../../engine/debug/views/sexp.ts';
import { loadLanguages, parseProgram } from '../../engine/program.ts';
import { print } from '../cli/output.ts';
import { readSource } from '../cli/read-source.ts';
import type { Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

const WIDTH = 80;

export async function compile(path: string, settings: Settings & { expand?: boolean }): Promise<number> {
  const source = readSource(path, settings.lang);
  const languages = await loadLanguages(source.language);
  const forms = parseProgram(languages[0], source);
  const expand = settings.expand ? formExpander(languages, forms) : undefined;
  const text = printForms(expand === undefined ? forms : forms.flatMap((form) => expand(form)), WIDTH);
  print('stdout', text === '' || text.endsWith('\n') ? text : `${text}\n`);
  return STATUS.success;
}
