import { readFileSync } from 'node:fs';
import { runCommand } from '../../engine/debug/commands/index.ts';
import { debug } from './session.ts';

/** A session at the end of a program. `say` runs a command; `rows` gives an answer as `LINE TEXT`. */
export async function finished(t, text, options = {}) {
  const opened = await debug(t, text, options);
  const { session } = opened;
  await session.setCatch('none');
  await session.move('continue');
  const say = async (line) => (await runCommand(session, line)).text;
  const rows = async (line) => (await runCommand(session, line)).answer.rows.map((row) => `${row.line} ${row.text}`);
  return { ...opened, say, rows };
}

export function finishedFixture(t, name) {
  return finished(t, readFileSync(new URL(`../../fixtures/questions/${name}`, import.meta.url), 'utf8'), { name });
}
