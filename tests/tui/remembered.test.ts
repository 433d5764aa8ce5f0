import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { Remembered } from '../../tui/state/remembered.ts';
import { scratchFolder } from '../support/folders.ts';
import { mutationsOf } from '../support/mutations.ts';

const sample = (name) => readFileSync(new URL(`../../fixtures/formats/${name}`, import.meta.url), 'utf8');

/** Gives the paths of the two files that hold a program's state. */
function stateFiles(t) {
  process.env.XDG_STATE_HOME = scratchFolder(t);
  const remembered = new Remembered('a.eval');
  remembered.save({ displays: ['x'] });
  const folder = join(process.env.XDG_STATE_HOME, 'evaltui');
  const [name] = readdirSync(join(folder, 'programs'));
  return { program: join(folder, 'programs', name), history: join(folder, 'history.json') };
}

test.serial('the samples of each version open whole', (t) => {
  const files = stateFiles(t);
  writeFileSync(files.program, sample('program-state-v1.json'));
  writeFileSync(files.history, sample('history-v1.json'));
  const { program, history, warnings } = new Remembered('a.eval');
  t.deepEqual(
    [program.breakpoints.length, program.displays, history.length, warnings],
    [2, ['results->length'], 2, []],
  );
  writeFileSync(files.program, sample('program-state-v2.json'));
  t.like(new Remembered('a.eval').program.layout, { front: ['calls'], hidden: ['scheme'], widths: { first: 0.5 } });
});

test.serial('two debuggers keep each other’s breakpoints and history', (t) => {
  stateFiles(t);
  const [one, other] = [new Remembered('a.eval'), new Remembered('a.eval')];
  one.save({ breakpoints: [{ line: 1 }] });
  other.save({ breakpoints: [{ line: 2 }] });
  one.addToHistory('one');
  other.addToHistory('other');
  t.like(new Remembered('a.eval'), { program: { breakpoints: [{ line: 2 }, { line: 1 }] }, history: ['one', 'other'] });
});

test.serial('mutations of saved state are read, or warned of and kept', (t) => {
  const files = stateFiles(t);
  const [states, histories] = ['program-state-v1.json', 'history-v1.json'].map((name) => mutationsOf([sample(name)]));
  const law = fc.property(states, histories, (state, entries) => {
    writeFileSync(files.program, state);
    writeFileSync(files.history, entries);
    const { program, history, warnings } = new Remembered('a.eval');
    return (
      [...program.displays, ...history].every((item) => typeof item === 'string') &&
      program.breakpoints.every((spec) => spec?.constructor === Object) &&
      warnings.every((warning) => warning.startsWith('saved state')) &&
      readFileSync(files.program, 'utf8') === state.toWellFormed()
    );
  });
  t.notThrows(() => fc.assert(law, { seed: 2, numRuns: Number(process.env.FUZZ_RUNS ?? 500) }));
});
