// Has the real ORM build and validate the metadata of each folder's entities, and prints the schema that it
// would create. No database is needed for that.
import 'reflect-metadata';
import { readdirSync } from 'node:fs';

const SCHEMA_OF = {
  async typeorm(entities) {
    const { DataSource } = await import('typeorm');
    const source = new DataSource({ type: 'postgres', entities });
    await source.buildMetadatas();
    return source.entityMetadatas.flatMap(({ tableName, columns, foreignKeys, indices, uniques }) =>
      [
        ...columns.map((each) => [each.databaseName, source.driver.normalizeType(each), each.isNullable]),
        ...foreignKeys.map((each) => [
          each.columnNames,
          each.referencedTablePath,
          each.onDelete,
          each.onUpdate,
        ]),
        ...[...indices, ...uniques].map((each) => [each.name]),
      ].map((parts) => [tableName, ...parts].join(' ')),
    );
  },
  async 'mikro-orm'(entities) {
    const { MikroORM, MetadataStorage } = await import('@mikro-orm/postgresql');
    const options = { entities, dbName: 'unused' };
    try {
      const orm = MikroORM.initSync ? MikroORM.initSync(options) : new MikroORM(options);
      return (await orm.schema.getCreateSchemaSQL()).split('\n');
    } finally {
      MetadataStorage.clear();
    }
  },
  async sequelize(models) {
    const { Sequelize } = await import('sequelize-typescript');
    const sequelize = new Sequelize({ dialect: 'postgres', models });
    const { queryGenerator } = sequelize.getQueryInterface();
    return Object.values(sequelize.models).flatMap(({ tableName, tableAttributes }) =>
      Object.entries(queryGenerator.attributesToSQL(tableAttributes)).map((parts) =>
        [tableName, ...parts].join(' '),
      ),
    );
  },
};

const [orm, ...folders] = process.argv.slice(2);
const outcomes = {};
for (const folder of folders) {
  try {
    const entities = new Set();
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));
    // Last first, since the order of loading decides whether an import cycle breaks.
    for (const file of files.sort().reverse()) {
      const exported = await import(`./${folder}/${file}`);
      for (const value of Object.values({ ...exported, ...exported.default })) entities.add(value);
    }
    const isEntity = (value) => typeof value === 'function' || /EntitySchema/.test(value.constructor?.name);
    outcomes[folder] = { schema: (await SCHEMA_OF[orm]([...entities].filter(isEntity))).sort() };
  } catch (error) {
    outcomes[folder] = { error: error.message };
  }
}
console.log(JSON.stringify(outcomes));
