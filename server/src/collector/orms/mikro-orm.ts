import type { Intent } from '../../queries/log-format';
import { watchDeletes } from '../operations';
import type { Class, Patch } from '../patch';
import { entriesOf } from './entries';

interface Metadata {
  className: string;
  tableName: string;
  abstract?: boolean;
  pivotTable?: boolean;
  relations: Property[];
}

interface Property {
  name: string;
  kind: string;
  targetMeta?: Metadata;
}

interface Wrapped {
  __meta: Metadata;
  __em?: { getMetadata(): Iterable<Metadata> };
}

interface Entity {
  __helper: Wrapped;
}

interface Collection {
  owner: Entity;
  property: Property;
}

interface UnitOfWork {
  getChangeSets(): { type: string; meta: Metadata }[];
}

const entries = entriesOf('mikro-orm');
const relationsTo = new WeakMap<Metadata, string[]>();

function describeFinder(_: unknown, [target]: [string | { name?: string }]): Intent {
  return { entity: typeof target === 'string' ? target : target.name };
}

function describeCollection({ owner, property }: Collection): Intent {
  const relation = `${owner.__helper.__meta.className}.${property.name}`;
  return { entity: property.targetMeta?.className, lazy: true, relation };
}

/** All the properties that point at an entity share its reference, so the relation is known only if there is one. */
function describeReference({ __meta: target, __em: manager }: Wrapped): Intent {
  if (manager && !relationsTo.has(target)) {
    const owners = [...manager.getMetadata()].filter((owner) => !owner.abstract && !owner.pivotTable);
    const labels = owners.flatMap(({ className, relations }) =>
      relations
        .filter(({ kind, targetMeta }) => kind.endsWith(':1') && targetMeta?.className === target.className)
        .map(({ name }) => `${className}.${name}`),
    );
    relationsTo.set(target, [...new Set(labels)]);
  }
  const labels = relationsTo.get(target);
  return { entity: target.className, lazy: true, relation: labels?.length === 1 ? labels[0] : undefined };
}

const CORE = '@mikro-orm/core';

export const mikroOrmPatches: Patch[] = [
  entries(
    `${CORE}/EntityManager`,
    'find findAll findAndCount findByCursor findOne findOneOrFail count countBy',
    {
      describe: describeFinder,
    },
  ),
  entries(`${CORE}/EntityManager`, 'populate refresh'),
  entries(
    `${CORE}/EntityManager`,
    'flush insert insertMany upsert upsertMany nativeUpdate nativeDelete lock',
    {
      role: 'write',
    },
  ),
  entries(`${CORE}/unit-of-work/UnitOfWork`, 'commit', { role: 'internal' }),
  entries(`${CORE}/entity/Collection`, 'load loadItems init', { describe: describeCollection }),
  entries(`${CORE}/entity/Collection`, 'loadCount matching'),
  entries(`${CORE}/entity/Reference`, 'load', {
    describe: ({ entity }: { entity: Entity }) => describeReference(entity.__helper),
  }),
  entries(`${CORE}/entity/WrappedEntity`, 'init', { describe: describeReference }),
  // Version 7 renamed the package.
  ...['@mikro-orm/knex', '@mikro-orm/sql'].flatMap((sql) => [
    entries(`${sql}/query/QueryBuilder`, 'execute getResultList getCount getResultAndCount'),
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
