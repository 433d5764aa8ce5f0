import { readFileSync } from 'node:fs';
import test from 'ava';
import { REFERENCE, reference } from './reference.ts';

test('the reference says what the command tables say', (t) => {
  t.is(readFileSync(REFERENCE, 'utf8'), reference(), 'docs/reference.md is stale: npm run reference');
});
