import type { Entity, Index } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Written } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { lacksPath, pathsOf } from '../support/fields';
import { keyUsesIn } from '../support/key-attributes';
import { nameOf, suggestName } from '../support/names';
import { concreteEntities } from '../support/per-graph';
import { sidesOf } from '../support/sides';

export const unknownField: MappingRule = {
  id: 'unknown-field',
  summary: 'A path in a mapping or a query names no property',
  severity: 'error',
  *check(graph) {
    for (const entity of concreteEntities(graph)) {
      for (const index of entity.indexes) {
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
      for (const field of entity.namedFields) {
        yield* checkField(
          graph,
          entity,
          field,
          `${field.usage === 'order' ? 'The default order' : 'A filter'} of ${entity.name}`,
          'queries that use it will throw',
        );
      }
    }
    for (const { entity, relation, target } of sidesOf(graph)) {
      for (const field of relation.orderBy)
        yield* checkField(
          graph,
          target,
          field,
          `The order of ${nameOf(entity, relation)}`,
          'loading it will throw',
        );
    }
  },
};

function isColumnName(graph: EntityGraph, entity: Entity, { fieldsBy }: Index, field: string): boolean {
  if (entity.columns.some(({ path }) => path === field)) return true;
  // MikroORM also knows an embedded property by its flattened name.
  if (fieldsBy === 'property')
    return entity.columns.some(
      ({ path, name }) =>
        path.includes('.') && (path.replaceAll('.', '_') === field || name?.value === field),
    );
  const same = (name: string | undefined): boolean =>
    name?.replaceAll('_', '').toLowerCase() === field.replaceAll('_', '').toLowerCase();
  return (
    entity.columns.some(({ name, path }) => (name ? name.value === field : same(path))) ||
    keyUsesIn(graph, entity).some(({ key }) => same(key.name))
  );
}

function* checkField(
  graph: EntityGraph,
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
