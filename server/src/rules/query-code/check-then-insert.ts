import type { Entity } from '../../model/entity';
import { primaryKeyOf } from '../../model/navigate';
import { columnsOf, uniquenessOf } from '../support/uniqueness';
import { guardedInserts } from './guarded-inserts';
import { subjectOf, wordPattern, type QueryCodeRule } from './support';

export const checkThenInsert: QueryCodeRule = {
  id: 'check-then-insert',
  summary: 'A row is inserted if a search finds none, and no unique constraint backs that up',
  severity: 'warning',
  *check(code) {
    const { graph, serving, shows } = code;
    for (const search of serving.flatMap((summary) => [...guardedInserts(summary, code)])) {
      const { span, fields, insert } = search;
      const entity = graph.entities.get(search.entity);
      if (!entity || fields.length === 0 || uniquenessOf(entity, fields) !== 'repeats') continue;
      if (mayBeBacked(entity, fields) || shows(constraintOn(entity, fields), 'migrations')) continue;
      const { upsert, declaresConstraints } = entity.setting.behaviour.queries;
      const list = fields.join(', ');
      yield {
        span,
        subject: subjectOf(search, `${entity.name} by ${list}`),
        severity: declaresConstraints ? 'warning' : 'info',
        message: `${entity.name} is searched by (${list}) and inserted if absent, but its mapping has no unique constraint there, so unless a migration has added one, two calls at once can both insert. Add the constraint and use ${upsert}.`,
        related: [{ span: insert, message: 'The row is made here' }],
        fixes: [
          {
            title: `Add a unique constraint on ${entity.name} (${list}); it needs a migration`,
            safe: false,
            changes: [{ kind: 'add-index', entity: entity.id, fields, unique: true }],
          },
        ],
      };
    }
  },
};

/** Two calls that insert the same values also collide on a wider key. */
function mayBeBacked(entity: Entity, fields: string[]): boolean {
  const keys = [
    primaryKeyOf(entity).map(({ path }) => path),
    ...entity.indexes.filter(({ unique }) => unique).map((index) => index.fields.map(({ value }) => value)),
  ].map((key) => key.flatMap((field) => columnsOf(entity, field)));
  const columns = fields.flatMap((field) => columnsOf(entity, field));
  return (
    entity.indexes.some(({ opaque }) => opaque) ||
    keys.some((key) => columns.every((column) => key.includes(column)))
  );
}

/** A statement that makes the table unique on nothing but these columns: a line of SQL, or a call such as `addIndex`. */
function constraintOn(entity: Entity, fields: string[]): RegExp | undefined {
  if (!entity.table) return undefined;
  const names = fields.flatMap((field) => columnsOf(entity, field)).map(wordPattern);
  const column = `[\\s"'\`\\\\]*(?:${names.join('|')})[\\s"'\`\\\\]*`;
  const list = `${column}(?:,${column})*`;
  const isUnique = `(?:(?<=unique[^;]{0,300})|[^;]{0,300}unique)`;
  return new RegExp(
    `${wordPattern(entity.table.value)}(?:.*\\(${list}\\)(?<=unique.*)|[^;]{0,300}\\[${list},?\\s*\\]${isUnique})`,
    'i',
  );
}
