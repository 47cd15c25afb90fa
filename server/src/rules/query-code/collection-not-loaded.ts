import type { Severity } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Relation } from '../../model/member';
import { isToMany, labelOf, otherSideOf, primaryKeyOf } from '../../model/navigate';
import type { UnloadedUse } from '../../query-code/usage';
import { loadFix, relationAt, subjectOf, type UsageRule } from './support';

interface Outcome {
  effect: string;
  severity: Severity;
}

export const collectionNotLoaded: UsageRule = {
  id: 'collection-not-loaded',
  summary: 'A relation is read or overwritten, and the query did not load it',
  severity: 'error',
  *check({ graph, files }) {
    for (const use of files.flatMap(({ unloadedUses }) => unloadedUses)) {
      const { span, provenance, saved } = use;
      const found = relationAt(graph, use.member);
      const outcome = found && (saved ? afterOverwrite : afterRead)(use, found.entity, found.relation, graph);
      // A document holds the keys of its collections.
      if (!found || !outcome || isDocument(found.entity)) continue;
      const label = labelOf(found.entity, found.relation);
      yield {
        span,
        subject: subjectOf(use, label),
        severity: outcome.severity,
        message: `The query does not load ${label}, so ${outcome.effect}. Add ${provenance.path} to its ${found.entity.setting.behaviour.queries.loadOption}${use.use === 'replaced' ? ' and add to the list, unless the others are meant to go' : ''}.`,
        related: [
          { span: provenance.query, message: 'The query is here' },
          ...(saved ? [{ span: saved, message: 'It is saved here' }] : []),
        ],
        fixes: use.use === 'replaced' ? [] : [loadFix(provenance)],
      };
    }
  },
};

function afterRead({ use }: UnloadedUse, { setting }: Entity, relation: Relation): Outcome {
  if (setting.behaviour.queries.identityMap) {
    const effect = isToMany(relation) ? 'its items cannot be read' : 'only its key can be read';
    return {
      effect: `${effect} unless other code has loaded it in the same unit of work`,
      severity: 'warning',
    };
  }
  return use === 'returned'
    ? { effect: 'this always returns undefined', severity: 'warning' }
    : { effect: 'it is undefined here and this throws', severity: 'error' };
}

function afterOverwrite(
  { use }: UnloadedUse,
  entity: Entity,
  relation: Relation,
  graph: EntityGraph,
): Outcome | undefined {
  const { savesRelations, deletesOrphans } = entity.setting.behaviour.queries;
  // To set a many-to-many to a list is the usual way to replace its links.
  const isUsual = use === 'replaced' && relation.kind === 'many-to-many';
  if (savesRelations === 'none' || isUsual || relation.options.persistence?.value === false) return undefined;
  const other = otherSideOf(graph, entity, relation);
  const action = other?.options.orphanedRowAction?.value;
  if (action === 'disable') return undefined;
  const isRequired = relation.kind === 'one-to-many' && other?.nullable === false;
  const isDeleted =
    (relation.kind === 'one-to-many' && /delete/.test(String(action))) || (isRequired && deletesOrphans);
  const fate = isDeleted
    ? 'deletes the rows that it has'
    : isRequired
      ? 'fails or deletes the rows that it has'
      : 'unlinks the rows that it has';
  return { effect: `saving this list ${fate}`, severity: use === 'extended' ? 'error' : 'warning' };
}

/** Where a package has several drivers, the name of the key tells. */
function isDocument(entity: Entity): boolean {
  const { database } = entity.setting;
  return database ? database === 'mongodb' : primaryKeyOf(entity)[0]?.path === '_id';
}
