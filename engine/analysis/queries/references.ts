// All the places of one name, in every program that loads its file; and giving it another name.

import { Variable } from '../../compiler/scope.ts';
import type { File } from '../surveyor.ts';
import type { Workspace } from '../workspace.ts';
import { type Entity, type Names, namesOf, type Occurrence } from './names.ts';

export class Refusal extends Error {}

export interface Edit {
  readonly occurrence: Occurrence;
  readonly text: string;
}

/** The entity in each program that has it. */
async function everywhere(workspace: Workspace, names: Names, entity: Entity): Promise<Map<Names, Entity>> {
  const found = new Map([[names, entity]]);
  const [origin] = names.originsOf(entity);
  const home = origin && names.analysis.fileOf(origin);
  if (home === undefined || entity.meanings.every((meaning) => meaning instanceof Variable)) return found;
  for (const analysis of await workspace.dependentsOf(home.path)) {
    const others = namesOf(analysis);
    const same = others.at(analysis.files.get(home.path) as File, origin.start);
    if (same !== undefined) found.set(others, same.entity);
  }
  return found;
}

function distinct(entities: Iterable<Entity>): Occurrence[] {
  const all = [...entities].flatMap(({ occurrences }) => occurrences);
  const places = new Map(all.map((occurrence) => [`${occurrence.file.path} ${occurrence.span.start}`, occurrence]));
  return [...places.values()].sort((a, b) => a.file.path.localeCompare(b.file.path) || a.span.start - b.span.start);
}

export async function referencesOf(workspace: Workspace, names: Names, entity: Entity): Promise<Occurrence[]> {
  return distinct((await everywhere(workspace, names, entity)).values());
}

/** Throws `Refusal` for a name that is not the program's to change. */
export function checkRenaming(names: Names, { entity, span }: Occurrence): void {
  const kind = names.kindOf(entity);
  const refuse = (why: string): never => {
    throw new Refusal(`${span.text} cannot be renamed: ${why}`);
  };
  if (kind === 'builtin' || kind === 'syntax') refuse('it is built in');
  if (kind === 'unknown') refuse('it has no definition');
  const isField =
    entity.definitions.length > 0 &&
    kind === 'parameter' &&
    entity.occurrences.some(({ role, isQuoted }) => role === 'definition' && isQuoted);
  if (kind === 'symbol' || isField)
    refuse('it is a member or a symbol, and only a run can tell which others are the same');
  if (entity.definitions.some((each) => !entity.occurrences.some((occurrence) => occurrence.span === each))) {
    refuse('its definition does not spell it out');
  }
}

/** The edits are tried out first: throws `Refusal` unless every name then means what it did. */
export async function rename(workspace: Workspace, names: Names, at: Occurrence, name: string): Promise<Edit[]> {
  checkRenaming(names, at);
  const found = await everywhere(workspace, names, at.entity);
  const old = at.span.text;
  const all = distinct(found.values());
  // A name that an import or an export gives it stays; one that an import has put a prefix on follows.
  const aliases = new Set(
    all.filter(({ role }) => role !== 'use' && role !== 'write' && role !== 'guess').map(({ span }) => span.text),
  );
  const edits = all
    .filter(({ span: { text } }) => text === old || (text.endsWith(old) && !aliases.has(text)))
    .map((occurrence) => ({ occurrence, text: occurrence.span.text.slice(0, -old.length) + name }));
  const unsaved = new Map(workspace.settings.unsaved);
  for (const { file } of new Map(edits.map(({ occurrence }) => [occurrence.file.path, occurrence])).values()) {
    unsaved.set(file.path, edited(file, edits));
  }
  for (const before of found.keys()) {
    const { analysis } = before;
    const broken = [...analysis.files.values()].find(({ errors }) => errors.length > 0);
    if (broken) throw new Refusal(`${old} cannot be renamed while there is a syntax error at ${broken.errors[0].span}`);
    const after = analysis.again({ ...workspace.settings, unsaved });
    if (after.findings.length <= analysis.findings.length && shapeOf(namesOf(after)) === shapeOf(before)) continue;
    const known = new Set(analysis.findings.map(({ message }) => message));
    const cause = after.findings.find(({ message }) => !known.has(message));
    const why = cause ? `it would cause "${cause.message}"` : 'that would change what some name means';
    throw new Refusal(`${old} cannot be renamed to ${name}: ${why}`);
  }
  return edits;
}

function edited({ path, original }: File, edits: readonly Edit[]): string {
  let text = '';
  let done = 0;
  for (const { occurrence, text: name } of edits) {
    if (occurrence.file.path !== path) continue;
    text += original.text.slice(done, occurrence.span.start) + name;
    done = occurrence.span.end;
  }
  return text + original.text.slice(done);
}

/** Which of the program's words mean the same, whatever they are. */
function shapeOf(names: Names): string {
  const numbers = new Map<Entity, number>();
  const words = [...names.analysis.files.values()].flatMap((file) => names.in(file));
  for (const { entity } of words) if (!numbers.has(entity)) numbers.set(entity, numbers.size);
  return words.map(({ entity, span }) => `${span.line}:${numbers.get(entity)}`).join();
}
