import type { Span } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Member } from '../../model/member';
import { findMember } from '../../model/navigate';
import { descendantsOf } from '../../rules/support/referrers';
import type { PathMention } from '../../query-code/summary/names';

/** A property's name in a mapping or a query. Sequelize's indexes name a column instead. */
export interface MemberMention extends Omit<PathMention, 'accepts'> {
  accepts: PathMention['accepts'] | 'column-name';
  /** The paths that would make most sense here, the best first. */
  fitting?: () => string[];
}

/** An entity's name in a string target. */
export interface EntityMention {
  accepts: 'entity';
  name: string;
  span: Span;
  from: Entity;
  entity?: string;
}

export type Mention = MemberMention | EntityMention;

/** What a name stands for: an entity, or one of its members. */
export interface Named {
  entity: Entity;
  member?: Member;
}

export function namedBy(graph: EntityGraph, mention: Mention): Named | undefined {
  const entity = graph.entities.get(mention.entity ?? '');
  if (!entity || mention.accepts === 'entity') return entity && { entity };
  const path = mention.prefix + mention.name;
  // A base class stands for its subclasses too.
  for (const each of [entity, ...descendantsOf(graph, entity)]) {
    const column = mention.accepts === 'column-name' && each.columns.find(({ name }) => name?.value === path);
    const member = column || findMember(each, path);
    if (member) return { entity: each, member };
  }
  return undefined;
}

export function holds({ file, start, end }: Span, at: { file: string; offset: number }): boolean {
  return file === at.file && start <= at.offset && at.offset <= end;
}

export function keyOfSpan({ file, start }: Span): string {
  return `${start}:${file}`;
}
