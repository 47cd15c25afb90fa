import type { Fix, MemberRef } from '../../findings/fix';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Relation } from '../../model/member';
import type { LoopSite, Provenance, Site, Usage } from '../../query-code/usage';
import type { Problem, Rule } from '../rule';

export type UsageRule = Rule<Usage>;

/** `Harbour.moor: Berth.findOne`. */
export function subjectOf({ within }: Site, what: string): string {
  return within ? `${within}: ${what}` : what;
}

/** A pattern for a name as a whole word. `\b` knows only ASCII, so it is left off an end that is anything else. */
export function wordPattern(name: string): string {
  return name.replace(/\W/g, '.').replace(/^(?=\w)|(?<=\w)$/g, '\\b');
}

export function relationAt(
  graph: EntityGraph,
  member: MemberRef,
): { entity: Entity; relation: Relation } | undefined {
  const entity = graph.entities.get(member.entity);
  const relation = entity?.relations.find(({ path }) => path === member.path);
  return entity && relation && { entity, relation };
}

export function loadFix({ query, entity, path }: Provenance): Fix {
  return {
    title: `Load ${path} with the query`,
    safe: false,
    changes: [{ kind: 'load-relation', query, entity, path }],
  };
}

export function relatedToLoop({ span, items, source }: LoopSite): NonNullable<Problem['related']> {
  const loop = { span, message: items === undefined ? 'The recursion is here' : 'The loop is here' };
  return source ? [loop, { span: source, message: 'The items are loaded here' }] : [loop];
}
