// At any stop, every name evaluates to what the program itself would get. The witness is the same program, run without
// a debugger, with a statement put in there that prints each word of its text.

import test from 'ava';
import { loadLanguages, parseProgram } from '../../../engine/languages/program.ts';
import { Source } from '../../../engine/source/source.ts';
import { run } from '../../support/run.ts';
import { chosenPrograms, open, walk } from './support.ts';

const SHOW = {
  eval: (name) =>
    `try print(["@@", "${name}", ${name}, "@@"]) catch(law_error) print(["@@", "${name}", "none", "@@"]);`,
  scheme: (name) => `(write (list "@@" "${name}" (guard (law-error (#t "none")) ${name}) "@@"))`,
  hemlock: (name) =>
    `try { print(\`"@@" "${name}" \${typeof(${name})} \${${name}} "@@"\`); } catch (law_error) { print(\`"@@" "${name}" "none" "@@"\`); }`,
};
const WORDS = { eval: /\b[a-zA-Z]\w*\b/g, scheme: /(?<=[\s(])[a-z][\w?!*>-]*(?=[\s)])/g, hemlock: /\b[a-zA-Z]\w*\b/g };
/** What the debugger says in place of a value that it does not have. */
const HONEST = /is syntax|compiled to a jump/;

async function namesIn({ text, language }) {
  const [grammar] = await loadLanguages(language);
  const code = text.replace(/"(?:[^"\\]|\\.)*"/g, '').replace(language === 'scheme' ? /;.*/g : /\/\/.*/g, '');
  return [...new Set(code.match(WORDS[language]))].filter((name) => {
    try {
      return (
        !grammar.notation.lexicon.keywords.split(/\s+/).includes(name) &&
        parseProgram(grammar, new Source('', SHOW[language](name), language))
      );
    } catch {
      return false;
    }
  });
}

/** Undefined where a statement cannot be put before this one without changing what is in scope. */
function withProbe({ text, language }, place, probe) {
  const source = new Source('', text, language);
  const offset = (line, column) =>
    source.lineStart(line) + [...source.lineText(line)].slice(0, column - 1).join('').length;
  const [start, end] = [offset(place.line, place.column), offset(place.endLine, place.endColumn)];
  const [before, statement, after] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  if (/^\(?(define|record|import|macro|else\b)/.test(statement) || place.usedAt) return undefined;
  if (language === 'scheme')
    return statement.startsWith('(') ? `${before}(begin ${probe} ${statement})${after}` : undefined;
  const code = before.replace(/\/\/.*/g, '');
  return /[;{]\s*$/.test(code) && !/for \([^)]*$|\b(run|fresh|rule|conde|mdo)\b/.test(code)
    ? `${before}${probe} ${statement}${after}`
    : undefined;
}

const shown = (output, name) => new RegExp(`"@@" "${name.replace(/[?*]/g, '\\$&')}" (.*?) "@@"`, 's').exec(output)?.[1];

/** In these the witness's own words may mean something else. */
const REBINDS = /environment|shadow|cond-expand|command-line|ellipsis/;

for (const program of chosenPrograms(6, 100).filter(({ title, text }) => !REBINDS.test(title + text))) {
  test.serial(`the names of ${program.title} mean what they do to the program`, async (t) => {
    const { language } = program;
    const session = await open(t, program);
    const stops = await walk(session, 'step', 80);
    const isFirst = ({ place }, index) =>
      stops.findIndex((stop) => String(Object.values(stop.place)) === String(Object.values(place))) === index;
    const usable = stops.filter((stop, index) => isFirst(stop, index) && withProbe(program, stop.place, ''));
    const inner = usable.filter(({ place }) => place.column > 1);
    const names = await namesIn(program);
    t.not(stops.length, 0);
    for (const stop of program.pick(inner.length > 0 ? inner : usable, 3)) {
      await session.goTo('start');
      await walk(session, 'step', stops.indexOf(stop));
      const seen = new Map();
      for (const name of names) {
        const { output, text } = await session.evaluate(SHOW[language](name), { look: true });
        if (!HONEST.test(text))
          seen.set(name, shown(output, name) ?? (text.endsWith('no value yet') ? '"none"' : text));
      }
      const probe = [...seen.keys()].map(SHOW[language]).join(' ');
      const { stdout, stderr } = await run(withProbe(program, stop.place, probe), { language });
      const expected = new Map([...seen.keys()].map((name) => [name, shown(stdout, name)]));
      t.deepEqual(seen, expected, `at ${stop.place.line}:${stop.place.column} ${stderr}`);
    }
  });
}
