// Regions have districts, which have schools. Each case is the body of a function that is given `db`.

const typeormModel = `
  import { Column, DataSource, Entity, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
  @Entity('region')
  export class Region {
    @PrimaryColumn() id!: number;
    @OneToMany(() => District, (district) => district.region) districts!: Promise<District[]>;
    @OneToMany(() => School, (school) => school.region) schools!: School[];
  }
  @Entity('district')
  export class District {
    @PrimaryColumn() id!: number;
    @ManyToOne(() => Region, (region) => region.districts) region!: Promise<Region>;
    @OneToMany(() => School, (school) => school.district) schools!: Promise<School[]>;
  }
  @Entity('school')
  export class School {
    @PrimaryColumn() id!: number;
    @Column({ default: true }) open!: boolean;
    @ManyToOne(() => District, (district) => district.schools) district!: Promise<District>;
    @ManyToOne(() => Region, (region) => region.schools) region!: Region;
  }
  export async function connect(url: string) {
    const db = await new DataSource({ type: 'postgres', url, entities: [Region, District, School] }).initialize();
    return { fresh: () => db, close: () => db.destroy() };
  }`;

const mikroOrmModel = (decorators) => `
  import { Collection, MikroORM, type Ref } from '@mikro-orm/postgresql';
  import { Entity, ManyToOne, OneToMany, PrimaryKey } from '${decorators}';
  @Entity()
  export class Region {
    @PrimaryKey({ type: 'int' }) id!: number;
    @OneToMany(() => District, 'region') districts = new Collection<District>(this);
  }
  @Entity()
  export class District {
    @PrimaryKey({ type: 'int' }) id!: number;
    @ManyToOne(() => Region, { fieldName: 'regionId', ref: true }) region!: Ref<Region>;
    @OneToMany(() => School, 'district') schools = new Collection<School>(this);
  }
  @Entity()
  export class School {
    @PrimaryKey({ type: 'int' }) id!: number;
    @ManyToOne(() => District, { fieldName: 'districtId', ref: true }) district!: Ref<District>;
  }
  export async function connect(clientUrl: string) {
    const orm = await MikroORM.init({ clientUrl, entities: [Region, District, School] });
    return { fresh: () => orm.em.fork(), close: () => orm.close() };
  }`;

const sequelizeModel = `
  import { BelongsTo, Column, DefaultScope, ForeignKey, HasMany, Model, Sequelize, Table } from 'sequelize-typescript';
  @Table({ tableName: 'region', timestamps: false })
  export class Region extends Model {
    @HasMany(() => District) declare districts: District[];
    @HasMany(() => School) declare schools: School[];
  }
  @Table({ tableName: 'district', timestamps: false })
  export class District extends Model {
    @ForeignKey(() => Region) @Column declare regionId: number;
    @BelongsTo(() => Region) declare region: Region | null;
    @HasMany(() => School) declare schools?: School[];
  }
  @DefaultScope(() => ({ where: { open: true } }))
  @Table({ tableName: 'school', timestamps: false })
  export class School extends Model {
    @Column declare open: boolean;
    @ForeignKey(() => District) @Column declare districtId: number;
    @ForeignKey(() => Region) @Column declare regionId: number;
  }
  export async function connect(url: string) {
    const db = new Sequelize(url, { models: [Region, District, School], logging: false });
    return { fresh: () => db, close: () => db.close() };
  }`;

/** Lists each region with its districts, and each district with its schools. */
const perRegion = (query, districts) => `
  const regions = await ${query};
  for (const region of regions) seen.push([region.id, ids(${districts})]);`;
const perDistrict = (query, districts, schools) => `
  const regions = await ${query};
  for (const region of regions) for (const district of ${districts}) seen.push([district.id, ids(${schools})]);`;

const lazily = (query) => perRegion(query, 'await region.districts');
const deeply = (query) => perDistrict(query, 'await region.districts', 'await district.schools');
const typeorm = {
  'a finder without options': lazily('db.getRepository(Region).find(⟦→{ relations: { districts: true } }⟧)'),
  "a manager's finder": lazily('db.manager.find(Region⟦→, { relations: { districts: true } }⟧)'),
  'a page': lazily(
    `db.manager.find(Region, { order: { id: 'ASC' }, skip: 1, take: 50⟦→, relations: { districts: true }⟧ })`,
  ),
  'a finder by a condition': lazily(
    'db.manager.⟦findBy→find⟧(Region, ⟦{}→{ where: {}, relations: { districts: true } }⟧)',
  ),
  'beside another relation': lazily(
    'db.manager.find(Region, { relations: { schools: true⟦→, districts: true⟧ } })',
  ),
  'below another relation': deeply(
    'db.manager.find(Region, { relations: { districts: ⟦true→{ schools: true }⟧ } })',
  ),
  'a to-one relation': `
    const districts = await db.manager.find(District⟦→, { relations: { region: true } }⟧);
    for (const district of districts) seen.push([district.id, (await district.region).id]);`,
  'a query builder': lazily(`db
    .getRepository(Region)
    .createQueryBuilder('r')
    .where('r.id > :id', { id: 0 })⟦→
    .leftJoinAndSelect('r.districts', 'districts')⟧
    .getMany()`),
  'a clone of a query builder': lazily(
    `db.createQueryBuilder(Region, 'r').select('r.id').take(50).clone()⟦→.leftJoinAndSelect('r.districts', 'districts')⟧.getMany()`,
  ),
  "below a query builder's join": deeply(
    `db.createQueryBuilder(Region, 'r').leftJoinAndSelect('r.districts', 'd')⟦→.leftJoinAndSelect('d.schools', 'schools')⟧.getMany()`,
  ),
  'a relation that is read but not loaded': {
    rule: 'collection-not-loaded',
    body: `
      const region = await db.manager.⟦findOneByOrFail→findOneOrFail⟧(Region, ⟦{ id: 2 }→{ where: { id: 2 }, relations: { schools: true } }⟧);
      seen.push(region.schools.length);`,
    result: [2],
  },
};

