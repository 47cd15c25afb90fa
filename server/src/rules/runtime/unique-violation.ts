import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Violation } from '../../test-runs/evidence';
import { callersOf, measurementOf, mergeByLine } from './recurrences';
import type { RuntimeRule } from './runtime-rule';

const CAUSES = {
  'same-save':
    'The duplicate came from the same save: two of its new rows have the same value. Remove one before saving.',
  'insert-before-delete':
    'The insert ran before the delete that was meant to make room for it. Delete the old row first, or update it in place.',
  unknown: 'A row with that value was already there. If that can happen in use, upsert or handle the error.',
};

export const uniqueViolation: RuntimeRule = {
  id: 'unique-violation',
  summary: 'A query broke a unique constraint during a test run',
  severity: 'info',
  check: ({ violations }, context) =>
    mergeByLine(
      violations,
      () => uniqueViolation.severity,
      ({ constraint, columns, cause }) => [constraint, columns, cause].join(),
    ).flatMap((recurrence) => {
      const { worst: violation, total } = recurrence;
      const { site } = violation.query;
      if (!site.frames[0]) return [];
      const subject = nameOf(violation, context.graph());
      const times = total > 1 ? ` ${total} times` : '';
      return {
        ...context.lines.placeOf(site.frames[0]),
        severity: uniqueViolation.severity,
        subject,
        message: `The unique constraint on ${subject} failed${times}. ${CAUSES[violation.cause ?? 'unknown']}`,
        related: callersOf(site, context),
        measurement: { ...measurementOf(recurrence), count: total },
      };
    }),
};

/** In the entity's terms where the mappings tell them, and else in the database's. */
function nameOf({ table, columns, constraint }: Violation, graph: EntityGraph): string {
  const entity = entityOf(table ?? '', graph);
  const declared = entity?.indexes.find(({ name }) => name !== undefined && name.value === constraint);
  const names = columns.length > 0 ? columns : (declared?.fields.map(({ value }) => value) ?? []);
  const fields = names.map((name) => (entity && fieldOf(entity, name)) ?? name);
  const owner = entity?.name ?? table ?? 'a table';
  if (fields.length === 1) return `${owner}.${fields[0]}`;
  return `${owner} (${fields.join(', ') || (constraint ?? 'unnamed')})`;
}

function entityOf(table: string, { entities }: EntityGraph): Entity | undefined {
  const stored = [...entities.values()].filter(
    ({ id, kind, inheritance }) =>
      kind !== 'embeddable' && (inheritance?.strategy !== 'single-table' || inheritance.root === id),
  );
  const exact = stored.filter((entity) => entity.table?.value === table);
  const found =
    exact.length > 0
      ? exact
      : stored.filter((entity) => !entity.table?.written && isAlike(entity.name, table));
  return new Set(found.map(({ name }) => name)).size === 1 ? found[0] : undefined;
}

function fieldOf({ columns, relations }: Entity, column: string): string | undefined {
  const member =
    columns.find(({ name }) => name?.value === column) ??
    relations.find(({ joinColumns }) => joinColumns.some(({ name }) => name?.value === column)) ??
    columns.find(({ path }) => isAlike(path, column)) ??
    relations.find(({ path }) => isAlike(`${path}Id`, column));
  return member?.path;
}

/** The naming strategy is chosen in code that the checker may not have followed. */
function isAlike(a: string, b: string): boolean {
  const letters = (name: string): string => name.replace(/[._]/g, '').toLowerCase();
  return letters(a) === letters(b);
}
