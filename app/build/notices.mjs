// The licences of the packages that are in a bundle, found from the files that esbuild put there.

import { readdirSync, readFileSync } from 'node:fs';

const RULE = '-'.repeat(80);
const HEAD = "evaltui's bundles contain code of the packages below, each under its own licence.\n";

/** `builds` are esbuild's results, with their metafiles. */
export function noticesOf(builds) {
  const inputs = builds.flatMap(({ metafile }) =>
    Object.values(metafile.outputs).flatMap((output) =>
      Object.entries(output.inputs).flatMap(([path, { bytesInOutput }]) => (bytesInOutput > 0 ? [path] : [])),
    ),
  );
  const folders = inputs.flatMap((path) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path) ?? []);
  return [HEAD, ...new Set([...new Set(folders)].map(noticeOf).sort())].join(`\n${RULE}\n`);
}

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(readFileSync(`${folder}/package.json`, 'utf8'));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice|third-?party)/i.test(file));
  const texts = files.sort().map((file) => readFileSync(`${folder}/${file}`, 'utf8').replaceAll('\r', '').trim());
  return `${name} ${version} (${license})\n\n${texts.join('\n\n') || standardText(name, license, author)}\n`;
}

/** For a package that names its licence and leaves out the text. */
function standardText(name, license, author) {
  if (license !== 'MIT' || !author) throw new Error(`${name} has no licence file, and no standard text fits it`);
  const holder = author.name ?? author;
  return readFileSync('LICENSE', 'utf8')
    .replace(/^Copyright .*/m, () => `Copyright (c) ${holder}`)
    .trim();
}
