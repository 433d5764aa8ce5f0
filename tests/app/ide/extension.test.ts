// Packs the VS Code extension, and tries what is inside as the editor would use it.

import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import test from 'ava';
import { unzipSync } from 'fflate';
import { checkLaunch } from '../../../app/dap/launch.ts';
import manifest from '../../../app/vscode/package.json' with { type: 'json' };
import { languageOfPath } from '../../../engine/source/languages.ts';
import { evaltui } from '../../support/command.ts';
import { scratchFolder } from '../../support/folders.ts';

const { languages, grammars, debuggers } = manifest.contributes;

test('the .vsix holds all that its manifest names, and a command that works', async (t) => {
  const folder = scratchFolder(t);
  const script = fileURLToPath(new URL('../../../app/build/vsix.mjs', import.meta.url));
  execFileSync(process.execPath, [script, join(folder, 'e.vsix')]);
  const files = unzipSync(readFileSync(join(folder, 'e.vsix')));
  const named = [manifest.main, ...grammars.map(({ path }) => path), ...languages.map((each) => each.configuration)];
  const wanted = [...named, 'LICENSE.txt', 'dist/THIRD-PARTY-NOTICES.txt'].map((name) => `extension/${name}`);
  t.deepEqual(
    [...wanted, 'extension.vsixmanifest', '[Content_Types].xml'].filter((name) => !(name in files)),
    [],
  );
  t.regex(Buffer.from(files['extension/THIRD-PARTY-NOTICES.txt']).toString(), /^vscode-languageclient .*\(MIT\)$/m);
  for (const [name, bytes] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
  const { stdout } = await evaltui(['-e', '[1, 2]->map(function(n) n * 2)'], {
    script: join(folder, 'extension/dist/evaltui.js'),
  });
  t.is(stdout, '[2, 4]\n');
});

test('the launch schema has the fields that the adapter reads, and its defaults are accepted', (t) => {
  const { properties } = debuggers[0].configurationAttributes.launch;
  const read = new Set();
  const values = Object.entries(properties).map(([name, field]) => [
    name,
    field.default ?? field.enum?.[0] ?? field.minimum,
  ]);
  checkLaunch(
    new Proxy({ ...Object.fromEntries(values), cwd: '.' }, { get: (fields, name) => read.add(name) && fields[name] }),
  );
  t.deepEqual([...read].sort(), [...Object.keys(properties), 'noDebug'].sort());
});

test("the extension's languages have the engine's file extensions", (t) => {
  for (const { id, extensions } of languages)
    for (const extension of extensions) t.is(languageOfPath(`a${extension}`), id);
});
