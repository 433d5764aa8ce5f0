// The results as JUnit's XML: a suite for each file, and a case for each assertion.

import { printable } from '../../engine/source/diagnostic.ts';
import { describeFailure } from './report.ts';
import { describePlace, type Failure, type FileResult } from './results.ts';

type Attributes = Record<string, string | number | undefined>;

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
/** XML has no way to hold these, besides the control characters. */
const NOT_XML = /[\ufffe\uffff]|\p{Surrogate}/gu;

export function junitOf(results: readonly FileResult[], seconds: number): string {
  const suites = results.map(suiteOf);
  const total = (key: 'tests' | 'failures' | 'errors' | 'skipped') =>
    [key, suites.reduce((sum, { counts }) => sum + counts[key], 0)] as const;
  const counts = Object.fromEntries((['tests', 'failures', 'errors', 'skipped'] as const).map(total));
  const body = `\n${suites.map(({ xml }) => xml).join('')}`;
  const root = element('testsuites', { name: 'evaltui test', ...counts, time: seconds.toFixed(3) }, body);
  return `<?xml version="1.0" encoding="UTF-8"?>\n${root}\n`;
}

function suiteOf({ file, failures, cases, output, seconds }: FileResult) {
  const named = uniqueNames();
  const testCase = (name: string, body: string, more?: Attributes): string =>
    `    ${element('testcase', { name: named(name), classname: file, file, ...more }, body)}\n`;
  const rows = [
    ...cases.map(({ name, isSkipped }) => testCase(name ?? 'assertion', isSkipped ? '<skipped/>' : '')),
    ...failures.map((failure) => {
      const { name, place } = failure;
      const where = place && { file: place.file, line: place.line };
      return testCase(name ?? (place ? describePlace(place) : file), failureElement(failure, file), where);
    }),
  ];
  // A file without assertions is itself the test.
  if (rows.length === 0) rows.push(testCase(file, ''));
  const failed = failures.filter(({ kind }) => kind === 'assertion').length;
  const skipped = cases.filter(({ isSkipped }) => isSkipped).length;
  const counts = { tests: rows.length, failures: failed, errors: failures.length - failed, skipped };
  const printed = output === '' ? '' : `    ${element('system-out', {}, escaped(output))}\n`;
  const body = `\n${rows.join('')}${printed}  `;
  return { counts, xml: `  ${element('testsuite', { name: file, ...counts, time: seconds.toFixed(3) }, body)}\n` };
}

function failureElement(failure: Failure, file: string): string {
  const { kind, message } = failure;
  const attributes = { type: kind, message: message.split('\n')[0] };
  return element(
    kind === 'assertion' ? 'failure' : 'error',
    attributes,
    escaped(describeFailure(failure, file, false)),
  );
}

/** Readers of JUnit take cases of one name for one case. */
function uniqueNames(): (name: string) => string {
  const uses = new Map<string, number>();
  return (name) => {
    const use = (uses.get(name) ?? 0) + 1;
    uses.set(name, use);
    return use === 1 ? name : `${name} (${use})`;
  };
}

function element(name: string, attributes: Attributes, body: string): string {
  const written = Object.entries(attributes)
    .filter(([, value]) => value !== undefined)
    .map(
      ([key, value]) => ` ${key}="${escaped(String(value)).replace(/[\n\t]/g, (char) => `&#${char.charCodeAt(0)};`)}"`,
    );
  return `<${name}${written.join('')}${body === '' ? '/>' : `>${body}</${name}>`}`;
}

function escaped(text: string): string {
  return printable(text)
    .replace(NOT_XML, '\ufffd')
    .replace(/[&<>"]/g, (char) => ENTITIES[char]);
}
