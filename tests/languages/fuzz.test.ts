// Seeded mutations of the fixture programs. Whatever they become, the parsers and the expander either accept it or
// refuse it with a diagnostic of our own.

import test from 'ava';
import fc from 'fast-check';
import { declareDefinitions } from '../../engine/compiler/expand/definitions.ts';
import { LiveHost } from '../../engine/host/live-host.ts';
import { loadLanguages, parseProgram } from '../../engine/languages/program.ts';
import { compileForm } from '../../engine/machine/control/control-primitives.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { decodeSource } from '../../engine/source/decode.ts';
import { formatDiagnostic } from '../../engine/source/diagnostic.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { SourceError } from '../../engine/source/source-error.ts';
import { Raised } from '../../engine/values/errors.ts';
import { mutationsOf } from '../support/mutations.ts';
import { programsIn } from '../support/programs.ts';

const PROGRAMS = [...programsIn('programs'), ...programsIn('conformance')];

function compileAll(machine, forms) {
  const { libraries, state } = machine;
  declareDefinitions(forms, state.environment, libraries.expander());
  const pending = forms.toReversed();
  for (let form = pending.pop(); form !== undefined; form = pending.pop()) {
    const unit = compileForm(machine, form, state.environment);
    if (Array.isArray(unit)) pending.push(...unit.toReversed());
  }
}

for (const language of ['eval', 'scheme', 'hemlock']) {
  test(`mutations of ${language} programs compile, or are refused with a place`, async (t) => {
    const languages = await loadLanguages(language);
    const texts = PROGRAMS.filter(({ path }) => languageOfPath(path) === language).map(({ text }) => text);
    const law = fc.property(mutationsOf(texts), (text) => {
      try {
        const forms = parseProgram(languages[0], decodeSource(Buffer.from(text), 'mutant', language));
        compileAll(new Machine(new LiveHost({ write() {} }), languages), forms);
      } catch (error) {
        // A procedural macro runs code, which may raise as any code may.
        if (error instanceof Raised) return true;
        if (!(error instanceof SourceError)) throw error;
        return /^mutant:\d+:\d+: \S/.test(formatDiagnostic(error.message, error.span));
      }
      return true;
    });
    t.notThrows(() => fc.assert(law, { seed: 5, numRuns: Number(process.env.FUZZ_RUNS ?? 500) }));
  });
}
