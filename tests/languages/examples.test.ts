import test from 'ava';
import { checkProgram, programsIn } from '../support/programs.ts';

for (const program of programsIn('examples')) test.serial(program.title, (t) => checkProgram(t, program));
