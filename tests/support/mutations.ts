import fc from 'fast-check';

const STRAYS = [...'()[]{}"\'`,;.:#\\|/*-=!@$<>?0\n\0“\u00a0🙂', '...', '->', '${', '"""', '1e999', 'null', '#;'];

/** One of the texts, with a few of its tokens dropped, doubled, swapped for others, or cut off. */
export function mutationsOf(texts) {
  const edit = fc.record({ kind: fc.nat(5), at: fc.nat(), other: fc.nat(), stray: fc.constantFrom(...STRAYS) });
  const edited = fc.tuple(fc.constantFrom(...texts), fc.array(edit, { minLength: 1, maxLength: 3 }));
  return fc.noBias(edited).map(([text, edits]) => {
    const tokens = text.match(/\s*(?:[\w-]+|\S)/gu);
    for (const { kind, at, other, stray } of edits) {
      const [index, borrowed] = [at % tokens.length, tokens[other % tokens.length]];
      const own = tokens[index];
      tokens[index] = ['', own + own, borrowed, own + borrowed, own + stray, own][kind];
      if (kind === 5) tokens.length = index + 1;
    }
    return tokens.join('');
  });
}
