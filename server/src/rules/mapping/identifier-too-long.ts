import type { Span } from '../../findings/finding';
import type { DatabaseName } from '../../model/member';
import type { MappingRule, Problem } from '../rule';
import { nameOf } from '../support/names';
import { concreteEntities } from '../support/per-graph';

const LIMITS: Partial<
  Record<string, { label: string; limit: number; unit: string; sizeOf: (name: string) => number }>
> = {
  postgres: { label: 'PostgreSQL', limit: 63, unit: 'bytes', sizeOf: (name) => Buffer.byteLength(name) },
  mysql: { label: 'MySQL', limit: 64, unit: 'characters', sizeOf: (name) => [...name].length },
};

/** No name of fewer UTF-16 units can pass a limit. */
const SURELY_SHORT = 22;

export const identifierTooLong: MappingRule = {
  id: 'identifier-too-long',
  summary: "A name is longer than the database's limit",
  severity: 'error',
  *check(graph) {
    for (const entity of concreteEntities(graph)) {
      const { database = '', behaviour } = entity.setting;
      const limits = LIMITS[database];
      if (!limits) continue;
      const check = (
        name: DatabaseName | undefined,
        fallback: Span,
        what: string,
        isColumn: boolean,
      ): Problem[] => {
        if (!name || name.value.length < SURELY_SHORT || limits.sizeOf(name.value) <= limits.limit) return [];
        const isLost = isColumn && behaviour.readsByColumnName;
        const effect =
          database === 'mysql'
            ? 'it cannot be created'
            : isLost
              ? 'it is cut short and the value loads as undefined'
              : 'it is cut short and no longer matches the mapping when the schema is compared';
        const message = `The name "${name.value}" of ${what} has ${limits.sizeOf(name.value)} ${limits.unit}, and ${limits.label} allows ${limits.limit}, so ${effect}. Give it a shorter name.`;
        return [
          {
            span: name.written ?? fallback,
            subject: name.value,
            message,
            severity: isLost || database === 'mysql' ? 'error' : 'warning',
          },
        ];
      };
      yield* check(entity.table, entity.span, `the table of ${entity.name}`, false);
      for (const column of entity.columns) {
        if (column.name && column.name.value.length >= SURELY_SHORT)
          yield* check(column.name, column.span, nameOf(entity, column), true);
      }
      for (const { name, span } of entity.indexes)
        yield* check(
          name && { value: name.value, written: name.span },
          span,
          `an index of ${entity.name}`,
          false,
        );
      for (const { joinColumns, joinTable, span, path, keyAttributes } of entity.relations) {
        for (const { name } of keyAttributes.length > 0 ? [] : joinColumns)
          yield* check(name, span, `the key of ${path}`, true);
        if (!joinTable?.pivot) yield* check(joinTable?.name, span, `the join table of ${path}`, false);
      }
    }
  },
};
