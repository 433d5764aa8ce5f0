// Each system's values. Only those of the system that runs the tests meet that system.

import { spawnSync } from 'node:child_process';
import { constants } from 'node:os';
import test from 'ava';
import { CONSTANTS } from '../../engine/hemlock/names.ts';
import {
  environmentWith,
  libraryFile,
  PLATFORM,
  pathBeside,
  platformNamed,
  signalNumbered,
} from '../../engine/host/platform.ts';

const [linux, mac, windows] = ['linux', 'darwin', 'win32'].map(platformNamed);

test("an import is found beside its importer, in the system's own spelling", (t) => {
  t.is(pathBeside('src/main.hml', '../lib/a.hml', linux), 'lib/a.hml');
  t.is(pathBeside('src/main.hml', '/opt//a.hml', mac), '/opt/a.hml');
  t.is(pathBeside('C:\\work\\src\\main.hml', '../lib/a.hml', windows), 'C:\\work\\lib\\a.hml');
  t.is(pathBeside('src\\main.hml', 'D:/lib/a.hml', windows), 'D:\\lib\\a.hml');
  t.is(pathBeside('\\\\server\\share\\main.hml', './a.hml', windows), '\\\\server\\share\\a.hml');
});

test('a changed variable replaces the one that the system takes for the same', (t) => {
  const changed = (platform) => environmentWith({ PATH: 'new', tmp: null }, { Path: 'old', TMP: 't' }, platform);
  t.deepEqual(changed(linux), { Path: 'old', TMP: 't', PATH: 'new' });
  t.deepEqual(changed(windows), { PATH: 'new' });
});

test("a program's signal numbers name the same signals everywhere", (t) => {
  for (const [name, number] of Object.entries(CONSTANTS))
    if (name.startsWith('SIG')) t.is(signalNumbered(number), name);
  t.deepEqual([0, 34].map(signalNumbered), [undefined, undefined]);
  const delivered = (platform) => [2, 10, 20, 30].map(signalNumbered).filter(platform.delivers);
  t.deepEqual(delivered(linux), ['SIGINT', 'SIGUSR1', 'SIGTSTP', 'SIGPWR']);
  t.deepEqual(delivered(mac), ['SIGINT', 'SIGUSR1', 'SIGTSTP']);
  t.deepEqual(delivered(windows), ['SIGINT']);
  if (process.platform !== 'linux') return;
  for (let number = 1; number < 32; number++) t.is(constants.signals[signalNumbered(number)], number);
});

test("C's library and its stdout have each system's names", (t) => {
  const found = (name) => [linux, mac, windows].map((platform) => libraryFile(name, '/work', platform));
  t.deepEqual(found('libm.so.6'), ['libm.so.6', '/usr/lib/libSystem.B.dylib', 'msvcrt.dll']);
  t.deepEqual(found('libz.so.1'), ['libz.so.1', 'libz.so.1', 'libz.so.1']);
  t.is(libraryFile('./own.so', '/work', mac), '/work/own.so');
  t.is(libraryFile('bin\\own.dll', 'C:\\work', windows), 'C:\\work\\bin\\own.dll');
  t.deepEqual(
    [linux, mac, windows].map(({ c }) => c.stdout),
    [{ handle: 0, symbol: 'stdout' }, { handle: -2, symbol: '__stdoutp' }, undefined],
  );
});

test("a shell's operands stay text", (t) => {
  const operand = `a b; $(echo c) %PATH% & 'd'`;
  const { file, args, options } = PLATFORM.shell('node -p process.argv[1]', [operand], process.env);
  t.is(spawnSync(file, args, { ...options, encoding: 'utf8' }).stdout.trimEnd(), operand);
  t.deepEqual(windows.shell('code --wait', [operand], { ComSpec: 'C:\\cmd.exe' }), {
    file: 'C:\\cmd.exe',
    args: ['/d', '/s', '/c', '"code --wait "%EVALTUI_OPERAND_0%""'],
    options: { env: { ComSpec: 'C:\\cmd.exe', EVALTUI_OPERAND_0: operand }, windowsVerbatimArguments: true },
  });
});

test('state is kept where each system keeps it', (t) => {
  t.is(linux.stateFolder({ XDG_STATE_HOME: 'relative' }, '/home/a'), '/home/a/.local/state');
  t.is(mac.stateFolder({ XDG_STATE_HOME: '/state' }, '/Users/a'), '/state');
  t.is(windows.stateFolder({ LOCALAPPDATA: 'D:\\Local' }, 'C:\\Users\\a'), 'D:\\Local');
  t.is(windows.stateFolder({}, 'C:\\Users\\a'), 'C:\\Users\\a\\AppData\\Local');
});
