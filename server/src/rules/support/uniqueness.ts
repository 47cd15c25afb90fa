import type { Entity, Index } from '../../model/entity';
import type { Member } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import { perEntity } from './per-graph';

/** `nullable` repeats only null; `partial` holds only under an index's condition. */
export type Uniqueness = 'unique' | 'nullable' | 'partial' | 'repeats' | 'unknown';

/** The columns behind a field, so that a relation, its key property and its column's name all compare equal. */
export function columnsOf(entity: Entity, field: string): string[] {
  const member = findMember(entity, field) ?? entity.columns.find(({ name }) => name?.value === field);
  if (member?.kind === 'column' && member.name) return [member.name.value];
  if (member?.kind === 'embed')
    return entity.columns
      .filter(({ path }) => path.startsWith(`${field}.`))
      .flatMap(({ path }) => columnsOf(entity, path));
  const base = member && member.kind !== 'column' ? field : /^(.+?)(?:Id|\.id)$/.exec(field)?.[1];
  const relation = entity.relations.find(({ path }) => path === base);
  if (!relation) return [field];
  const names = relation.joinColumns.flatMap(({ name }) => name?.value ?? []);
  return names.length > 0
    ? names
    : [entity.columns.find(({ path }) => path === `${base}Id`)?.name?.value ?? `${base}Id`];
}

const answersOf = perEntity(() => new Map<string, Uniqueness>());

/** Whether `fields` tell apart the rows that agree on `fixed`. */
export function uniquenessOf(entity: Entity, fields: string[], fixed: string[] = []): Uniqueness {
  const [answers, question] = [answersOf(entity), `${fields.join()} ${fixed.join()}`];
  const answer = answers.get(question) ?? judge(entity, fields, fixed);
  answers.set(question, answer);
  return answer;
}

function judge(entity: Entity, fields: string[], fixed: string[]): Uniqueness {
  const members = fields.map((field) => findMember(entity, field));
  if (members.some((member) => !member || member.opaque || !member.stored)) return 'unknown';
  const known = new Set([...fields, ...fixed].flatMap((field) => columnsOf(entity, field)));
  const covers = (key: string[]): boolean =>
    key.length > 0 && key.every((field) => columnsOf(entity, field).every((column) => known.has(column)));
  if (covers(primaryKeyOf(entity).map(({ path }) => path))) return 'unique';

  const coversIndex = (index: Index): boolean =>
    index.unique && covers(index.fields.map(({ value }) => value));
  const ownsOneToOne = entity.relations.some(
    ({ kind, owner, path }) => kind === 'one-to-one' && owner && covers([path]),
  );
  if (ownsOneToOne || entity.indexes.some((index) => !index.opaque && !index.where && coversIndex(index))) {
    return members.some(isNullable) ? 'nullable' : 'unique';
  }
  const isHidden = entity.indexes.some(({ opaque, unique, managed }) => opaque && (unique || !managed));
  if (isHidden || !entity.allNamesKnown || entity.kind !== 'table' || !entity.managed) return 'unknown';
  return entity.indexes.some(coversIndex) ? 'partial' : 'repeats';
}

function isNullable(member: Member | undefined): boolean {
  return member?.kind !== 'embed' && member?.nullable === true;
}
