module.exports = (require, url, entities, options) => {
  const source = new (require('typeorm').DataSource)({ type: 'postgres', url, entities, ...options });
  const { manager } = source;
  return {
    orm: source,
    start: () => source.initialize(),
    async createSchema() {
      for (const { schema } of source.entityMetadatas)
        if (schema) await source.query(`create schema if not exists "${schema}"`);
      await source.synchronize();
    },
    close: () => source.isInitialized && source.destroy(),
    pendingChanges: async () => (await source.driver.createSchemaBuilder().log()).upQueries.length,
    save: (entity, data) => manager.save(entity, Object.assign(manager.create(entity), data)),
    load: (entity, relation) =>
      manager.find(entity, { relations: relation && { [relation]: true }, order: { id: 'ASC' } }),
    remove: async (entity, id, relation) =>
      manager.remove(
        await manager.findOne(entity, { where: { id }, relations: relation && { [relation]: true } }),
      ),
    describe: () =>
      source.entityMetadatas
        .filter(({ isJunction }) => !isJunction)
        .map((each) => describe(each, source.driver)),
  };
};

const names = (columns) => columns.map(({ databaseName }) => databaseName);

function describe(entity, driver) {
  // The root of a single table lists its children's members too.
  const isOwn = ({ target, embeddedMetadata, relationMetadata }) =>
    relationMetadata && !target
      ? isOwn(relationMetadata)
      : embeddedMetadata ||
        typeof target !== 'function' ||
        target === entity.target ||
        entity.target.prototype instanceof target;
  return {
    name: entity.name,
    table: entity.tableName,
    schema: entity.schema,
    columns: entity.columns
      .filter((column) => !column.isVirtualProperty && isOwn(column))
      .map((column) => ({
        name: column.databaseName,
        type: driver.normalizeType(column) + (column.isArray ? '[]' : ''),
        nullable: column.isNullable,
        primary: column.isPrimary,
      })),
    relations: entity.relations.filter(isOwn).map((relation) => ({
      path: relation.propertyPath,
      kind: relation.relationType,
      target: relation.inverseEntityMetadata.name,
      owner: relation.isOwning,
      inverse: relation.inverseRelation?.propertyPath,
      key: relation.isWithJoinColumn ? names(relation.joinColumns) : undefined,
      joinTable: relation.isManyToManyOwner ? relation.junctionEntityMetadata.tableName : undefined,
      joinColumns: relation.isManyToManyOwner
        ? names([...relation.joinColumns, ...relation.inverseJoinColumns])
        : undefined,
    })),
  };
}
