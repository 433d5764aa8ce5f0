import { openSession } from '../../engine/debug/session.ts';
import { scratchFolder } from './folders.ts';

/** Opens a session on a program's text. `printed` gathers the output events. */
export async function debug(t, text, { name = 'test.eval', files = {}, open = openSession, ...launch } = {}) {
  const directory = scratchFolder(t, { [name]: text, ...files });
  const printed = [];
  const session = await open({ path: name, directory, ...launch }, (event) => {
    if (event.kind === 'output') printed.push(event.text);
  });
  t.teardown(() => session.close());
  return { session, directory, printed };
}

const BACKWARD = { S: 'step', N: 'next', I: 'stepi', F: 'finish', C: 'continue' };
const FORWARD = { s: 'step', n: 'next', i: 'stepi', f: 'finish', c: 'continue' };

export function press(session, key) {
  return key in FORWARD ? session.move(FORWARD[key]) : session.move(BACKWARD[key], 'backward');
}

/** Follows a table such as `s 2, n 3, c end`, and gives the one that really happened. */
export async function follow(session, table) {
  const happened = [];
  for (const [key] of table.split(', ')) {
    const { place, state } = await press(session, key);
    happened.push(`${key} ${state === 'ended' ? 'end' : place?.line}`);
  }
  return happened.join(', ');
}

export async function printValue(session, text) {
  return (await session.evaluate(text)).text;
}
