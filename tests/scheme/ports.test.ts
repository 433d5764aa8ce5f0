// Ports that reach the world: files and standard input.

import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test, { type ExecutionContext } from 'ava';
import fc from 'fast-check';
import { InputPort } from '../../engine/scheme/ports/port.ts';
import { Char } from '../../engine/values/value.ts';
import { run } from '../support/run.ts';

function scratchDirectory(t: ExecutionContext): string {
  const directory = mkdtempSync(join(tmpdir(), 'ports-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  return directory;
}

for (const ending of ['', '(exit 3)', '(emergency-exit)', "(car '())"]) {
  test(`an unclosed file keeps its text when the program ends with ${ending || 'its last form'}`, async (t) => {
    const directory = scratchDirectory(t);
    await run(`(display "kept" (open-output-file "out.txt")) ${ending}`, { language: 'scheme', directory });
    t.is(readFileSync(join(directory, 'out.txt'), 'utf8'), 'kept');
  });
}

test('a file longer than the buffers is written and read whole', async (t) => {
  const program = `
    (define lines (map (lambda (n) (make-string (modulo n 50) #\\🌲)) (iota 3000)))
    (with-output-to-file "long.txt" (lambda () (for-each write-line lines)))
    (write (equal? lines (call-with-input-file "long.txt" port->string-list)))`;
  t.is((await run(program, { language: 'scheme', directory: scratchDirectory(t) })).stdout, '#t');
});

test('positions count what the program has read, not what the port has', async (t) => {
  const directory = scratchDirectory(t);
  writeFileSync(join(directory, 'in.txt'), 'λbcdef');
  const program = `
    (define in (open-input-file "in.txt"))
    (read-char in)
    (write (file-position in))
    (set-file-position! in 1 seek/cur)
    (write (read-char in))
    (set-file-position! in -1 seek/end)
    (write (read-u8 in))
    (call-with-port (open-output-file/append "in.txt") (lambda (out) (write 7 out)))
    (write (file->string "in.txt"))`;
  t.is((await run(program, { language: 'scheme', directory })).stdout, '2#\\c102"λbcdef7"');
});

test('standard input can be read as data, lines and characters', async (t) => {
  const program = '(write (list (read) (read-line) (read-char) (read-string 9) (read-line)))';
  const { stdout } = await run(program, { language: 'scheme', input: '(a b) c\r\néyz' });
  t.is(stdout, '((a b) " c" #\\é "yz" #<eof>)');
});

test('bytes decode as Node decodes them, however they arrive', (t) => {
  const byte = fc.oneof(fc.nat(255), fc.constantFrom(0x80, 0x9f, 0xa0, 0xbf, 0xc2, 0xe0, 0xed, 0xf0, 0xf4));
  const law = fc.property(fc.array(byte, { maxLength: 12 }), (bytes) => {
    const port = new InputPort('stdin', 'text');
    let text = '';
    for (const piece of [...bytes.map((one) => [one]), []]) {
      port.feed(new Uint8Array(piece));
      for (let char = port.readCharacter(true); char instanceof Char; char = port.readCharacter(true))
        text += char.text;
    }
    return text === Buffer.from(bytes).toString();
  });
  t.notThrows(() => fc.assert(law, { seed: 8, numRuns: 1000 }));
});
