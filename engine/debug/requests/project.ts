import type { Context } from '../context.ts';
import type { Completions, Place, ProjectRequests } from '../protocol/index.ts';
import { completeInText } from '../views/completion.ts';
import { projectOf } from '../views/project.ts';

export function projectRequests(context: Context): ProjectRequests {
  return {
    projectFiles: async () => projectOf(context.run).files(),

    findings: async () => projectOf(context.run).findings(),

    outline: async () => projectOf(context.run).outline(),

    async definitionsAt(place: Place): Promise<Place[]> {
      const project = projectOf(context.run);
      const { names, file, offset } = await project.cursorAt(place);
      const entity = names.at(file, offset)?.entity;
      const origins = entity === undefined ? [] : names.originsOf(entity);
      return origins.filter(({ source }) => !source.isLibrary).map((span) => project.placeOf(span));
    },

    async completeAt(place: Place, textBeforeCursor: string): Promise<Completions> {
      const { names, file, offset } = await projectOf(context.run).cursorAt(place);
      return completeInText(names, file, offset, textBeforeCursor);
    },
  };
}
