import { watchDeletes } from '../operations';
import type { Class, Patch } from '../patch';
import { entriesOf } from './entries';
import {
  describeBuilder,
  describeCollection,
  describeFinder,
  describeOwnPopulate,
  describePopulate,
  describeReference,
  describeWrapper,
  type Metadata,
} from './mikro-orm-intents';

interface UnitOfWork {
  getChangeSets(): { type: string; meta: Metadata }[];
}

const entries = entriesOf('mikro-orm');
const CORE = '@mikro-orm/core';

export const mikroOrmPatches: Patch[] = [
  entries(
    `${CORE}/EntityManager`,
    'find findAll findAndCount findByCursor findOne findOneOrFail count countBy',
    { describe: describeFinder },
  ),
  entries(`${CORE}/EntityManager`, 'populate', { describe: describePopulate }),
  entries(`${CORE}/EntityManager`, 'refresh'),
  entries(
    `${CORE}/EntityManager`,
    'flush insert insertMany clone upsert upsertMany nativeUpdate nativeDelete lock',
    {
      role: 'write',
    },
  ),
  entries(`${CORE}/unit-of-work/UnitOfWork`, 'commit', { role: 'internal' }),
  entries(`${CORE}/entity/Collection`, 'load loadItems init', { describe: describeCollection }),
  entries(`${CORE}/entity/Collection`, 'loadCount matching'),
  entries(`${CORE}/entity/Reference`, 'load', { describe: describeWrapper }),
  entries(`${CORE}/entity/WrappedEntity`, 'init', { describe: describeReference }),
  entries(`${CORE}/entity/WrappedEntity`, 'populate', { describe: describeOwnPopulate }),
  // Version 7 renamed the package.
  ...['@mikro-orm/knex', '@mikro-orm/sql'].flatMap((sql) => [
    entries(`${sql}/query/QueryBuilder`, 'execute getResultList getCount getResultAndCount', {
      describe: describeBuilder,
    }),
    entries(`${sql}/SqlEntityManager`, 'execute countBy'),
    entries(`${sql}/AbstractSqlConnection`, 'execute', { isLowLevel: true }),
    entries(
      `${sql}/schema/SqlSchemaGenerator`,
      'createSchema updateSchema dropSchema clearDatabase ensureDatabase create update drop clear',
      { role: 'setup' },
    ),
  ]),
  entries('@mikro-orm/migrations/MigrationRunner', 'run', { role: 'setup' }),
  entries('@mikro-orm/seeder/SeedManager', 'seed', { role: 'setup' }),
  {
    file: `${CORE}/unit-of-work/UnitOfWork.js`,
    name: 'UnitOfWork',
    apply: ({ prototype }: Class) =>
      watchDeletes(prototype, 'persistToDatabase', (unit: UnitOfWork) =>
        unit.getChangeSets().flatMap(({ type, meta }) => (type === 'delete' ? meta.tableName : [])),
      ),
  },
];
