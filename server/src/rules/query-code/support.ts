import type { Span } from '../../findings/finding';
import type { Fix, MemberRef } from '../../findings/fix';
import type { Behaviour } from '../../model/behaviour';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { EntityId, Relation } from '../../model/member';
import type { QueryCode } from '../../query-code/query-code';
import type { Provenance, Query, Site, Step } from '../../query-code/summary/steps';
import type { Summary } from '../../query-code/summary/summary';
import type { Rule } from '../rule';
import { concreteEntities } from '../support/per-graph';

export type QueryCodeRule = Rule<QueryCode>;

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

export function stepsOf<Kind extends Step['kind']>(
  functions: Summary[],
  kind: Kind,
): Extract<Step, { kind: Kind }>[] {
  const found: Step[] = [];
  for (const { steps } of functions) for (const step of steps) if (step.kind === kind) found.push(step);
  return found as Extract<Step, { kind: Kind }>[];
}

/** For a query whose entity may be unknown. */
export function behaviourOf(orm: string, graph: EntityGraph): Behaviour | undefined {
  return concreteEntities(graph).find(({ setting }) => setting.orm === orm)?.setting.behaviour;
}

/** Whether the project's config has the ORM gather the loads that run at once. */
export function batchesLoads({ orm }: Query, code: QueryCode): boolean {
  return code.shows(behaviourOf(orm, code.graph)?.queries.signs.batchedLoads);
}

/** `findOne() on Berth runs`, or `Berth.ships is loaded`. */
export function describeRead(
  { does, load, method }: Query,
  id: EntityId | undefined,
  { graph }: QueryCode,
): string {
  const name = graph.entities.get(id ?? '')?.name;
  return load && does === 'load'
    ? `${name}.${load.relation} is loaded`
    : `${method}()${name ? ` on ${name}` : ''} runs`;
}

/** The whole call of the query that gave a row. */
export function queryOf({ query }: Provenance, { summaryOf }: QueryCode): Span | undefined {
  const step = summaryOf(query.in)?.steps[query.at];
  return step?.kind === 'query' ? step.call : undefined;
}

/** None where the query loads what its caller asks for, since a path that is added there would overrule that. */
export function loadFix(provenance: Provenance, code: QueryCode): Fix | undefined {
  const { entity, path, takesPaths } = provenance;
  const step = code.summaryOf(provenance.query.in)?.steps[provenance.query.at];
  if (takesPaths || step?.kind !== 'query' || step.entity !== entity) return undefined;
  return {
    title: `Load ${path} with the query`,
    safe: false,
    changes: [{ kind: 'load-relation', query: step.call, entity, path }],
  };
}
