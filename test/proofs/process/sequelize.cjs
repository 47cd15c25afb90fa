module.exports = (require, url, models, options) => {
  const sequelize = new (require('sequelize-typescript').Sequelize)(url, { logging: false, ...options });
  return {
    orm: sequelize,
    start: () => sequelize.addModels(models),
    createSchema: () => sequelize.sync(),
    close: () => sequelize.close(),
    save: (model, data) => model.create(data),
    load: (model, association) => model.findAll({ include: association, order: ['id'] }),
    remove: async (model, id) => (await model.findByPk(id)).destroy(),
    describe: () => models.map(describe),
  };
};

const KINDS = {
  BelongsTo: 'many-to-one',
  HasMany: 'one-to-many',
  HasOne: 'one-to-one',
  BelongsToMany: 'many-to-many',
};

function describe(model) {
  return {
    name: model.name,
    table: model.tableName,
    schema: model._schema || undefined,
    columns: Object.values(model.tableAttributes).map(({ field, type, allowNull, primaryKey }) => ({
      name: field,
      type: type.key === 'ENUM' ? 'enum' : String(type),
      nullable: allowNull !== false && !primaryKey,
      primary: Boolean(primaryKey),
    })),
    relations: Object.values(model.associations).map((association) => {
      const { associationType: type, through, identifierField, foreignIdentifierField } = association;
      return {
        path: association.as,
        kind: KINDS[type],
        target: association.target.name,
        owner: type.startsWith('BelongsTo'),
        key: type === 'BelongsTo' ? [identifierField] : undefined,
        joinTable: through?.model.tableName,
        joinColumns: through && [identifierField, foreignIdentifierField],
      };
    }),
  };
}
