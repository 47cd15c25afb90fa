module.exports = (require, url, entities, options) => {
  let orm;
  return {
    get orm() {
      return orm;
    },
    async start() {
      const { MikroORM } = require('@mikro-orm/postgresql');
      orm = await MikroORM.init({ clientUrl: url, entities, ensureDatabase: false, ...options });
    },
    createSchema: async () => orm.schema.execute(await orm.schema.getCreateSchemaSQL({ wrap: false })),
    close: () => orm?.close(true),
    pendingChanges: async () => (await orm.schema.getUpdateSchemaSQL({ wrap: false })).split(';').length - 1,
    async save(entity, data) {
      const manager = orm.em.fork();
      const keyOf = (value) => (Array.isArray(value) ? value.map(keyOf) : (value?.id ?? value));
      const row = manager.create(
        entity,
        Object.fromEntries(Object.entries(data).map(([name, value]) => [name, keyOf(value)])),
      );
      await manager.flush();
      return row;
    },
    load: (entity, relation) =>
      orm.em.fork().find(entity, {}, { populate: relation && [relation], orderBy: { id: 'asc' } }),
    async remove(entity, id, relation) {
      const manager = orm.em.fork();
      await manager.remove(await manager.findOne(entity, id, { populate: relation && [relation] })).flush();
    },
    describe() {
      const all = orm.getMetadata().getAll();
      const list = all instanceof Map ? [...all.values()] : Object.values(all);
      return list
        .filter(
          (each) =>
            !each.abstract && !each.embeddable && !each.virtual && (each.class?.prototype || each.prototype),
        )
        .filter((each) => !each.pivotTable || entities.some((entity) => entity.name === each.className))
        .map((each) => describe(each, list));
    },
  };
};

const KINDS = { 'm:1': 'many-to-one', '1:m': 'one-to-many', '1:1': 'one-to-one', 'm:n': 'many-to-many' };

/** MikroORM gives each one-sided many-to-many a hidden other side. */
const isMadeUp = (name) => name?.endsWith('__inverse');

function describe(entity, all) {
  // The root of a single table lists its children's members too.
  const own = Object.values(entity.properties).filter(({ inherited, name }) => !inherited && !isMadeUp(name));
  const isInJson = ({ embedded }) => embedded !== undefined && entity.properties[embedded[0]].object;
  const holdsKey = ({ kind, owner }) => kind === 'm:1' || (kind === '1:1' && owner);
  const isStored = (each) =>
    each.persist !== false &&
    !each.formula &&
    !isInJson(each) &&
    (each.kind === 'scalar' || holdsKey(each) || (each.kind === 'embedded' && each.object));
  const pathOf = ({ name, embedded }) =>
    embedded ? `${pathOf(entity.properties[embedded[0]])}.${embedded[1]}` : name;
  const pivotOf = ({ pivotEntity }) =>
    all.find((each) => each.class === pivotEntity || each.className === pivotEntity);
  return {
    name: entity.className,
    table: entity.tableName,
    schema: entity.schema,
    columns: own.filter(isStored).flatMap((property) =>
      property.fieldNames.map((name, at) => ({
        name,
        type: property.columnTypes[at],
        nullable: Boolean(property.nullable),
        primary: Boolean(property.primary),
      })),
    ),
    relations: own
      .filter(({ kind }) => kind in KINDS)
      .map((relation) => {
        const hasPivot = relation.kind === 'm:n' && relation.owner;
        return {
          path: pathOf(relation),
          kind: KINDS[relation.kind],
          target: relation.targetMeta.className,
          owner: Boolean(relation.owner),
          inverse: isMadeUp(relation.inversedBy) ? undefined : (relation.mappedBy ?? relation.inversedBy),
          key: holdsKey(relation) && isStored(relation) ? relation.fieldNames : undefined,
          joinTable: hasPivot ? pivotOf(relation).tableName : undefined,
          joinColumns: hasPivot ? [...relation.joinColumns, ...relation.inverseJoinColumns] : undefined,
        };
      }),
  };
}
