// A replay is identical however often, and after whatever looking, it is repeated.

import test from 'ava';
import { runCommand } from '../../../engine/debug/commands/index.ts';
import { chosenPrograms, open, walk } from './support.ts';

const VIEWS = ['backtrace all', 'locals', 'threads', 'signals', 'continuations', 'memory', 'sexp expanded'];
const CALLS = {
  eval: (name) => `for(let law = 0, law < 40, law++) try ${name}(law) catch(e) 0`,
  scheme: (name) => `(do ((law 0 (+ law 1))) ((= law 40)) (guard (e (#t 0)) (${name} 1)))`,
  hemlock: (name) => `for (let law = 0; law < 40; law = law + 1) { try { ${name}(1); } catch (e) {} }`,
};

async function ending(session) {
  const { tick } = await session.move('continue');
  const variables = (await session.scopes({ width: 5000 })).flatMap((scope) => scope.variables);
  return [tick, ...variables.map(({ name, text }) => `${name} = ${text}`)];
}

/** Whatever a look changes must be undone, also where it calls the program's functions until they are translated. */
async function lookAround(session, { language, pick }) {
  for (const view of VIEWS) await runCommand(session, view).catch(() => undefined);
  const variables = (await session.scopes()).flatMap((scope) => scope.variables);
  for (const { name } of pick(variables, 2)) await session.evaluate(CALLS[language](name), { look: true });
}

for (const program of chosenPrograms(3, 400)) {
  test.serial(`${program.title} ends alike in every replay`, async (t) => {
    const expected = await ending(await open(t, program));
    const session = await open(t, program);
    for (const steps of program.pick([1, 2, 3, 5, 8, 13, 21, 34], 3)) {
      await walk(session, 'step', steps);
      await lookAround(session, program);
      t.deepEqual(await ending(session), expected);
      await session.goTo('start');
    }
  });
}

const SERIALIZING = {
  'blob.eval': `define blob = false;
define job = function(items) {
    define third = 1 / 3;
    items->map(function(item) callcc(function(k) { blob = serialize_continuation(k); [item, third]; }));
};
job([1, 2]);`,
  'blob.scm': `(define blob #f)
(define (job n) (if (= n 0) (call/cc (lambda (k) (set! blob (serialize-continuation k)) 0)) (+ 1 (job (- n 1)))))
(for-each job '(3 4))`,
};

for (const [path, text] of Object.entries(SERIALIZING)) {
  test.serial(`the bytes of ${path} do not depend on what has been compiled or translated`, async (t) => {
    const session = await open(t, { path, text });
    const language = path.endsWith('scm') ? 'scheme' : 'eval';
    const bytes = async () => {
      await session.move('continue');
      return (await session.evaluate('blob', { look: true, width: 1e6 })).text;
    };
    const first = await bytes();
    t.true(first.length > 1000 && !first.includes('…'));
    for (let round = 0; round < 40; round++) {
      if (round % 10 === 0) await lookAround(session, { language, pick: (all) => all });
      await session.goTo('start');
      t.true((await bytes()) === first, `replay ${round + 1}`);
    }
  });
}
