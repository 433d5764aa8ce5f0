// esbuild wraps each module that a dynamic import can reach in a function, which assigns its top-level names. V8 then
// takes none of them for a constant, and the engine runs a few per cent more slowly. So the modules that a bundle loads at its
// start in any case are unwrapped again.

import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, relative, sep } from 'node:path';
import { build, transform } from 'esbuild';

/** Its names, the function that runs it, its path, and its statements. */
const WRAPPED =
  /^(?:var ([\w$, ]+);\n)?var (init_[\w$]+) = __esm\(\{\n {2}"([^"]+)"\(\) \{\n([\s\S]*?)^ {2}\}\n\}\);$/gm;

/** As esbuild's `build`. `alsoLoads` names modules that the bundles are sure to import dynamically. */
export async function buildUnwrapped({ alsoLoads = [], minifyWhitespace, lineLimit, banner, footer, ...options }) {
  const result = await build({ ...options, write: false });
  const { inputs, outputs } = result.metafile;
  for (const { path, text } of result.outputFiles) {
    const { entryPoint } = outputs[relative('.', path).replaceAll(sep, '/')];
    const loaded = staticallyReached([entryPoint, ...alsoLoads], inputs);
    const plain = text.replace(WRAPPED, (whole, names, init, module, body) =>
      loaded.has(module) ? `${declaring(names?.split(', ') ?? [], body)}function ${init}() {}` : whole,
    );
    const { code } = minifyWhitespace ? await transform(plain, { minifyWhitespace, lineLimit }) : { code: plain };
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, [banner?.js, code, footer?.js].filter((part) => part !== undefined).join('\n'));
  }
  return result;
}

function staticallyReached(roots, inputs) {
  const reached = new Set(roots);
  for (const module of reached) {
    for (const { path, kind } of inputs[module]?.imports ?? []) if (kind === 'import-statement') reached.add(path);
  }
  return reached;
}

/** Turns the first assignment of each name into its declaration. */
function declaring(names, statements) {
  const undeclared = new Set(names);
  const text = statements.replace(/^ {4}([\w$]+) = /gm, (start, name) =>
    undeclared.delete(name) ? `var ${name} = ` : start,
  );
  return undeclared.size > 0 ? `var ${[...undeclared].join(', ')};\n${text}` : text;
}
