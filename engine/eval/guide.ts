// What Eval's `include` and `eval_scheme` would bring in, for a program that is not run. Its libraries are Scheme's.

import { Literal } from '../compiler/form.ts';
import type { Guide, LoadingCall, Survey } from '../machine/survey.ts';
import { sourceAt } from '../scheme/modules/files.ts';
import type { Source } from '../source/source.ts';
import { SourceError } from '../source/source-error.ts';
import { Str } from '../values/str.ts';
import { MEMBERS } from './members.ts';
import { includedLanguage, includedPath } from './primitives/loading.ts';

const CHANNEL_NAME = /channel`?\s*\((?:[^()"',]+,)?\s*["']([^\s"()]+)/g;

export function guide(survey: Survey): Guide {
  const { machine } = survey;
  const { environment } = machine.state;
  const channels = new Map<Source, Set<string>>();

  /** A pool's channel is a global in its workers. */
  function namesChannel(name: string, source: Source): boolean {
    const names = channels.get(source) ?? new Set(Array.from(source.text.matchAll(CHANNEL_NAME), (match) => match[1]));
    channels.set(source, names);
    return names.has(name);
  }

  function include({ args: [name], span, isTried }: LoadingCall): void {
    const path = name instanceof Str ? includedPath(machine, span.source, name.text) : undefined;
    if (path !== undefined) {
      const read = () => machine.parse(sourceAt(machine, path, new Literal(false, span), includedLanguage(path)));
      survey.enterFile(path, environment, read);
      return;
    }
    survey.leaveOpen(environment);
    // A file that the program names elsewhere too may be one that it writes.
    if (name instanceof Str && !isTried && span.source.text.split(`"${name.text}"`).length <= 2) {
      throw new SourceError(`cannot open file "${name.text}"`, span);
    }
  }

  function evalScheme({ args: [text] }: LoadingCall): void {
    if (!(text instanceof Str) || /define|load|include|import/.test(text.text)) survey.leaveOpen(environment);
  }

  return {
    loaders: { 'eval-include': include, 'eval-scheme': evalScheme },
    catchers: ['from_try'],
    provides: namesChannel,
    members: [...new Set(Object.values(MEMBERS).flat())],
  };
}
