// The value that `origin` is after, and the ways in which its trail can end.

import type { Value } from '../../values/value.ts';
import type { Execution } from '../motion/execution.ts';
import { isData } from '../watching/paths.ts';
import type { Pass, Seen } from './events.ts';
import { sourceText } from './names.ts';
import type { Story } from './story.ts';

/** It gives the next one, until the last row has been told. */
export type Step = () => Promise<Step | undefined>;
export type Next = Promise<Step | undefined>;

export class Quarry {
  /** The value as it was last seen. */
  shown: string;
  /** What has happened to it in the library, to be told at the user's call. */
  deed: 'stored' | 'sent' | 'raised' | 'chosen' | 'handed on' | undefined = undefined;
  /** It has no parts, so it must look the same wherever it is met. */
  readonly isFixed: boolean;

  constructor(
    private readonly execution: Execution,
    readonly story: Story,
    value: Value,
  ) {
    this.shown = story.show(undefined, value);
    this.isFixed = !isData(value);
  }

  see({ code, read }: Seen, operand: number): string {
    return this.story.show(code, read(operand));
  }

  async end(pass: Pass, verb: string): Next {
    await this.story.tellCall(pass, this.shown, verb);
    return undefined;
  }

  async literal(pass: Pass): Next {
    await this.story.tell(pass, ({ instruction }) => {
      const text = sourceText(instruction.span);
      return `${this.shown}, written in the source${text === this.shown ? '' : `: ${text}`}`;
    });
    return undefined;
  }

  async lost(): Next {
    const { firstTick } = this.execution.history;
    const cause = firstTick > 1 ? 'it is older than history, or' : 'it';
    return this.close(`which cannot be followed further: ${cause} came from the machine itself or from the REPL`);
  }

  close(why: string): undefined {
    this.story.close(`${this.shown}, ${why}`);
  }
}
