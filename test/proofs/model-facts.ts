import { isRelation, otherSideOf, targetOf } from '../../server/src/model/navigate';

/** One of our entities in the shape in which process/ describes the ORM's. What we do not know is undefined. */
export function describeEntity(graph, entity) {
  const nameOf = (each) => each.name?.value;
  const keyed = entity.relations.filter(({ stored, joinColumns }) => stored && joinColumns.length > 0);
  const declared = entity.columns.filter(({ stored }) => stored);
  const columns = [
    ...declared.map(({ name, columnType, nullable, primary }) => ({
      name: name?.value,
      type: columnType && columnType.name + (columnType.array ? '[]' : ''),
      nullable,
      primary,
    })),
    ...entity.embeds.map(({ name }) => ({ name: name?.value })),
    ...keyed.flatMap(({ joinColumns, nullable, primary }) =>
      joinColumns
        .filter((key) => !declared.some((column) => nameOf(column) === nameOf(key)))
        .map((key) => ({ name: nameOf(key), nullable, primary })),
    ),
  ];
  const relations = entity.relations.filter(isRelation).map((relation) => {
    const { path, kind, owner, joinTable, joinColumns, keyAttributes } = relation;
    const pivotColumns = joinTable && [...joinTable.ownerColumns, ...joinTable.targetColumns].map(nameOf);
    const known = (names) => (names?.length > 0 && names.every(Boolean) ? names : undefined);
    return {
      path,
      kind,
      owner,
      target: targetOf(graph, relation)?.name,
      inverse: keyAttributes.length > 0 ? undefined : otherSideOf(graph, entity, relation)?.path,
      key: known(joinColumns.map(nameOf)),
      joinTable: joinTable?.name?.value,
      joinColumns: known(pivotColumns),
    };
  });
  return { name: entity.name, table: entity.table?.value, schema: entity.schema, columns, relations };
}

/** A description as a map from `Entity.member.aspect` to text. */
export function factsOf({ name: entity, table, schema, columns, relations }, canonicalType) {
  const facts = new Map([
    [`${entity} table`, table],
    [`${entity} schema`, schema ?? 'public'],
  ]);
  for (const { name, type, ...aspects } of columns.filter(({ name }) => name !== undefined)) {
    const all = { ...aspects, exists: true, type: type && canonicalType(type) };
    for (const [aspect, value] of Object.entries(all)) facts.set(`${entity} column ${name} ${aspect}`, value);
  }
  for (const { path, ...aspects } of relations)
    for (const [aspect, value] of Object.entries(aspects))
      facts.set(`${entity} relation ${path} ${aspect}`, value);
  return new Map(
    [...facts].filter(([, value]) => value !== undefined).map(([key, value]) => [key, String(value)]),
  );
}
