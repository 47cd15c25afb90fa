// Has the real ORM build and validate the metadata of each folder's entities. No database is needed for that.
import 'reflect-metadata';
import { readdirSync } from 'node:fs';

const START = {
  async typeorm(entities) {
    const { DataSource } = await import('typeorm');
    await new DataSource({ type: 'postgres', entities }).buildMetadatas();
  },
  async 'mikro-orm'(entities) {
    const { MikroORM, MetadataStorage } = await import('@mikro-orm/postgresql');
    const options = { entities, dbName: 'unused' };
    try {
      void (MikroORM.initSync ? MikroORM.initSync(options) : new MikroORM(options));
    } finally {
      MetadataStorage.clear();
    }
  },
  async sequelize(models) {
    const { Sequelize } = await import('sequelize-typescript');
    void new Sequelize({ dialect: 'postgres', models });
  },
};

const [orm, ...folders] = process.argv.slice(2);
const outcomes = {};
for (const folder of folders) {
  try {
    const entities = new Set();
    const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.js'));
    for (const file of files.sort().reverse()) {
      const exported = await import(`./${folder}/${file}`);
      for (const value of Object.values({ ...exported, ...exported.default })) entities.add(value);
    }
    const isEntity = (value) => typeof value === 'function' || /EntitySchema/.test(value.constructor?.name);
    await START[orm]([...entities].filter(isEntity));
    outcomes[folder] = 'started';
  } catch (error) {
    outcomes[folder] = error.message;
  }
}
console.log(JSON.stringify(outcomes));