const loading = (query) => perRegion(query, 'await region.districts.loadItems()');
const mikroOrm = {
  'a finder without options': loading(`db.find(Region, {}⟦→, { populate: ['districts'] }⟧)`),
  "a repository's finder": loading(`db.getRepository(Region).findAll(⟦→{ populate: ['districts'] }⟧)`),
  'a page': loading(
    `db.find(Region, {}, { orderBy: { id: 'asc' }, offset: 1, limit: 50⟦→, populate: ['districts']⟧ })`,
  ),
  'below another relation': perDistrict(
    `db.find(Region, {}, { populate: ['districts⟦→.schools⟧'] })`,
    'region.districts',
    'await district.schools.loadItems()',
  ),
  'beside another relation': `
    const districts = await db.find(District, {}, { populate: ['schools'⟦→, 'region'⟧] as const });
    for (const district of districts) seen.push([district.id, (await district.region.loadOrFail()).id]);`,
  'in place of init': perRegion(
    `db.findAll(Region⟦→, { populate: ['districts'] }⟧)`,
    '(await region.districts.⟦init→load⟧()).getItems()',
  ),
  'a query builder': loading(
    `db.createQueryBuilder(Region, 'r')⟦→.leftJoinAndSelect('r.districts', 'districts')⟧.getResultList()`,
  ),
  'a relation that is read but not loaded': {
    rule: 'collection-not-loaded',
    body: `
      const region = await db.findOneOrFail(Region, 2⟦→, { populate: ['districts'] }⟧);
      seen.push(region.districts.getItems().length);`,
    result: [2],
  },
};

const byCursor = (condition) => ({
  'a cursor': `
    const { items } = await db.findByCursor(Region, ${condition}{ first: 50, orderBy: { id: 'asc' }⟦→, populate: ['districts']⟧ });
    for (const region of items) seen.push([region.id, ids(await region.districts.loadItems())]);`,
});

const getting = (query) => perRegion(query, `⟦await region.$get('districts')→region.districts⟧`);
const gettingSchools = (query) =>
  perDistrict(query, 'region.districts', `⟦(await district.$get('schools'))→district.schools!⟧`);
const SCHOOLS = `[{ association: 'schools', required: false }]`;
const sequelize = {
  'a finder without options': getting(`Region.findAll(⟦→{ include: ['districts'] }⟧)`),
  'a page': getting(
    `Region.findAll({ order: [['id', 'ASC']], offset: 1, limit: 50⟦→, include: ['districts']⟧ })`,
  ),
  'a page with a distinct count': `
    const { rows, count } = await Region.findAndCountAll({ distinct: true⟦→, include: ['districts']⟧ });
    for (const region of rows) seen.push([count, ids(⟦await region.$get('districts')→region.districts⟧)]);`,
  'beside an include': getting(
    `Region.findAll({ include: [{ model: School, required: false }⟦→, 'districts'⟧] })`,
  ),
  'beside an include that is no list': getting(`Region.findAll({ include: ⟦School→[School, 'districts']⟧ })`),
  'below a model, keeping rows that a default scope would drop': gettingSchools(
    `Region.findAll({ include: [⟦District→{ model: District, include: ${SCHOOLS} }⟧] })`,
  ),
  'below an alias': gettingSchools(
    `Region.findAll({ include: ⟦'districts'→{ association: 'districts', include: ${SCHOOLS} }⟧ })`,
  ),
  'below an object': gettingSchools(
    `Region.findAll({ include: [{ model: District, as: 'districts'⟦→, include: ${SCHOOLS}⟧ }] })`,
  ),
  'a relation that is read but not loaded': {
    rule: 'collection-not-loaded',
    body: `
      const region = await Region.findByPk(2⟦→, { include: ['districts'] }⟧);
      seen.push(region!.districts.length);`,
    result: [2],
  },
};

export const LOADING = {
  'typeorm-0.3': {
    model: typeormModel,
    db: ['DataSource', 'typeorm'],
    cases: {
      ...typeorm,
      'a list of relations': lazily(`db.manager.find(Region, { relations: ['schools'⟦→, 'districts'⟧] })`),
    },
  },
  'typeorm-1': { model: typeormModel, db: ['DataSource', 'typeorm'], cases: typeorm },
  'mikro-orm-6': {
    model: mikroOrmModel('@mikro-orm/core'),
    db: ['EntityManager', '@mikro-orm/postgresql'],
    cases: { ...mikroOrm, ...byCursor('{}, ') },
  },
  'mikro-orm-7': {
    model: mikroOrmModel('@mikro-orm/decorators/legacy'),
    db: ['EntityManager', '@mikro-orm/postgresql'],
    cases: { ...mikroOrm, ...byCursor('') },
  },
  sequelize: { model: sequelizeModel, db: ['Sequelize', 'sequelize-typescript'], cases: sequelize },
};
