// `origin`: where the value of an expression in the selected frame came from.

import { operandIndex } from '../../compiler/code.ts';
import type { Part } from '../../values/parts.ts';
import type { RowSource } from '../questions/page.ts';
import { variablesShown } from '../questions/shown.ts';
import type { Run } from '../run.ts';
import { signalOf } from '../views/signals.ts';
import { anchorAtPresent, markSelected } from '../watching/frames.ts';
import { anchorOf, type Location, locate, unknownName, variableName } from '../watching/places.ts';
import { mapAnchor } from '../watching/sightings.ts';
import type { Step } from './quarry.ts';
import { Story } from './story.ts';
import { Trail } from './trail.ts';

export function origin(run: Run, text: string): RowSource {
  const { machine, activation } = run;
  const name = variableName(run, text);
  const location = locate(run, text, activation);
  const held = location.value;
  if (held === undefined)
    throw name === undefined || location.local ? new Error(`${text} has no value here`) : unknownName(run, name);
  const value = signalOf(machine, held)?.value ?? held;
  const partAt = ({ value, part, local }: Location): Part | undefined => {
    const signal = signalOf(machine, value);
    if (signal?.value !== undefined) return { holder: signal, key: 'value' };
    if (part !== undefined || local === undefined) return part;
    const { frame, named } = local;
    if (named.boxed) return { holder: frame.read(named.operand) as object, key: 'value' };
    return named.operand >= 0 ? undefined : { holder: frame.closure, key: operandIndex(named.operand) };
  };
  return {
    noun: ['step', 'steps'],
    isListed: true,
    async search(page) {
      const story = new Story(run, page);
      const trail = new Trail(run, story, value);
      const { local } = location;
      const part = partAt(location);
      let first: Step;
      if (part !== undefined) first = trail.part(part, mapAnchor(anchorOf(run, text), partAt), []);
      else if (local !== undefined) {
        const [frame, present] = [markSelected(run, local.frame), anchorAtPresent(run)];
        first = () => trail.slot(frame, local.named.operand, local.named.name, present, []);
      } else {
        const operands = variablesShown(run, text, activation).map((each) => each.text);
        const from = operands.length === 0 ? '' : `, from ${operands.join(', ')}`;
        return story.close(`${story.show(undefined, value)}, computed by ${text}${from}`);
      }
      await trail.follow(first);
    },
  };
}
