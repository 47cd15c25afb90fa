import type { Severity } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Relation } from '../../model/member';
import { isToMany, labelOf, otherSideOf, primaryKeyOf } from '../../model/navigate';
import type { RelationUse } from '../../query-code/summary/steps';
import { loadFix, relationAt, subjectOf, type QueryCodeRule } from './support';
import { harmfulUses, placesOf } from './unloaded-uses';

interface Outcome {
  effect: string;
  severity: Severity;
}

export const collectionNotLoaded: QueryCodeRule = {
  id: 'collection-not-loaded',
  summary: 'A relation is read or overwritten, and the query did not load it',
  severity: 'error',
  *check(code) {
    for (const { use, summary } of harmfulUses(code)) {
      const { provenance, saved } = use;
      const found = relationAt(code.graph, use.member);
      const outcome =
        found && (saved ? afterOverwrite : afterRead)(use, found.entity, found.relation, code.graph);
      // A document holds the keys of its collections.
      if (!found || !outcome || isDocument(found.entity)) continue;
      const label = labelOf(found.entity, found.relation);
      const { site, related, otherEnds, isFar, callee } = placesOf(use, summary, code);
      const wrapper = summary.steps[provenance.from];
      const { loadOption } = found.entity.setting.behaviour.queries;
      const query = wrapper?.kind === 'call' ? `The query in ${wrapper.name}()` : 'The query';
      const where =
        wrapper?.kind === 'call' && provenance.takesPaths
          ? `the ${loadOption} that ${wrapper.name}() is given`
          : `its ${loadOption}`;
      const fix = use.use === 'replaced' ? undefined : loadFix(provenance, code);
      yield {
        span: site.span,
        subject: subjectOf(site, label),
        // Which function a call runs is told from declared types, so it is not beyond doubt.
        severity: isFar ? 'warning' : outcome.severity,
        message: `${query} does not load ${label}, so ${callee ? `in ${callee}() ${outcome.effect.replace(' here and this', ' and that')}` : outcome.effect}. Add ${provenance.path} to ${where}${use.use === 'replaced' ? ' and add to the list, unless the others are meant to go' : ''}.`,
        related: saved ? [...related, { span: saved, message: 'It is saved here' }] : related,
        otherEnds,
        fixes: fix ? [fix] : [],
      };
    }
  },
};

const EFFECTS: Partial<Record<RelationUse['use'], string>> = {
  returned: 'this always returns undefined',
  optional: 'what is read from it by ?. is always undefined',
  demanded: 'the check for it always throws',
  taken: 'it is always undefined, as naming it in the selection does not load it',
  passed: 'undefined is passed for a parameter that needs it',
};

function afterRead({ use }: RelationUse, { setting }: Entity, relation: Relation): Outcome {
  if (setting.behaviour.queries.identityMap) {
    const effect = isToMany(relation) ? 'its items cannot be read' : 'only its key can be read';
    return {
      effect: `${effect} unless other code has loaded it in the same unit of work`,
      severity: 'warning',
    };
  }
  const effect = EFFECTS[use];
  return effect
    ? { effect, severity: 'warning' }
    : { effect: 'it is undefined here and this throws', severity: 'error' };
}

function afterOverwrite(
  { use }: RelationUse,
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
