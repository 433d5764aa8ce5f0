// Every member that is shown can be read back and set, or the attempt is refused with nothing changed.

import test from 'ava';
import { programsIn } from '../../support/programs.ts';
import { chosenPrograms, open, walk } from './support.ts';

const WIDTH = 2000;
const DEEPEST = 4;
const MOST_MEMBERS = 12;

/** Each variable and member, with the positions that lead to it. */
async function rowsOf(session) {
  const rows = [];
  const add = async (view, target, path, above = []) => {
    // In a cycle, setting a member would cut the way to it.
    if (above.includes(view.text)) return;
    rows.push({ ...view, target, path: path.join('/') });
    if (view.handle === 0 || path.length > DEEPEST || rows.length > 300) return;
    for (const [index, member] of (await session.members(view.handle, 0, MOST_MEMBERS, WIDTH)).entries()) {
      await add(member, { handle: view.handle, index }, [...path, index], [...above, view.text]);
    }
  };
  for (const { kind, variables } of await session.scopes({ width: WIDTH })) {
    for (const view of variables) await add(view, { scope: kind, name: view.name }, [`${kind} ${view.name}`]);
  }
  return rows;
}

const picture = (rows) => rows.map(({ path, name, text }) => `${path} ${name} = ${text}`);
const siblings = (rows, { path }) =>
  rows.filter((row) => row.path.replace(/\/\d+$/, '/') === path.replace(/\/\d+$/, '/')).map(({ name }) => name);

async function checkMembers(t, session, pick) {
  const rows = await rowsOf(session);
  const expressions = await session.expressionsFor(rows.map(({ target }) => target));
  for (const [index, expression] of expressions.entries()) {
    if (expression === undefined) continue;
    const { text, outcome } = await session.evaluate(expression, { look: true, width: WIDTH });
    if (outcome !== 'void') t.is(text, rows[index].text, expression);
  }
  const done = [];
  // The deepest go first, as setting a value takes its members away.
  for (const [serial, { path }] of pick(rows)
    .sort((a, b) => b.path.length - a.path.length)
    .entries()) {
    const before = await rowsOf(session);
    const row = before.find((each) => each.path === path);
    if (row === undefined) continue;
    const value = String(100 + serial);
    const { outcome } = await session.assign(row.target, value, { fork: true }).catch(() => ({ outcome: 'error' }));
    const after = await rowsOf(session);
    if (outcome === 'error') t.deepEqual(picture(after), picture(before), path);
    else {
      t.is(after.find((each) => each.path === path)?.text, value, path);
      t.deepEqual(siblings(after, row), siblings(before, row), path);
      done.push(row);
    }
  }
  const edited = picture(await rowsOf(session));
  const { tick } = await session.status();
  return { rows, expressions, done, edited, tick };
}

for (const program of chosenPrograms(4, 300)) {
  test.serial(`the members of ${program.title} are read and set`, async (t) => {
    const session = await open(t, program);
    const stops = await walk(session, 'step', 60);
    t.not(stops.length, 0);
    await session.goTo('start');
    await walk(session, 'step', stops.indexOf(program.pick(stops.slice(stops.length >> 1), 1)[0]));
    await checkMembers(t, session, (rows) => program.pick(rows, 8));
  });
}

for (const program of programsIn('programs').filter(({ path }) => path.includes('odd-keys'))) {
  test.serial(`every member of ${program.title} has a name, is set, and stays so in a replay`, async (t) => {
    const session = await open(t, program);
    const line = program.text.trimEnd().split('\n').length;
    await session.runTo(undefined, line);
    const isLeaf = ({ handle }) => handle === 0;
    const { rows, expressions, done, edited } = await checkMembers(t, session, (all) => all.filter(isLeaf));
    t.deepEqual(picture(rows.filter((_, index) => expressions[index] === undefined)), []);
    t.is(done.length, rows.filter(isLeaf).length);
    await session.goTo('start');
    await session.goTo('end');
    t.deepEqual(picture(await rowsOf(session)), edited);
  });
}
