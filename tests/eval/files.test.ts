import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import test, { type ExecutionContext } from 'ava';
import { run } from '../support/run.ts';

/** Runs a program in a fresh folder that holds `tree/a.txt` and `tree/sub/b.txt`. */
async function outputOf(t: ExecutionContext, program: string, files: Record<string, Uint8Array> = {}): Promise<string> {
  const directory = mkdtempSync(join(tmpdir(), 'evaltui-files-'));
  t.teardown(() => rmSync(directory, { recursive: true }));
  mkdirSync(join(directory, 'tree/sub'), { recursive: true });
  for (const [path, content] of Object.entries({ 'tree/a.txt': 'abc', 'tree/sub/b.txt': '', ...files })) {
    writeFileSync(join(directory, path), content);
  }
  const { stdout, stderr } = await run(program, { directory });
  return stdout + stderr;
}

test('a tree is folded without following a link that loops', async (t) => {
  const program = `\`symbolic-link-file\`("..", "tree/sub/up");
    define note = function(mark) function(path, seen) cons(mark ++ path, seen);
    print(" "->join(reverse(\`directory-fold-tree\`("tree", note(">"), note("<"), note(""), []))));
    print([read_link("tree/sub/up"), \`file-link?\`("tree/sub/up"), file_directory("tree/sub/up")]);`;
  t.is(
    await outputOf(t, program),
    '>tree tree/a.txt >tree/sub tree/sub/b.txt tree/sub/up <tree/sub <tree\n(".." #t #t)\n',
  );
});

test('metadata is read from a path or a status', async (t) => {
  const program = `chmod("tree/a.txt", 384);
    define status = \`file-status\`("tree/a.txt");
    delete_file("tree/a.txt");
    print([file_size(status), \`file-mode\`(status) & 511, file_regular(status), file_regular("tree/a.txt")]);`;
  t.is(await outputOf(t, program), '(3 384 #t #f)\n');
});

test('with_directory goes back after an error', async (t) => {
  const program = `try with_directory("tree", function() error(file_to_string("a.txt"))) catch(e) print(e);
    print(file_exists("tree"));`;
  t.is(await outputOf(t, program), 'abc\n#t\n');
});

test('a worker starts in the program’s directory, and its files are flushed when its job ends', async (t) => {
  const program = `change_directory("tree");
    with(pool = Pool(1)) pool->submit("""write_string("kept", \`open-output-file\`("c.txt"));""")->result();
    print(file_to_string("c.txt"));`;
  t.is(await outputOf(t, program), 'kept\n');
});

test('an included file may be UTF-16 with CRLF, a shebang and an awkward name', async (t) => {
  const saved = Buffer.from('\ufeff#!/usr/bin/env evaltui\r\ndefine poem = """é\r\nb""";', 'utf16le');
  t.is(await outputOf(t, 'include("mes poèmes.EVAL"); print([poem]);', { 'mes poèmes.EVAL': saved }), '("é\\nb")\n');
});
