import type { Severity } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Relation, Written } from '../../model/member';
import { findMember, isToMany, otherSideOf } from '../../model/navigate';
import type { Problem } from '../rule';
import type { RuleInfo } from '../rule-info';
import { lacksPath, pathsOf } from './fields';
import type { GraphView } from './graph-view';
import { declaredHere, nameOf, suggestName } from './names';
import { sidesWhere, type Side } from './sides';
import { uniquenessOf } from './uniqueness';

export const INDEX_BY: RuleInfo = {
  id: 'index-by-not-unique',
  summary: 'Entities are keyed by a field that can repeat',
  severity: 'error',
};

/** Some rows, keyed by one of their fields. */
export interface Keying {
  /** The rows in the user's words, such as `Marina.berths`. */
  rows: string;
  entity: Entity;
  field: Written<string>;
  /** Fields on which all the rows agree. */
  fixed: string[];
  severity: Severity;
  /** Which of two rows with one key is kept, where that is known. */
  keeps?: 'first' | 'last';
  /** Where the rows are a relation's items. */
  collection?: { owner: Entity; relation: Relation };
}

/** The fields on which the items of a collection agree: their key to its owner. */
export function fixedByOwner(graph: GraphView, owner: Entity, collection: Relation): string[] | undefined {
  if (collection.filtered) return undefined;
  if (collection.kind === 'many-to-many') return [];
  const field = collection.keyAttributes[0]?.name ?? otherSideOf(graph, owner, collection)?.path;
  return field === undefined ? undefined : [field];
}

const keyedSides = sidesWhere(({ indexBy }) => indexBy !== undefined);

/** The keyings that mappings declare. */
export function declaredKeyings(graph: EntityGraph): Keying[] {
  return keyedSides(graph).flatMap((side) => declaredKeying(graph, side) ?? []);
}

export function declaredKeying(
  graph: GraphView,
  { entity: owner, relation, target }: Side,
): Keying | undefined {
  const fixed = relation.indexBy && isToMany(relation) ? fixedByOwner(graph, owner, relation) : undefined;
  if (!relation.indexBy || !fixed) return undefined;
  const rows = nameOf(owner, relation);
  return {
    rows,
    entity: target,
    field: relation.indexBy,
    fixed,
    severity: 'error',
    collection: { owner, relation },
  };
}

export function checkKeying(
  graph: GraphView,
  { rows, entity, field, fixed, severity, keeps }: Keying,
): Problem | undefined {
  const { span, value } = field;
  const uniqueness = uniquenessOf(entity, [value], fixed);
  if (uniqueness === 'unique') return undefined;
  const subject = `${rows} by ${value}`;
  const member = findMember(entity, value);
  if (!member) {
    if (!lacksPath(graph, entity, value) || entity.unmapped.some((each) => each.value === value))
      return undefined;
    const { advice, fixes } = suggestName(field, pathsOf(entity), 'Name one of its unique fields.');
    return {
      span,
      subject,
      severity,
      fixes,
      message: `${rows} is keyed by ${value}, which ${entity.name} does not have, so every item gets the key "undefined". ${advice}`,
    };
  }
  if (uniqueness === 'unknown') return undefined;
  const start = `${rows} is keyed by ${entity.name}.${value}`;
  const loss = keeps
    ? `only the ${keeps} of two items with one key is kept`
    : 'one of two items with one key is lost';
  const related = [declaredHere(entity, member)];
  if (uniqueness !== 'repeats') {
    const gap =
      uniqueness === 'nullable'
        ? 'may be null in several rows'
        : "is unique only under its index's condition";
    return {
      span,
      subject,
      related,
      severity: 'warning',
      message: `${start}, which ${gap}, so ${loss}. Leave those rows out, or key by the primary key.`,
    };
  }
  const fields = [...fixed.filter((each) => each !== value), value];
  return {
    span,
    subject,
    related,
    severity,
    message: `${start}, which can repeat, so ${loss}. Add a unique constraint on (${fields.join(', ')}), which needs a migration, or key by the primary key.`,
    fixes: [
      {
        title: `Add a unique constraint on ${entity.name} (${fields.join(', ')}); it needs a migration`,
        safe: false,
        changes: [{ kind: 'add-index', entity: entity.id, fields, unique: true }],
      },
    ],
  };
}
