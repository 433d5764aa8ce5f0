import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test from 'ava';
import fc from 'fast-check';
import { LiveHost } from '../../engine/host/live-host.ts';
import { loadLanguages } from '../../engine/languages/program.ts';
import { Machine } from '../../engine/machine/machine.ts';
import { deserialize } from '../../engine/serial/deserialize.ts';
import { seal, unseal, VERSION } from '../../engine/serial/format.ts';
import { serialize } from '../../engine/serial/serialize.ts';
import { isEqual } from '../../engine/values/equality.ts';
import { type ErrorObject, Raised } from '../../engine/values/errors.ts';
import { tableOf } from '../../engine/values/hash-table.ts';
import { normalize } from '../../engine/values/numbers/index.ts';
import { Str } from '../../engine/values/str.ts';
import { Char, EOF, Flonum, Pair, Sym, type Value, VOID } from '../../engine/values/value.ts';
import { run } from '../support/run.ts';

const FORMATS = 'fixtures/formats';
const RESUMED =
  'dict(third: 1/3, big: -1180591620717411303424, zero: -0.0, name: "Zoë", bytes: #u8(#x01 #x02))\n'.concat(
    'cleaned up\n(112 112)\n',
  );
const MUTATIONS = Number(process.env.FUZZ_RUNS ?? 500);

const languages = await loadLanguages('eval');
const newMachine = () => new Machine(new LiveHost(), languages);
const sample = () => new Uint8Array(readFileSync(`${FORMATS}/continuation-v${VERSION}.bin`));
const resume = (path: string) => run(`deserialize_continuation(file_to_bytevector(${JSON.stringify(path)}))(100);`);

/** The message that reading the bytes raises, if any. Anything else that is thrown fails the test. */
function complaintAbout(bytes: Uint8Array): string | undefined {
  try {
    deserialize(newMachine(), bytes);
    return undefined;
  } catch (thrown) {
    if (!(thrown instanceof Raised)) throw thrown;
    return ((thrown.value as ErrorObject).message as Str).text;
  }
}

test('a top-level continuation carries the rest of its file to another program', async (t) => {
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-serial-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  await run(readFileSync(`${FORMATS}/continuation.eval`, 'utf8'), { directory });
  t.like(await resume(join(directory, 'continuation.bin')), { stdout: RESUMED, stderr: '' });
});

for (const name of readdirSync(FORMATS).filter((file) => /^continuation-v\d+\.bin$/.test(file))) {
  test(`${name} still resumes`, async (t) =>
    t.like(await resume(`${FORMATS}/${name}`), { stdout: RESUMED, stderr: '' }));
}

test('any data survives', (t) => {
  const { value } = fc.letrec<{ value: Value }>((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom<Value>(null, true, false, VOID, EOF),
      fc.maxSafeInteger(),
      fc.bigInt().map(normalize),
      fc.double().map((float) => new Flonum(float)),
      fc.string({ unit: 'binary' }).map((text) => new Str(text)),
      fc.string().map(Sym.of),
      fc.nat(0xd7ff).map(Char.of),
      fc.uint8Array(),
      fc.tuple(tie('value'), tie('value')).map(([car, cdr]) => new Pair(car, cdr)),
      fc.array(tie('value'), { maxLength: 4 }),
      fc.array(fc.tuple(tie('value'), tie('value')), { maxLength: 3 }).map((entries) => tableOf(entries.flat())),
    ),
  }));
  const survives = (original: Value) => isEqual(deserialize(newMachine(), serialize(newMachine(), original)), original);
  t.notThrows(() => fc.assert(fc.property(value, survives), { seed: 1, numRuns: 300 }));
});

test('foreign, damaged and newer bytes are told apart', (t) => {
  t.regex(complaintAbout(new TextEncoder().encode('some other file')) ?? '', /not a serialized value/);
  t.regex(complaintAbout(sample().subarray(0, 500)) ?? '', /damaged/);
  t.regex(complaintAbout(sample().with(700, sample()[700] ^ 1)) ?? '', /damaged/);
  t.regex(complaintAbout(sample().with(5, VERSION + 1)) ?? '', /newer evaltui/);
});

test('mutations behind a correct checksum are read or refused, never a crash', (t) => {
  const body = unseal(sample());
  const changes = fc.array(fc.tuple(fc.nat(body.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const isHandled = (edits: [number, number][]) => {
    const mutated = body.slice();
    for (const [at, byte] of edits) mutated[at] = byte;
    return complaintAbout(seal(mutated))?.startsWith('cannot deserialize: ') ?? true;
  };
  t.notThrows(() => fc.assert(fc.property(fc.noBias(changes), isHandled), { seed: 1, numRuns: MUTATIONS }));
});
