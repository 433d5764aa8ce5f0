import test from 'ava';
import { checkProgram, programsIn } from '../support/programs.ts';

for (const program of [...programsIn('conformance/eval'), ...programsIn('programs/eval')]) {
  test.serial(program.title, (t) => checkProgram(t, program));
}
