import test from 'ava';
import fc from 'fast-check';
import { run } from '../support/run.ts';

// Each derived node reads a switch and then one of two other nodes, so the edges change as the values do.
const SIGNALS = 3;
const formula = fc.record({ test: fc.nat(), odd: fc.nat(), even: fc.nat(), modulus: fc.integer({ min: 2, max: 5 }) });
const write = fc.tuple(fc.nat(SIGNALS - 1), fc.nat(4));
const step = fc.oneof(
  fc.record({ writes: fc.array(write, { minLength: 1, maxLength: 3 }) }),
  fc.record({ read: fc.nat() }),
);
const graph = fc.record({
  computeds: fc.array(formula, { minLength: 1, maxLength: 10, size: 'max' }),
  effects: fc.array(formula, { maxLength: 3 }),
  steps: fc.array(step, { maxLength: 20, size: 'max' }),
});

function derivedNodes({ computeds, effects }) {
  return [...computeds, ...effects].map(({ test, odd, even, modulus }, index) => {
    const readable = SIGNALS + Math.min(index, computeds.length);
    const isEffect = index >= computeds.length;
    return { test: test % readable, odd: odd % readable, even: even % readable, modulus, isEffect };
  });
}

function programOf(sample): string {
  const derived = derivedNodes(sample);
  const lines = [`define runs = make_vector(${derived.length}, 0);`];
  for (let index = 0; index < SIGNALS; index++) lines.push(`define n${index} = Signal(0);`);
  for (const [index, { test, odd, even, modulus, isEffect }] of derived.entries()) {
    const value = `(1 + if(n${test}() % 2 == 1) n${odd}() else n${even}()) % ${modulus}`;
    const result = isEffect ? `seen->set(${index}, ${value}); false` : value;
    const body = `function() { runs->set(${index}, runs[${index}] + 1); ${result}; }`;
    lines.push(`define n${SIGNALS + index} = ${isEffect ? 'Effect' : 'Computed'}(${body});`);
  }
  for (const { writes, read } of sample.steps) {
    const sets = writes?.map(([signal, value]) => `n${signal}->set(${value});`).join(' ');
    if (writes === undefined) lines.push(`print(n${read % (SIGNALS + sample.computeds.length)}());`);
    else lines.push(writes.length === 1 ? sets : `batch(function() { ${sets} });`);
    lines.push('print([runs, seen]);');
  }
  return `define seen = make_vector(${derived.length}, 0);\n${lines.join('\n')}`;
}

/** Values come from plain recomputation. A node counts a run when it is needed and what it last read has changed. */
function expectedOutput(sample): string {
  const derived = derivedNodes(sample);
  const signals = new Array(SIGNALS).fill(0);
  const runs = derived.map(() => 0);
  const changes = [...signals, ...runs];
  const lastRuns = new Map();
  const inputsOf = (id) => {
    const { test, odd, even } = derived[id - SIGNALS];
    return [test, plainValue(test) % 2 === 1 ? odd : even];
  };
  const plainValue = (id) =>
    id < SIGNALS ? signals[id] : (1 + plainValue(inputsOf(id)[1])) % derived[id - SIGNALS].modulus;
  const need = (id) => {
    const last = lastRuns.get(id);
    if (id < SIGNALS || last?.reads.every(([input, count]) => need(input) === count)) return changes[id];
    runs[id - SIGNALS]++;
    if (last?.value !== plainValue(id)) changes[id]++;
    lastRuns.set(id, { value: plainValue(id), reads: inputsOf(id).map((input) => [input, need(input)]) });
    return changes[id];
  };
  const runEffects = () =>
    derived.map(({ isEffect }, index) => (isEffect && need(SIGNALS + index) ? plainValue(SIGNALS + index) : 0));
  const lines = [];
  runEffects();
  for (const { writes = [], read } of sample.steps) {
    for (const [signal, value] of writes) {
      if (signals[signal] !== value) changes[signal]++;
      signals[signal] = value;
    }
    if (read !== undefined) {
      const id = read % (SIGNALS + sample.computeds.length);
      need(id);
      lines.push(plainValue(id));
    }
    const seen = runEffects();
    lines.push(`(#(${runs.join(' ')}) #(${seen.join(' ')}))`);
  }
  return lines.map((line) => `${line}\n`).join('');
}

test('random graphs give the values of plain recomputation, and run no node without need', async (t) => {
  const property = fc.asyncProperty(graph, async (sample) => {
    const { stdout, stderr } = await run(programOf(sample));
    return stderr === '' && stdout === expectedOutput(sample);
  });
  await t.notThrowsAsync(fc.assert(property, { seed: 4, numRuns: 80 }));
});

test('under any schedule, an effect ends on the last values that racing threads set', async (t) => {
  const program = `
    define a = Signal(0);
    define b = Signal(0);
    define sum = Computed(function() a() + b());
    define twice = Computed(function() sum() * 2);
    define seen = false;
    Effect(function() { seen = [twice(), sum()]; false; });
    define count = function(signal) for(let n = 1, n <= 20, n++) signal->set(n);
    define peek = function() for(let n = 0, n < 20, n++) twice();
    for(let each in [async count(a), async count(b), async peek()]) await(each);
    print([seen, twice()]);`;
  for (let seed = 0; seed < 40; seed++) {
    t.like(await run(program, { seed, strategy: 'explore' }), { stdout: '((80 40) 80)\n', stderr: '' }, `seed ${seed}`);
  }
});

test('an error in a computed is reported where it happens', async (t) => {
  const { stderr, status } = await run(
    'define n = Signal(1);\ndefine inverse = Computed(function() 1 / n());\nEffect(function() inverse());\nn->set(0);',
  );
  t.is(status, 1);
  t.regex(stderr, /^test.eval:2:38: error: divide by zero/);
  t.regex(stderr, /test.eval:3:19.*test.eval:4:1/s);
});
