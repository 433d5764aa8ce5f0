import test from 'ava';
import { decodeSource } from '../../engine/source/decode.ts';
import { languageOfPath } from '../../engine/source/languages.ts';
import { LIMITS } from '../../engine/source/limits.ts';
import { SourceError } from '../../engine/source/source-error.ts';

const CLEAN = 'define name = "Zoë 🙂";\nprint(name);\n';
const decode = (bytes: Uint8Array) => decodeSource(bytes, 'a.eval', 'eval').text;
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const latin1 = (text: string) => Buffer.from(text, 'latin1');

const SAVED_AS = {
  'UTF-8': Buffer.from(CLEAN),
  'UTF-8 with a mark': Buffer.from(`\ufeff${CLEAN}`),
  'UTF-16LE with a mark and CRLF': utf16(`\ufeff${CLEAN.replaceAll('\n', '\r\n')}`),
  'UTF-16BE with a mark': utf16(`\ufeff${CLEAN}`).swap16(),
  'UTF-16LE without a mark': utf16(CLEAN),
  'UTF-16BE without a mark': utf16(CLEAN).swap16(),
  'lone carriage returns': Buffer.from(CLEAN.replaceAll('\n', '\r')),
};

for (const [name, bytes] of Object.entries(SAVED_AS)) {
  test(`${name} reads as the clean file`, (t) => t.is(decode(bytes), CLEAN));
}

test('Western legacy text reads as Windows-1252', (t) => {
  t.is(decode(latin1('"a\xe7\xe3o \x80 5 \x97 gr\xf6\xdfer"')), '"ação € 5 — größer"');
});

test('an empty file is empty text', (t) => t.is(decode(new Uint8Array(0)), ''));

const REFUSED: [name: string, bytes: Uint8Array, place: string, cause: RegExp][] = [
  ['Windows-1251', latin1('1;\r\nprint("\xcf\xf0\xe8\xe2\xe5\xf2");'), '2:8', /0xCF .*legacy code page/],
  ['mixed encodings', Buffer.concat([Buffer.from('"é";\n"'), latin1('\xef";')]), '2:2', /0xEF .*mixes encodings/],
  ['truncated UTF-16', utf16('\ufeff1;\n22').subarray(0, -1), '2:2', /cut short/],
  ['UTF-32', Uint8Array.of(0xff, 0xfe, 0, 0, 49, 0, 0, 0), '1:1', /UTF-32/],
  ['an executable', latin1('\x7fELF\x02\x01\x01\0\0\0\0\0\xb7'), '1:1', /binary file/],
  ['an oversized file', new Uint8Array(LIMITS.sourceBytes + 1), '1:1', /limit of 32 MiB/],
];

for (const [name, bytes, place, cause] of REFUSED) {
  test(`${name} is refused with place and cause`, (t) => {
    const error = t.throws(() => decode(bytes), { instanceOf: SourceError, message: cause });
    t.is(String(error.span), `a.eval:${place}`);
  });
}

test('the extension names the language, in any case', (t) => {
  const paths = ['A.EVAL', 'my dir/é.Scm', 'x.sld', 'x.hml', 'x.txt', 'x.eval/file', 'eval'];
  t.deepEqual(paths.map(languageOfPath), ['eval', 'scheme', 'scheme', 'hemlock', undefined, undefined, undefined]);
});
