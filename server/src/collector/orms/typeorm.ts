import type { Intent } from '../../test-runs/log-format';
import { watchDeletes } from '../operations';
import type { Class, Patch } from '../patch';
import { entriesOf } from './entries';

interface Metadata {
  name: string;
  tableName: string;
}

interface Builder {
  expressionMap: { mainAlias?: { hasMetadata: boolean; metadata: Metadata } };
}

interface Relation {
  entityMetadata: Metadata;
  inverseEntityMetadata: Metadata;
  propertyPath: string;
}

interface SubjectExecutor {
  removeSubjects: { metadata: Metadata }[];
}

const entries = entriesOf('typeorm');

function describeQuery({ expressionMap: { mainAlias } }: Builder): Intent {
  return { entity: mainAlias?.hasMetadata ? mainAlias.metadata.name : undefined };
}

/** `relationLoadStrategy: 'query'` comes this way too, with a query builder. */
function describeLoad(_: unknown, [relation, , , builder]: [Relation, unknown, unknown, unknown]): Intent {
  const entity = relation.inverseEntityMetadata.name;
  if (builder) return { entity };
  return { entity, lazy: true, relation: `${relation.entityMetadata.name}.${relation.propertyPath}` };
}

// Repositories, and most of the entity manager, reach a query builder before they first wait.
export const typeormPatches: Patch[] = [
  entries(
    'typeorm/query-builder/SelectQueryBuilder',
    'getRawMany getRawAndEntities getCount getExists getManyAndCount stream',
    { describe: describeQuery },
  ),
  entries('typeorm/query-builder/QueryBuilder', 'execute', { describe: describeQuery }),
  entries('typeorm/query-builder/RelationLoader', 'load', { describe: describeLoad }),
  entries('typeorm/repository/TreeRepository', 'findTrees'),
  entries('typeorm/data-source/DataSource', 'query'),
  ...['Insert', 'Update', 'Delete', 'SoftDelete'].map((verb) =>
    entries(`typeorm/query-builder/${verb}QueryBuilder`, 'execute', { role: 'write' }),
  ),
  entries('typeorm/query-builder/RelationQueryBuilder', 'set add remove addAndRemove', { role: 'write' }),
  entries('typeorm/entity-manager/EntityManager', 'save remove softRemove recover', { role: 'write' }),
  entries('typeorm/cache/DbQueryResultCache', 'getFromCache storeInCache', { role: 'internal' }),
  entries(
    'typeorm/data-source/DataSource',
    'initialize synchronize dropDatabase runMigrations undoLastMigration showMigrations',
    { role: 'setup' },
  ),
  entries(
    'typeorm/migration/MigrationExecutor',
    'executeMigration executePendingMigrations undoLastMigration',
    {
      role: 'setup',
    },
  ),
  entries('typeorm/schema-builder/RdbmsSchemaBuilder', 'build log', { role: 'setup' }),
  ...['postgres/Postgres', 'mysql/Mysql', 'better-sqlite3/BetterSqlite3'].map((driver) =>
    entries(`typeorm/driver/${driver}QueryRunner`, 'query', { isLowLevel: true }),
  ),
  {
    file: 'typeorm/persistence/SubjectExecutor.js',
    name: 'SubjectExecutor',
    apply: ({ prototype }: Class) =>
      watchDeletes(prototype, 'execute', ({ removeSubjects }: SubjectExecutor) =>
        removeSubjects.map(({ metadata }) => metadata.tableName),
      ),
  },
];
