import type { Span } from '../../findings/finding';
import type { Entity } from '../../model/entity';
import type { DatabaseName } from '../../model/member';
import type { MappingRule } from '../rule';
import { nameOf } from '../support/names';

interface Limit {
  label: string;
  size: number;
  unit: string;
  sizeOf: (name: string) => number;
  /** Cuts a longer name short, where others refuse it. */
  truncates: boolean;
}

const LIMITS: Partial<Record<string, Limit>> = {
  postgres: {
    label: 'PostgreSQL',
    size: 63,
    unit: 'bytes',
    sizeOf: (name) => Buffer.byteLength(name),
    truncates: true,
  },
  mysql: {
    label: 'MySQL',
    size: 64,
    unit: 'characters',
    sizeOf: (name) => [...name].length,
    truncates: false,
  },
};

/** No name of fewer UTF-16 units can pass a limit. */
const SURELY_SHORT = 22;

interface Identifier {
  name: string;
  span: Span;
  of: string;
  /** A value is read from a row by this name. */
  isReadBy: boolean;
}

export const identifierTooLong: MappingRule = {
  id: 'identifier-too-long',
  summary: "A name is longer than the database's limit",
  severity: 'error',
  *checkEntity(entity) {
    const limit = LIMITS[entity.setting.database ?? ''];
    if (!limit) return;
    for (const { name, span, of, isReadBy } of longNamesIn(entity, limit)) {
      const effect = !limit.truncates
        ? 'it cannot be created'
        : isReadBy
          ? 'it is cut short and the value loads as undefined'
          : 'it is cut short and no longer matches the mapping when the schema is compared';
      yield {
        span,
        subject: name,
        severity: isReadBy || !limit.truncates ? 'error' : 'warning',
        message: `The name "${name}" of ${of} has ${limit.sizeOf(name)} ${limit.unit}, and ${limit.label} allows ${limit.size}, so ${effect}. Give it a shorter name.`,
      };
    }
  },
};

function longNamesIn(entity: Entity, { size, sizeOf, truncates }: Limit): Identifier[] {
  const { readsBy } = entity.setting.behaviour;
  const found: Identifier[] = [];
  const note = (name: DatabaseName | undefined, fallback: Span, of: () => string, isReadBy = false): void => {
    if (name && name.value.length >= SURELY_SHORT && sizeOf(name.value) > size)
      found.push({ name: name.value, span: name.written ?? fallback, of: of(), isReadBy });
  };
  note(entity.table, entity.span, () => `the table of ${entity.name}`);
  for (const column of entity.columns) {
    const of = (): string => nameOf(entity, column);
    // The property's name is then the column's alias in each query.
    if (readsBy === 'property' && truncates && column.stored)
      note({ value: column.path }, column.span, of, true);
    note(column.name, column.span, of, readsBy === 'column');
  }
  for (const { name, span } of entity.indexes)
    note(name, name?.span ?? span, () => `an index of ${entity.name}`);
  for (const { joinColumns, joinTable, span, path, keyAttributes } of entity.relations) {
    for (const { name } of keyAttributes.length > 0 ? [] : joinColumns)
      note(name, span, () => `the key of ${path}`, readsBy === 'column');
    if (!joinTable?.pivot) note(joinTable?.name, span, () => `the join table of ${path}`);
  }
  return found;
}
