// `evaltui compile`: the s-expressions that a program becomes.

import { listForms } from '../api/listing.ts';
import { print } from '../cli/output.ts';
import { programOf } from '../cli/program.ts';
import { readSource } from '../cli/read-source.ts';
import { machineOptions, type Settings } from '../cli/settings.ts';
import { STATUS } from '../cli/status.ts';

export async function compile(path: string, settings: Settings & { expand?: boolean }): Promise<number> {
  const { languages, forms } = await programOf(readSource(path, settings.lang));
  print('stdout', listForms(languages, forms, { expand: settings.expand }, machineOptions(path, [], settings)));
  return STATUS.success;
}
