import { table, type QueryApi } from '../query-api';

const DRIVERS = ['', 'Sql', 'PostgreSql', 'MySql', 'Sqlite', 'Mongo'];
const withDrivers = (name: string): string => DRIVERS.map((driver) => driver + name).join(' ');

export const queries: QueryApi = {
  types: table({
    [`MikroORM ${withDrivers('EntityManager')}`]: 'manager',
    [withDrivers('EntityRepository')]: 'repository',
  }),
  injectors: ['InjectRepository'],
  managerProperties: ['em'],
  activeRecord: false,
  methods: table({
    find: { does: 'find', gives: 'many', args: ['where', 'options'] },
    findAll: { does: 'find', gives: 'many', args: ['options'] },
    'findOne findOneOrFail': { does: 'find', gives: 'one', args: ['where', 'options'] },
    findAndCount: { does: 'find', gives: 'counted', args: ['where', 'options'] },
    count: { does: 'find', gives: 'tally', args: ['where', 'options'] },
    'nativeUpdate nativeDelete': { does: 'change', args: ['where'] },
    'create insert': { does: 'create', stores: true },
    persist: { does: 'save', writes: false },
    'persistAndFlush removeAndFlush': { does: 'save', writes: true },
    flush: { does: 'flush' },
    populate: { does: 'populate' },
    'createQueryBuilder qb': { does: 'builder' },
    'getRepository repo': { does: 'repository' },
    fork: { does: 'manager', isNew: true },
    'getEntityManager getContext remove': { does: 'manager' },
    transactional: { does: 'transaction', passesManager: true },
  }),
  functions: table({ wrap: { does: 'wrap' } }),
  accessors: table({}),
  entityMethods: table({}),
  builderMethods: table({
    'join leftJoin innerJoin': { does: 'join', loads: false },
    'joinAndSelect leftJoinAndSelect innerJoinAndSelect': { does: 'join', loads: true },
    'getResult getResultList': { does: 'run', gives: 'many' },
    getSingleResult: { does: 'run', gives: 'one' },
    getResultAndCount: { does: 'run', gives: 'counted' },
    getCount: { does: 'run', gives: 'tally' },
    'select addSelect': { does: 'select' },
    'where andWhere orWhere having groupBy': { does: 'filter' },
    'orderBy andOrderBy': { does: 'sql' },
    'limit offset': { does: 'page' },
    'cache setLockMode': { does: 'keep' },
  }),
  options: table({
    populate: 'load',
    where: 'where',
    fields: 'select-and-load',
    exclude: 'select',
    orderBy: 'order',
    filters: 'scopes',
    lockMode: 'lock',
    'populateWhere populateFilter groupBy having': 'obscure',
  }),
  acceptsColumnNames: false,
  loadsColumns: true,
  loadsByKeys: false,
  wrappers: {
    loaders: table({
      'loadItems loadOrFail': { cached: true, gives: 'target', fills: true },
      load: { cached: true, gives: 'holder', fills: true },
      loadProperty: { cached: true, gives: 'other', fills: true },
      loadCount: { cached: true, gives: 'other', fills: false },
      init: { cached: false, gives: 'holder', fills: true, instead: 'load' },
      matching: { cached: false, gives: 'other', fills: false },
    }),
    unwrappers: ['getItems', 'getEntity', '$', 'get'],
    readers:
      'length count isEmpty contains exists find filter map reduce slice indexBy toArray getIdentifiers getProperty'.split(
        ' ',
      ),
    neutral: ['add', 'remove'],
    keyer: 'indexBy',
  },
};
