// What is known of the program's files without running them, loaded or not.

import type { Completions } from './evaluation.ts';
import type { Place } from './place.ts';
import type { Definition } from './sources.ts';

/** What `evaltui check` reports. */
export interface Finding {
  readonly place: Place;
  readonly message: string;
}

export interface ProjectRequests {
  /** The files that the program loads or will load, the main one first, and then the other programs in its folder. */
  projectFiles(): Promise<string[]>;
  findings(): Promise<Finding[]>;
  /** The top-level definitions of the files that it loads or will load, and the functions and methods inside them. */
  outline(): Promise<Definition[]>;
  /** Where the name at a place is defined. A member may have several definitions. */
  definitionsAt(place: Place): Promise<Place[]>;
  /** Like `complete`, for an expression that is to be evaluated at a place. */
  completeAt(place: Place, textBeforeCursor: string): Promise<Completions>;
}
