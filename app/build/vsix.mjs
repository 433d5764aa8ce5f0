// `npm run vsix [FILE]`: packs app/vscode and the built command as a VS Code extension, which then needs nothing else.

import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { extname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { zipSync } from 'fflate';
import { noticesOf } from './notices.mjs';

const chosen = process.argv[2] && resolve(process.env.INIT_CWD ?? '.', process.argv[2]);
process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const readJson = (path) => JSON.parse(readFileSync(path, 'utf8'));
const manifest = { ...readJson('app/vscode/package.json'), version: readJson('package.json').version };

const client = await build({
  entryPoints: ['app/vscode/extension.ts'],
  outfile: manifest.main,
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  external: ['vscode'],
  minifyWhitespace: true,
  metafile: true,
  write: false,
  logLevel: 'warning',
});

function filesBelow(folder, prefix, unwanted) {
  const names = readdirSync(folder, { recursive: true }).map((name) => name.replaceAll('\\', '/'));
  const kept = names.filter((name) => statSync(join(folder, name)).isFile() && !unwanted.test(name));
  return Object.fromEntries(kept.map((name) => [prefix + name, readFileSync(join(folder, name))]));
}

const files = {
  ...filesBelow('app/vscode', 'extension/', /\.ts$/),
  // The editor's V8 is not the one that the bytecode was made by, and it has no use for the API.
  ...filesBelow('dist', 'extension/dist/', /\.bytecode$|^api\.|^types\//),
  'extension/package.json': Buffer.from(`${JSON.stringify(manifest, null, 2)}\n`),
  [`extension/${manifest.main}`]: client.outputFiles[0].contents,
  'extension/LICENSE.txt': readFileSync('LICENSE'),
  'extension/THIRD-PARTY-NOTICES.txt': Buffer.from(noticesOf([client])),
};

const xml = (text) => Buffer.from(`<?xml version="1.0" encoding="utf-8"?>\n${text}\n`);
const escaped = (text) => text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`);
const asset = (type, path) =>
  `<Asset Type="Microsoft.VisualStudio.${type}" Path="extension/${path}" Addressable="true"/>`;

files['extension.vsixmanifest'] =
  xml(`<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id="${manifest.name}" Version="${manifest.version}" Publisher="${manifest.publisher}"/>
    <DisplayName>${escaped(manifest.displayName)}</DisplayName>
    <Description xml:space="preserve">${escaped(manifest.description)}</Description>
    <Categories>${manifest.categories}</Categories>
    <Properties>
      <Property Id="Microsoft.VisualStudio.Code.Engine" Value="${escaped(manifest.engines.vscode)}"/>
      <Property Id="Microsoft.VisualStudio.Code.ExtensionKind" Value="workspace"/>
    </Properties>
    <License>extension/LICENSE.txt</License>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets>
    ${asset('Code.Manifest', 'package.json')}
    ${asset('Services.Content.Details', 'README.md')}
    ${asset('Services.Content.License', 'LICENSE.txt')}
  </Assets>
</PackageManifest>`);

const TYPES = { '.json': 'application/json', '.vsixmanifest': 'text/xml' };
const types = [...new Set(Object.keys(files).map((name) => extname(name)))].map(
  (extension) => `<Default Extension="${extension}" ContentType="${TYPES[extension] ?? 'text/plain'}"/>`,
);
files['[Content_Types].xml'] = xml(
  `<Types xmlns="http://schemas.openxmlformats.org/package/2006/content-types">${types.join('')}</Types>`,
);

const output = chosen ?? `${manifest.name}-${manifest.version}.vsix`;
writeFileSync(output, zipSync(files));
console.log(output);
