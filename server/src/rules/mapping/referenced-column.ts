import type { Entity } from '../../model/entity';
import type { Column, JoinColumn, Relation, Written } from '../../model/member';
import { findMember, primaryKeyOf } from '../../model/navigate';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { lacksPath } from '../support/fields';
import { keyUsesIn } from '../support/key-attributes';
import { nameOf, renameTo, suggestName } from '../support/names';
import { uniquenessOf } from '../support/uniqueness';

export const referencedColumn: MappingRule = {
  id: 'referenced-column',
  summary: 'A key refers to a column that is missing or not unique',
  severity: 'error',
  *checkSide({ entity, relation, target }, graph) {
    const { joinColumns, joinTable } = relation;
    yield* checkReferenced(
      graph,
      entity,
      relation,
      target,
      referencesOf(joinTable?.targetColumns ?? joinColumns),
    );
    if (joinTable)
      yield* checkReferenced(graph, entity, relation, entity, referencesOf(joinTable.ownerColumns));
    for (const key of relation.referencedKeys) {
      const holder = graph.entities.get(key.entity ?? '');
      if (holder) yield* checkReferenced(graph, entity, relation, holder, [{ ...key, by: 'property' }]);
    }
  },
};

type Reference = Written<string> & { by: 'property' | 'column' };

function referencesOf(columns: JoinColumn[]): Reference[] {
  return columns.flatMap(({ referenced }) => referenced ?? []);
}

function* checkReferenced(
  graph: GraphView,
  entity: Entity,
  relation: Relation,
  target: Entity,
  references: Reference[],
): Iterable<Problem> {
  if (references.length === 0) return;
  const { label, validatesTargets } = entity.setting.behaviour;
  const subject = nameOf(entity, relation);
  const related = [{ span: target.span, message: `${target.name} is declared here` }];
  const paths = references.map((reference) => pathOf(target, reference));
  for (const [at, reference] of references.entries()) {
    if (paths[at] !== undefined || !isSurelyMissing(graph, target, reference)) continue;
    const candidates = target.columns.flatMap(({ name, path }) =>
      reference.by === 'column' ? (name?.value ?? []) : path,
    );
    const meant =
      reference.by === 'property' && target.columns.find(({ name }) => name?.value === reference.value);
    const { advice, fixes } = meant
      ? renameTo(reference, meant.path)
      : suggestName(reference, candidates, `Name a unique ${reference.by} of ${target.name}.`);
    const effect = reference.by === 'column' ? 'the key cannot be created' : `${label} will refuse to start`;
    yield {
      span: reference.span,
      subject,
      related,
      fixes,
      message: `${subject} refers to the ${reference.by} ${reference.value}, which ${target.name} does not have, so ${effect}. ${advice}`,
    };
  }
  const fields = paths.filter((path) => path !== undefined);
  const isValidated = validatesTargets && references[0]?.by === 'property';
  if (
    !references[0] ||
    fields.length < references.length ||
    !(relation.constrained || isValidated) ||
    relation.opaque
  )
    return;
  if (!/^(?:repeats|partial)$/.test(uniquenessOf(target, fields))) return;
  const effect = isValidated
    ? `${label} will refuse to start`
    : `it may match several rows${entity.setting.database === 'postgres' ? ' and PostgreSQL refuses such a foreign key' : ''}`;
  const isPartOfKey = fields.every((path) => primaryKeyOf(target).some((member) => member.path === path));
  yield {
    span: references[0].span,
    subject,
    related,
    // Unless the ORM asks for the constraint itself, a migration may have added it.
    severity: isValidated ? 'error' : 'warning',
    message: `${subject} refers to ${target.name} (${fields.join(', ')}), which ${isPartOfKey ? 'is only part of its primary key' : 'is not declared unique'}, so ${effect}. ${isPartOfKey ? 'Refer to the whole key.' : 'Make it unique, or refer to the primary key.'}`,
    fixes: isPartOfKey
      ? []
      : [
          {
            title: `Add a unique constraint on ${target.name} (${fields.join(', ')}); it needs a migration`,
            safe: false,
            changes: [{ kind: 'add-index', entity: target.id, fields, unique: true }],
          },
        ],
  };
}

function pathOf(target: Entity, { value, by }: Reference): string | undefined {
  const byColumn = target.relations.find(({ joinColumns }) =>
    joinColumns.some(({ name }) => name?.value === value),
  );
  return (
    by === 'column'
      ? (target.columns.find(({ name }) => name?.value === value) ?? byColumn)
      : findMember(target, value)
  )?.path;
}

function isSurelyMissing(graph: GraphView, target: Entity, { value, by }: Reference): boolean {
  if (by === 'property')
    return (
      lacksPath(graph, target, value) &&
      !keyUsesIn(graph, target).some(({ key }) => key.name === value) &&
      !target.columns.some(({ path }) => path.endsWith(`.${value}`))
    );
  const isNamed = (member: Column | Relation): boolean =>
    !member.stored ||
    (member.kind === 'column'
      ? member.name !== undefined
      : !member.owner ||
        member.joinTable !== undefined ||
        (member.joinColumns.length > 0 && member.joinColumns.every(({ name }) => name)));
  return !target.open && !target.inheritance && [...target.columns, ...target.relations].every(isNamed);
}
