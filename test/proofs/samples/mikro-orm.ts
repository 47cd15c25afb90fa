import { MIKRO_ORM as on } from '../stacks';

const ID = '@PrimaryKey() id!: number;';

const RELATIONS = `
  @Entity() export class HarbourTown { ${ID}
    @OneToMany(() => Vessel, (vessel) => vessel.homePort) fleet = new Collection<Vessel>(this);
    @OneToOne(() => Lighthouse, (light) => light.harbour) light?: Rel<Lighthouse>;
    @ManyToMany(() => HarbourTown) twinTowns = new Collection<HarbourTown>(this);
  }
  @Entity() export class Lighthouse { ${ID}
    @OneToOne(() => HarbourTown, (harbour) => harbour.light, { owner: true }) harbour!: HarbourTown;
    @OneToOne({ entity: () => Lighthouse, nullable: true, joinColumn: 'next_one' }) next?: Rel<Lighthouse>;
  }
  @Entity({ tableName: 'ships' }) export class Vessel { ${ID}
    @ManyToOne(() => HarbourTown, { ref: true, nullable: true }) homePort?: Ref<HarbourTown>;
    @ManyToOne({ fieldName: 'yard' }) builtAt!: HarbourTown;
    @Property({ persist: false }) yard?: number;
    @ManyToOne(() => HarbourTown, { mapToPk: true }) boundFor!: number;
    @ManyToMany(() => Pilot, (pilot) => pilot.vessels, { owner: true }) knownPilots = new Collection<Pilot>(this);
    @ManyToMany({ entity: () => Pilot, pivotTable: 'bans', joinColumn: 'ship', inverseJoinColumn: 'who' })
    banned = new Collection<Pilot>(this);
  }
  @Entity({ schema: 'crew' }) export class Pilot {
    @PrimaryKey({ fieldName: 'licence_no' }) licence!: string;
    @ManyToMany(() => Vessel, (vessel) => vessel.knownPilots) vessels = new Collection<Vessel>(this);
    @ManyToOne(() => Pilot, { nullable: true }) mentor?: Rel<Pilot>;
    @ManyToOne(() => Pilot, { accessor: 'deputy' }) private _deputy!: Rel<Pilot>;
    @ManyToMany(() => Pilot) standsInFor = new Collection<Pilot>(this);
  }
  @Entity({ tableName: 'SmallTugs' }) export class TugBoat { ${ID}
    @OneToOne(() => Pilot, { cascade: [Cascade.ALL] }) master?: Pilot = undefined;
    @ManyToMany(() => TugBoat) partners = new Collection<TugBoat>(this);
  }`;

