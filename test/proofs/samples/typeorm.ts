import { TYPEORM as on } from '../stacks';

// Valid mappings. `unknown` matches the facts that the model may leave open.

const ID = '@PrimaryGeneratedColumn() id!: number;';

const RELATIONS = `
  @Entity() export class Harbour { ${ID}
    @Column({ unique: true }) code!: string;
    @OneToMany(() => Vessel, (vessel) => vessel.homePort) fleet!: Vessel[];
    @OneToOne('Lighthouse', 'harbour') light!: Relation<Lighthouse>;
    @ManyToMany(() => Harbour) @JoinTable() twins!: Harbour[];
  }
  @Entity() export class Lighthouse { ${ID}
    @OneToOne(() => Harbour, (harbour) => harbour.light, { nullable: false }) @JoinColumn() harbour!: Harbour;
  }
  @Entity('ships') export class Vessel { ${ID}
    @ManyToOne(() => Harbour, (harbour) => harbour.fleet) homePort!: Harbour | null;
    @Column() builtAtId!: number;
    @ManyToOne(() => Harbour) builtAt!: Harbour;
    @RelationId((vessel: Vessel) => vessel.homePort) homePortId!: number;
    @ManyToOne(() => Harbour) @JoinColumn({ name: 'bound_for', referencedColumnName: 'code' }) boundFor!: Promise<Harbour | null>;
    @ManyToOne(() => Harbour, { createForeignKeyConstraints: false }) @JoinColumn({ referencedColumnName: 'code' }) last?: Harbour;
    @ManyToMany(() => Pilot, (pilot) => pilot.vessels) @JoinTable() knownPilots!: Pilot[];
    @ManyToMany(() => Pilot)
    @JoinTable({ name: 'bans', joinColumn: { name: 'ship' }, inverseJoinColumn: { name: 'who', referencedColumnName: 'licence' } })
    banned!: Pilot[];
  }
  @Entity({ schema: 'crew' }) export class Pilot {
    @PrimaryColumn({ name: 'licence_no' }) licence!: string;
    @ManyToMany(() => Vessel, (vessel) => vessel.knownPilots) vessels!: Vessel[];
    @ManyToOne(() => Pilot) mentor?: Pilot;
  }`;

const EMBEDS = `
  class Point { @Column('float') northMetres!: number; @Column('float', { name: 'east_m' }) east!: number; }
  class Place {
    @Column() streetName!: string;
    @Column(() => Point) geoPoint!: Point;
    @ManyToOne(() => Region, (region) => region.routes) inRegion?: Relation<Region>;
  }
  class Key { @PrimaryColumn() serial!: number; }
  @Entity() export class Region {
    @Column(() => Key) key!: Key;
    @OneToMany(() => Route, (route) => route.startsAt.inRegion) routes!: Route[];
  }
  @Entity() @Index(['startsAt.streetName']) export class Route { ${ID}
    @Column(() => Place) startsAt!: Place;
    @Column(() => Point, { prefix: 'via_point' }) via!: Point;
    @Column(() => Point, { prefix: false }) end!: Point;
  }`;

const SNAKE_CASE = `
  import { DefaultNamingStrategy } from 'typeorm';
  import { snakeCase } from 'typeorm/util/StringUtils';
  class Snake extends DefaultNamingStrategy {
    columnName = (property, given, prefixes) => prefixes.map((each) => snakeCase(each) + '_').join('') + (given || snakeCase(property));
    joinColumnName = (...names) => snakeCase(names.join('_'));
    joinTableColumnName = (table, property, column) => snakeCase(table + '_' + (column || property));
  }`;

