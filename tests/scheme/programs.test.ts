import test from 'ava';
import { checkProgram, programsIn } from '../support/programs.ts';

for (const program of [...programsIn('conformance/scheme'), ...programsIn('programs/scheme')]) {
  test.serial(program.title, (t) => checkProgram(t, program));
}