export const mikroOrmSamples = [
  {
    on,
    title: 'column types and options',
    source: `
      enum Grade { A = 'a', B = 'b' }
      @Entity() export class HTTPAccessLog2Entry {
        @PrimaryKey({ type: 'uuid', defaultRaw: 'gen_random_uuid()' }) id!: string;
        @Property() remoteIPv4!: string;
        @Property() hits!: number;
        @Property() seen: boolean = false;
        @Property({ onCreate: () => new Date() }) at?: Date;
        @Property({ type: 'text', nullable: true }) note!: string | null;
        @Property({ name: 'Host', length: 80 }) host!: string;
        @Property({ type: types.decimal, precision: 12, scale: 2 }) cost!: string;
        @Property({ type: new BigIntType('number') }) bytes!: number;
        @Property({ type: DecimalType }) ratio!: string;
        @Property({ columnType: 'timestamp(3)' }) closedAt!: Date;
        @Property({ type: 'date' }) day!: string;
        @Property({ type: 'Date' }) moment!: Date;
        @Property({ type: Date }) instant!: Date;
        @Property({ type: 'float' }) share!: number;
        @Property({ type: 'double' }) load!: number;
        @Property({ type: 'json' }) body!: object;
        @Property({ type: 'string[]' }) tags!: string[];
        @Property({ type: 'string', columnType: 'text' }) essay!: string;
        @Property({ version: true }) version!: number;
        @Enum(() => Grade) grade!: Grade;
        @Property({ type: 'integer' }) retries: number | null = null;
        @Property({ accessor: 'secretKey' }) private _secret!: string;
        @Formula('1') one?: number;
        @Property({ name: 'summary' }) describe(): string { return this.host; }
        @Property({ columnType: 'int generated always as (hits * 2) stored' }) doubled?: number;
        @Property({ columnType: 'bigint' }) total = 0;
        @Property({ persist: false }) get label(): string { return this.host; }
      }
      @Entity({ tableName: 'books.ledger' }) export class Ledger { @PrimaryKey() id!: bigint; }`,
    unknown: /grade type|retries nullable/,
  },
  { on, title: 'relations of every kind', source: RELATIONS },
  {
    on,
    title: 'relations under entity-case names',
    source: RELATIONS,
    options: 'namingStrategy: EntityCaseNamingStrategy',
  },
  {
    on,
    title: 'options that give way to others',
    source: `
      @Entity() export class Crane { ${ID}
        @ManyToMany(() => Dock, undefined, { mappedBy: 'cranes' }) docks = new Collection<Dock>(this);
        @ManyToOne(() => Dock, { joinColumn: 'home', fieldName: 'home_dock' }) home!: Rel<Dock>;
      }
      @Entity() export class Dock { ${ID} @ManyToMany(() => Crane) cranes = new Collection<Crane>(this); }`,
  },
  {
    on,
    title: 'composite keys and a pivot entity',
    source: `
      @Entity() export class Shelf {
        @PrimaryKey() aisle!: string;
        @PrimaryKey({ fieldName: 'level_no' }) level!: number;
        @ManyToMany({ entity: () => Part, pivotEntity: () => Stock }) parts = new Collection<Part>(this);
        @ManyToMany(() => Part) wanted = new Collection<Part>(this);
      }
      @Entity() export class Part { ${ID}
        @ManyToOne(() => Shelf) home!: Shelf;
        @ManyToOne(() => Shelf, { joinColumns: ['a', 'l'], referencedColumnNames: ['aisle', 'level_no'] }) spare!: Shelf;
      }
      @Entity() export class Stock {
        @ManyToOne(() => Shelf, { primary: true }) shelf!: Shelf;
        @ManyToOne(() => Part, { primary: true }) part!: Part;
        @Property({ default: 1 }) amount?: number;
      }
      @Entity() export class Drawing { @OneToOne(() => Part, { primary: true }) part!: Part; }
      @Entity() export class Audit { ${ID}
        @ManyToOne(() => Stock) stock!: Stock;
        @ManyToOne(() => Drawing) drawing!: Drawing;
      }`,
    unknown: /parts joinColumns/,
  },
  {
    on,
    title: 'base classes and a single table',
    source: `
      abstract class Row extends BaseEntity { ${ID} @Property() title!: string; }
      @Entity({ abstract: true }) export abstract class Owned extends Row { @ManyToOne(() => Studio) owner!: Rel<Studio>; }
      @Entity() export class Studio extends Row {
        @Property({ type: 'text', fieldName: 'studio_name' }) override title: string = '';
        @OneToMany(() => Film, 'studio') films = new Collection<Film>(this);
      }
      @Entity({ tableName: 'works', discriminatorColumn: 'workType', abstract: true }) export abstract class Work extends Owned {
        @ManyToMany(() => Work) cites = new Collection<Work>(this);
      }
      @Entity({ discriminatorValue: 'film' }) export class Film extends Work {
        @Property() minutes!: number;
        @ManyToOne(() => Studio) studio!: Studio;
        @ManyToMany(() => Studio) backers = new Collection<Studio>(this);
      }
      @Entity() export class Song extends Work {
        @Property() bars!: number;
        @ManyToMany(() => Song) covers = new Collection<Song>(this);
      }
      @Entity() export class Prize extends Row { @ManyToMany(() => Song) songs = new Collection<Song>(this); }`,
    unknown: /(Film|Song) column \w+ nullable|work_type type|covers joinColumns/,
  },
  {
    on,
    title: 'embeddables',
    source: `
      @Embeddable() export class Point { @Property() northMetres!: number; @Property({ fieldName: 'east_m' }) east!: number; }
      @Embeddable() export class Place {
        @Property() streetName!: string;
        @Embedded(() => Point) geoPoint!: Point;
        @Embedded(() => Point, { prefix: 'gate_' }) gate!: Point;
        @ManyToOne(() => Region) inRegion!: Rel<Region>;
      }
      @Embeddable() export class Halt { @Embedded(() => Point) at!: Point; @ManyToOne(() => Region) near!: Rel<Region>; }
      @Entity() export class Region { ${ID} }
      @Entity() @Index({ properties: ['startsAt.streetName'] }) export class Route { ${ID}
        @Embedded(() => Place) startsAt!: Place;
        @Embedded(() => Point, { prefix: 'via_' }) viaPoint!: Point;
        @Embedded(() => Halt, { prefix: 'lastStop_' }) last!: Halt;
        @Embedded(() => Point, { fieldName: 'TurnAt' }) turn!: Point;
        @Embedded({ entity: () => Point, prefix: false }) end!: Point;
        @Embedded(() => Point, { nullable: true }) rest?: Point;
        @Embedded(() => Point, { persist: false }) guess?: Point;
        @Embedded(() => Point, { object: true }) raw!: Point;
        @Embedded(() => Point, { array: true }) stops!: Point[];
      }`,
    unknown: /column ((raw|stops) (type|nullable|primary)|\w*gate_\w+ )/,
  },
  {
    on,
    title: 'EntitySchema and defineEntity',
    source: `
      class Kiln { id!: number; peakHeat?: number; pots = new Collection<object>(this); }
      export const KilnSchema = new EntitySchema({
        class: Kiln, tableName: 'kilns',
        properties: {
          id: { type: 'number', primary: true },
          peakHeat: { type: 'number', nullable: true },
          pots: { kind: '1:m', entity: () => ClayPot, mappedBy: 'kiln' },
        },
      });
      export const Size = defineEntity({ name: 'Size', embeddable: true, properties: (p) => ({ widthCm: p.integer() }) });
      export const Base = defineEntity({
        name: 'Base', abstract: true,
        properties: (p) => ({ id: p.integer().primary(), madeAt: p.datetime().onCreate(() => new Date()) }),
      });
      export const ClayPot = defineEntity({
        name: 'ClayPot', extends: Base,
        properties: (p) => ({
          glaze: p.text().nullable().fieldName('glaze_name'),
          price: p.decimal().precision(8).scale(2),
          marks: p.json(),
          size: () => p.embedded(Size).prefix('outer_'),
          kiln: () => p.manyToOne(KilnSchema).inversedBy('pots'),
          lid: () => p.oneToOne(ClayPot).nullable().joinColumn('lid_ref'),
          firedIn: () => p.manyToMany(KilnSchema),
        }),
      });`,
  },
  {
    on,
    title: 'schemas whose classes extend each other',
    source: `
      abstract class Row { id!: number; }
      class Oven extends Row { heat!: number; }
      class Tray extends Row { oven!: Oven; }
      export const RowSchema = new EntitySchema({ class: Row, abstract: true, properties: { id: { type: 'number', primary: true } } });
      export const OvenSchema = new EntitySchema({ class: Oven, extends: Row, properties: { heat: { type: 'number' } } });
      export const TraySchema = new EntitySchema({ class: Tray, properties: { oven: { kind: 'm:1', entity: () => Oven } } });`,
  },
  {
    on: ['mikro-orm-7'],
    title: 'classes that extend their schemas',
    source: `
      export const RowSchema = defineEntity({ name: 'Row', abstract: true, properties: { id: p.uuid().primary() } });
      abstract class Row extends RowSchema.class {}
      RowSchema.setClass(Row);
      export const OvenSchema = defineEntity({
        name: 'Oven', extends: Row,
        properties: { heat: p.integer(), trays: () => p.oneToMany(Tray).mappedBy('oven') },
      });
      class Oven extends OvenSchema.class {}
      OvenSchema.setClass(Oven);
      export const Tray = defineEntity({ name: 'Tray', extends: RowSchema, properties: { oven: () => p.manyToOne(Oven) } });`,
  },
  {
    on: ['mikro-orm-7'],
    title: 'a discriminator with a column of its own, and a relation through another entity',
    source: `
      @Entity({ discriminator: 'kind', discriminatorColumn: 'beast_kind' }) export class Beast { ${ID} }
      @Entity({ discriminator: 'kind', discriminatorColumn: 'pen_kind' }) export class Pen { ${ID}
        @Property({ fieldName: 'pen_kind' }) kind?: string;
        @ManyToOne(() => Beast, { through: () => Stay, orderBy: { since: 'desc' } }) newest?: Rel<Beast>;
      }
      @Entity() export class Stay { ${ID}
        @ManyToOne(() => Pen) pen!: Pen;
        @ManyToOne(() => Beast) beast!: Beast;
        @Property() since!: Date;
      }`,
    unknown: /beast_kind (type|nullable)/,
  },
  {
    on: ['mikro-orm-7'],
    title: 'standard decorators',
    compilerOptions: {
      experimentalDecorators: false,
      emitDecoratorMetadata: false,
      useDefineForClassFields: true,
    },
    source: `
      @Entity() export class Hive {
        @PrimaryKey({ type: 'integer' }) id!: number;
        @Property({ type: 'string', nullable: true }) queenName?: string;
        @OneToMany(() => Frame, (frame) => frame.hive) frames = new Collection<Frame>(this);
      }
      @Entity() export class Frame {
        @PrimaryKey({ type: 'uuid' }) id!: string;
        @ManyToOne(() => Hive) hive!: Hive;
      }`,
  },
  {
    on: ['mikro-orm-7'],
    title: 'a target key and a polymorphic relation',
    source: `
      @Entity() export class Photo { ${ID}
        @Property({ unique: true }) shortCode!: string;
        @OneToMany(() => Vote, (vote) => vote.subject) votes = new Collection<Vote>(this);
      }
      @Entity() export class Poem { ${ID} @OneToMany(() => Vote, (vote) => vote.subject) votes = new Collection<Vote>(this); }
      @Entity() export class Vote { ${ID}
        @ManyToOne(() => [Photo, Poem]) subject!: Photo | Poem;
        @ManyToOne(() => Photo, { targetKey: 'shortCode' }) avatar!: Photo;
      }`,
    unknown: /Vote (column subject_|relation subject )|votes inverse/,
  },
];