export const typeormSamples = [
  {
    on,
    title: 'column types, options and special columns',
    source: `
      enum Grade { A = 'a', B = 'b' }
      enum Level { Low, High }
      type Label = string;
      const MONEY = { type: 'numeric', precision: 12, scale: 2 } as const;
      @Entity() export class HTTPAccessLog2Entry {
        @PrimaryGeneratedColumn('uuid') id!: string;
        @Column() label!: Label;
        @Column() level!: Level;
        @Column() seen!: boolean;
        @Column() at!: Date;
        @Column('text', { nullable: true }) note!: string | null;
        @Column({ type: String, name: 'remote_host', length: 80 }) host!: string;
        @Column({ ...MONEY, default: 0 }) cost!: string;
        @Column({ type: 'enum', enum: Grade }) grade!: Grade;
        @Column('int', { array: true }) ports!: number[];
        @Column('simple-array') tags!: string[];
        @Column('simple-json') extra!: { a: number };
        @Column('jsonb', { default: null }) body!: object | null;
        @Column('timestamptz') closedAt!: Date;
        @Column('date') day!: string;
        @Column('timestamptz') @Column({ nullable: true }) editedAt?: Date;
        @Column('double precision') load!: number;
        @Column() @Generated('uuid') token!: string;
        @Column() @Generated('increment') serial!: number;
        @CreateDateColumn() createdAt!: Date;
        @UpdateDateColumn({ type: 'timestamptz', name: 'changed' }) updatedAt!: Date;
        @DeleteDateColumn() deletedAt!: Date | null;
        @VersionColumn() version!: number;
        @VirtualColumn({ query: () => 'select 1' }) one!: number;
      }
      @Entity('ledger', { schema: 'books' }) export class Ledger {
        @PrimaryGeneratedColumn({ type: 'bigint' }) id!: string;
        @DeleteDateColumn({ type: 'timestamptz' }) hiddenAt?: Date;
        @CreateDateColumn({ nullable: true }) openedAt!: Date | null;
      }
      @Entity({ name: 'Tally' }) export class Count { @PrimaryGeneratedColumn('identity') id!: number; }
      @Entity() export class Code { @PrimaryColumn({ generated: 'uuid' }) id!: string; }`,
  },
  {
    on,
    title: 'options that give way to others',
    source: `
      const Field = (typeOrOptions: any, options?: any) => Column(typeOrOptions, options);
      @Entity() export class Gauge { ${ID}
        @Field({ type: 'text', nullable: true }) note!: string | null;
        @Field('varchar', { type: 'text' }) label!: string;
        @Column('int', { default: null, nullable: false }) reading!: number;
        @Column('int', { insert: false }) counted!: number | null;
        @Column('varchar') @Generated('uuid') token!: string;
        @VersionColumn({ type: 'bigint' }) version!: number;
        @Column('bigint') twinId!: number;
        @ManyToOne(() => Gauge, { createForeignKeyConstraints: false }) twin!: Gauge;
        @ManyToMany(() => Gauge) @JoinTable({ name: '${'calibrated_against_'.repeat(4)}it' }) standards!: Gauge[];
      }
      abstract class Fitted { ${ID} @ManyToOne(() => Gauge) gauge?: Gauge; }
      @Entity() export class Boiler extends Fitted {
        @ManyToOne(() => Gauge) @JoinColumn({ name: 'gauge_no' }) gauge?: Gauge;
      }`,
    unknown: /standards joinTable/,
  },
  {
    on,
    title: 'a key column under a strategy that cannot be read',
    source: `${SNAKE_CASE}
      @Entity('kiln') export class Kiln {
        @PrimaryGeneratedColumn({ name: 'id' }) id!: number;
        @Column({ nullable: true }) builtById!: number | null;
        @ManyToOne(() => Kiln) @JoinColumn({ name: 'built_by_id' }) model!: Kiln | null;
      }`,
    options: 'namingStrategy: new Snake()',
    unknown: /built_by_id nullable/,
  },
  {
    on,
    title: 'relations of every kind',
    source: RELATIONS,
  },
  {
    on,
    title: 'composite keys and a pivot entity',
    source: `
      @Entity() export class Shelf {
        @PrimaryColumn() aisle!: string;
        @PrimaryColumn({ name: 'level_no' }) level!: number;
        @OneToMany(() => Stock, (stock) => stock.shelf) stock!: Stock[];
        @ManyToMany(() => Part) @JoinTable() wanted!: Part[];
      }
      @Entity() export class Part { ${ID}
        @ManyToOne(() => Shelf) home?: Shelf;
        @ManyToOne(() => Shelf)
        @JoinColumn([{ name: 'a', referencedColumnName: 'aisle' }, { name: 'l', referencedColumnName: 'level' }])
        spare?: Shelf;
      }
      @Entity() export class Stock {
        @PrimaryColumn() partId!: number;
        @PrimaryColumn() shelfAisle!: string;
        @PrimaryColumn() shelfLevel!: number;
        @ManyToOne(() => Part) part!: Part;
        @ManyToOne(() => Shelf, (shelf) => shelf.stock) shelf!: Shelf;
      }
      @Entity() export class Patent {
        @OneToOne(() => Part) @JoinColumn({ name: 'part' }) @PrimaryColumn({ type: 'int' }) part!: Part;
      }
      @Entity() export class Drawing {
        @PrimaryColumn({ name: 'part' }) id!: number;
        @OneToOne(() => Part) @JoinColumn({ name: 'part' }) part!: Part;
      }`,
  },
  {
    on,
    title: 'base classes, mixins and a single table',
    source: `
      abstract class Row extends BaseEntity { ${ID} @Column({ length: 10 }) title!: string; }
      function Stamped<T extends abstract new (...args: any[]) => object>(Base: T) {
        abstract class WithStamp extends Base { @CreateDateColumn() stampedAt!: Date; }
        return WithStamp;
      }
      @Entity() export class Studio extends Stamped(Row) {
        @OneToMany(() => Film, (film) => film.studio) films!: Film[];
      }
      @Entity('works') @TableInheritance({ column: { type: 'varchar', name: 'workType' } })
      export class Work extends Row {}
      @ChildEntity('film') export class Film extends Work {
        @Column() minutes!: number;
        @ManyToOne(() => Studio, (studio) => studio.films) studio?: Studio;
      }
      @ChildEntity() export class Short extends Film { @Column() festival!: string; }
      @ChildEntity(3) export class Song extends Work { @Column() bars!: number; }
      @Entity() export class Archive extends Studio { @Column() sealed!: boolean; }`,
    unknown: /(Film|Short|Song) column \w+ nullable/,
  },
  {
    on,
    title: 'a discriminator without a name, and embeds in a single table',
    source: `
      class Size { @Column('int') height!: number | null; }
      @Entity() @TableInheritance({ column: { type: 'varchar' } }) @Index(['type'])
      export class Plant { ${ID} @Column(() => Size) size!: Size; }
      @ChildEntity() export class Vine extends Plant {}`,
    unknown: /sizeHeight nullable/,
  },
  {
    on,
    title: 'a single table whose subclass types a key of the root',
    source: `
      @Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })
      export class Plant { ${ID} @Column({ nullable: true }) hostId!: number | null; }
      @ChildEntity() export class Moss extends Plant {}
      @ChildEntity() export class Vine extends Plant { @ManyToOne(() => Plant) host!: Plant | null; }`,
    unknown: /(Plant|Moss) column hostId type/,
  },
  {
    on,
    title: 'a single table that is a view',
    source: `
      @ViewEntity({ expression: "select 1 as id, 'Vine' as kind" }) @TableInheritance({ column: { type: 'text', name: 'kind' } })
      export class Plant { @PrimaryColumn() id!: number; }
      @ChildEntity() export class Vine extends Plant {}`,
  },
  {
    on,
    title: 'embedded classes',
    source: EMBEDS,
  },
  {
    on,
    title: 'indexes that reach into an embed',
    source: `
      @Index((parcel: any) => [parcel.to.street])
      class Address { @Column() street!: string; @ManyToOne(() => Town) town?: Relation<Town>; }
      @Entity() export class Town { ${ID} }
      @Entity() @Index(['town']) export class Parcel { ${ID} @Column(() => Address) to!: Address; }`,
  },
  {
    on,
    title: 'trees and views',
    source: `
      @Entity() @Tree('materialized-path') export class Folder { ${ID}
        @TreeParent() parent!: Folder | null;
        @TreeChildren() children!: Folder[];
      }
      @Entity() @Tree('nested-set') export class Topic { ${ID}
        @TreeParent() above!: Topic | null;
        @TreeChildren() below!: Topic[];
      }
      @Tree('materialized-path') abstract class Nested { ${ID} }
      @Entity() export class Flat extends Nested {}
      export const Menu = new EntitySchema({
        name: 'Menu', trees: [{ type: 'materialized-path' }],
        columns: { id: { type: Number, primary: true }, depth: { type: 'bigint', treeLevel: true } },
      });
      @ViewEntity({ expression: 'select 1 as total' }) export class FolderTotals { @ViewColumn({ name: 'total' }) count!: number; }`,
    unknown: /FolderTotals column total (type|nullable)/,
  },
  {
    on,
    title: 'entity schemas',
    source: `
      const Size = new EntitySchema({ name: 'Size', columns: { widthCm: { type: Number } } });
      const base = { id: { type: Number, primary: true, generated: true }, madeAt: { type: 'timestamptz', createDate: true } } as const;
      export const Kiln = new EntitySchema({
        name: 'Kiln', tableName: 'kilns', schema: 'works', columns: base,
        relations: { pots: { type: 'one-to-many', target: 'ClayPot', inverseSide: 'kiln' } },
      });
      export const Pot = new EntitySchema({
        name: 'ClayPot',
        columns: { ...base, glaze: { type: String, nullable: true, name: 'glaze_name' } },
        embeddeds: { size: { schema: Size, prefix: 'outer' } },
        relations: {
          kiln: { type: 'many-to-one', target: 'Kiln', inverseSide: 'pots', nullable: false },
          lid: { type: 'one-to-one', target: 'ClayPot', joinColumn: { name: 'lid_ref' } },
          firedIn: { type: 'many-to-many', target: 'Kiln', joinTable: true },
        },
        uniques: [{ columns: ['kiln', 'glaze'] }],
      });`,
  },
  {
    on,
    title: 'wrappers around decorators',
    source: `
      const Money = (options = {}) => Column({ type: 'numeric', ...options });
      function Parent(target: () => Function, name: string): PropertyDecorator {
        return (prototype, key) => {
          ManyToOne(target, { nullable: false })(prototype, key);
          JoinColumn({ name })(prototype, key);
        };
      }
      @Entity() export class Till { ${ID} @Money({ nullable: true }) float!: string | null; }
      @Entity() export class Sale { ${ID} @Money() total!: string; @Parent(() => Till, 'till_no') till!: Till; }`,
  },
  { on, title: 'a table prefix', source: RELATIONS, options: `entityPrefix: 'app_'` },
  ...Object.entries({ relations: RELATIONS, embeds: EMBEDS }).map(([name, source]) => ({
    on,
    title: `${name} under a snake-case strategy`,
    source: SNAKE_CASE + source,
    options: 'namingStrategy: new Snake()',
    config: { naming: 'snake-case' },
  })),
];
