import { readFileSync } from 'node:fs';
import test from 'ava';
import { memoryBlocks } from '../../engine/hemlock/memory/memory-view.ts';
import { machineAfter, runHemlock } from './support.ts';

const LIBC = 'import "libc.so.6"; extern fn strcpy(to: ptr, text: string): ptr;';
const HISTORY = 'block of 4 bytes allocated at test.hml:1:9 and freed at test.hml:2:1';

/** Each follows `let p = alloc(4);` on the first line. */
const FAULTS: Record<string, [misuse: string, report: string]> = {
  'a write after free': ['free(p);\nmemset(p, 0, 1);', `use after free: writing 1 byte at offset 0 of the ${HISTORY}`],
  'a read after realloc': ['realloc(p, 8);\nmemcpy(alloc(2), p, 2);', `reading 2 bytes at offset 0 of the ${HISTORY}`],
  'a double free': ['free(p);\nfree(p);', `double free of the ${HISTORY}`],
  'a free from the middle': ['free(p + 1);', 'invalid free: the pointer is at offset 1'],
  'an overrun': ['memset(p + 2, 0, 3);', 'out-of-bounds access: writing 3 bytes at offset 2'],
  'an underrun': ['memset(p - 1, 0, 1);', 'out-of-bounds access: writing 1 byte at offset -1'],
  'a freed pointer given to C': [`free(p);\n${LIBC} strcpy(p, "a");`, 'use after free: giving strcpy() a pointer'],
  'an overrun in C': [`${LIBC} strcpy(p, "four");`, 'out-of-bounds access: strcpy() writing at least 5 bytes'],
};

for (const [name, [misuse, report]] of Object.entries(FAULTS)) {
  test(`${name} ends a checked program, and is harmless otherwise`, async (t) => {
    const program = `let p = alloc(4); try {\n${misuse} } catch (e) { print(e); } finally { print("done"); }`;
    const checked = await runHemlock(program, { checkMemory: true });
    t.like(checked, { stdout: '', status: 1 });
    t.true(checked.stderr.includes(report), checked.stderr);
    t.like(await runHemlock(program), { stdout: 'done\n', stderr: '', status: 0 });
  });
}

test('the example stops at its read of a freed buffer', async (t) => {
  const program = readFileSync('fixtures/examples/use-after-free.hml', 'utf8');
  const { stdout, stderr } = await runHemlock(program, { checkMemory: true });
  t.is(stdout, 'received 28\n');
  t.regex(stderr, /^test\.hml:9:16: .*use after free.* allocated at test\.hml:15:18 and freed at test\.hml:16:11/);
});

test('a memory error in a task ends the program', async (t) => {
  const program = 'async fn twice(p) { free(p); free(p); } join(spawn(twice, alloc(1))); print("on");';
  t.like(await runHemlock(program, { checkMemory: true }), { stdout: '', status: 1 });
});

test('checks change neither output nor ticks of a sound program', async (t) => {
  const program = 'for (let i = 1; i < 99; i++) { let b = buffer(i); print(b); free(b); }';
  t.deepEqual(await runHemlock(program, { checkMemory: true }), await runHemlock(program));
});

test('leaks are listed by place, and only when asked for', async (t) => {
  const program = 'for (let i = 0; i < 3; i++) { alloc(10); }\nbuffer(1);\nfree(alloc(5));';
  t.is((await runHemlock(program, { checkMemory: true })).stderr, '');
  t.deepEqual((await runHemlock(program, { checkMemory: true, listLeaks: true })).stderr.split('\n'), [
    'test.hml:1:31: leak: 30 bytes in 3 blocks allocated here',
    'test.hml:2:1: leak: 1 byte in 1 block allocated here',
    'leaked 31 bytes in 4 blocks',
    '',
  ]);
});

test('the view lists live and freed blocks with their first bytes', async (t) => {
  const machine = await machineAfter('let p = alloc(100); memset(p, 9, 100);\nlet b = buffer(2);\nfree(b);');
  const rows = memoryBlocks(machine).map((block) => [
    `${block.kind} ${block.size} ${block.allocatedAt?.line} ${block.freedAt?.line}`,
    [...block.bytes],
  ]);
  t.deepEqual(rows, [
    ['ptr 100 1 undefined', Array(64).fill(9)],
    ['buffer 2 2 3', [0, 0]],
  ]);
});

test('a huge allocation is refused with an error that can be caught', async (t) => {
  t.regex((await runHemlock('try { alloc(99999999999); } catch (e) { print(e); }')).stdout, /^Cannot allocate/);
});
