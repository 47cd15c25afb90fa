import type { Entity, Index } from '../../model/entity';
import type { Written } from '../../model/member';
import { findMember } from '../../model/navigate';
import type { MappingRule, Problem } from '../rule';
import type { GraphView } from '../support/graph-view';
import { lacksPath, pathsOf } from '../support/fields';
import { keyUsesIn } from '../support/key-attributes';
import { looseName, nameOf, suggestName } from '../support/names';

export const unknownField: MappingRule = {
  id: 'unknown-field',
  summary: 'A path in a mapping or a query names no property',
  severity: 'error',
  *checkEntity(entity, graph) {
    for (const index of entity.indexes) {
      if (index.fields.every(({ value }) => findMember(entity, value))) continue;
      const effect =
        index.fieldsBy === 'column'
          ? 'the index cannot be created'
          : `${entity.setting.behaviour.label} will refuse to start`;
      const missing = index.managed
        ? index.fields.filter(({ value }) => !isColumnName(graph, entity, index, value))
        : [];
      for (const field of missing)
        yield* checkField(graph, entity, field, `An index of ${entity.name}`, effect);
    }
    for (const field of entity.namedFields.filter(({ value }) => !mayBeColumn(entity, value))) {
      yield* checkField(
        graph,
        entity,
        field,
        `${field.usage === 'order' ? 'The default order' : 'A filter'} of ${entity.name}`,
        'queries that use it will throw',
      );
    }
  },
  *checkSide({ entity, relation, target }, graph) {
    if (relation.orderBy.length === 0) return;
    for (const field of relation.orderBy.filter(({ value }) => !mayBeColumn(target, value)))
      yield* checkField(
        graph,
        target,
        field,
        `The order of ${nameOf(entity, relation)}`,
        'loading it will throw',
      );
  },
};

/** An order or a condition that names no property reaches the database as it stands. */
function mayBeColumn({ columns, relations }: Entity, field: string): boolean {
  return (
    columns.some(({ name, path }) => (name ? name.value === field : looseName(path) === looseName(field))) ||
    relations.some(({ joinColumns, path }) =>
      joinColumns.some(({ name }) =>
        name ? name.value === field : looseName(field).startsWith(looseName(path)),
      ),
    )
  );
}

function isColumnName(graph: GraphView, entity: Entity, { fieldsBy }: Index, field: string): boolean {
  if (fieldsBy === 'property')
    return entity.columns.some(({ path, name }) => path.includes('.') && name?.value === field);
  return (
    mayBeColumn(entity, field) ||
    keyUsesIn(graph, entity).some(({ key }) => looseName(key.name ?? '') === looseName(field))
  );
}

function* checkField(
  graph: GraphView,
  entity: Entity,
  field: Written<string>,
  where: string,
  effect: string,
): Iterable<Problem> {
  if (!lacksPath(graph, entity, field.value)) return;
  const { advice, fixes } = suggestName(field, pathsOf(entity), 'Name one of its mapped properties.');
  yield {
    span: field.span,
    subject: `${entity.name}.${field.value}`,
    fixes,
    message: `${where} names ${field.value}, which ${entity.name} does not map, so ${effect}. ${advice}`,
  };
}
