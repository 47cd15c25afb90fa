import { SEQUELIZE as on } from '../stacks';

const ASSOCIATIONS = `
  @Table export class Person extends Model {
    @Unique @Column declare badgeNo: string;
    @HasMany(() => Vessel, 'skipperId') declare commands: Vessel[];
    @HasOne(() => Locker) declare locker?: Locker;
    @BelongsToMany(() => Vessel, () => CrewPlace) declare ships: Vessel[];
    @BelongsToMany(() => Person, 'friendships', 'personId', 'friendId') declare friends: Person[];
  }
  @Table export class Locker extends Model {
    @ForeignKey(() => Person) @AllowNull(false) @Column declare personId: number;
    @BelongsTo(() => Person) declare person: Person;
  }
  @Table export class Vessel extends Model {
    @ForeignKey(() => Person) @Column({ field: 'skipper' }) declare skipperId: number;
    @BelongsTo(() => Person, 'skipperId') declare master: Person;
    @BelongsTo(() => Person, { foreignKey: { name: 'ownerBadge', allowNull: false }, targetKey: 'badgeNo' }) declare owner: Person;
    @BelongsTo(() => Locker, { foreignKey: { name: 'lockerId', field: 'chart_locker' } }) declare locker: Locker;
    @BelongsToMany(() => Person, { through: { model: () => CrewPlace } }) declare crew: Person[];
  }
  @Table export class CrewPlace extends Model {
    @ForeignKey(() => Person) @Column declare personId: number;
    @ForeignKey(() => Vessel) @Column declare vesselId: number;
  }`;

export const sequelizeSamples = [
  {
    on,
    title: 'column types and options',
    source: `
      @Table export class HTTPAccessEntry extends Model {
        @PrimaryKey @Default(DataType.UUIDV4) @Column(DataType.UUID) declare id: string;
        @Column declare host: string;
        @Column declare hits: number;
        @Column declare seen: boolean;
        @Column declare at: Date;
        @AllowNull @Column(DataType.TEXT) declare note: string | null;
        @AllowNull(false) @Column(DataType.STRING(40)) declare agent: string;
        @Column({ type: DataType.DECIMAL(12, 2), field: 'cost_eur', allowNull: false }) declare cost: string;
        @Column(DataType.BIGINT) declare bytes: string;
        @Column(DataType.FLOAT) declare share: number;
        @Column(DataType.DOUBLE) declare load: number;
        @Column(DataType.DATEONLY) declare day: string;
        @Column(DataType.JSONB) declare body: object;
        @Column(DataType.ARRAY(DataType.INTEGER)) declare ports: number[];
        @Column(DataType.ENUM('a', 'b')) declare grade: 'a' | 'b';
        @Column({ type: 'CITEXT' }) declare mail: string;
        @Column(DataType.VIRTUAL) declare label: string;
        @Column(DataType.STRING) get upper(): string { return this.getDataValue('upper'); }
      }`,
    unknown: /upper nullable/,
  },
  {
    on,
    title: 'table options, timestamps and base classes',
    source: `
      abstract class Row extends Model {
        @PrimaryKey @AutoIncrement @Column declare rowNo: number;
        @CreatedAt declare madeOn: Date;
      }
      @Table({ underscored: true, paranoid: true, version: true }) export class StockCategory extends Row {}
      @Table({ freezeTableName: true, timestamps: false, schema: 'farm' }) export class Goose extends Model {}
      @Table({ tableName: 'herd', updatedAt: false, createdAt: 'bornOn' }) export class Ox extends Model {}
      @Table({ timestamps: false }) export class Child extends Model {
        @DeletedAt declare leftAt: Date | null;
        @UpdatedAt @Column({ field: 'seen' }) declare seenAt: Date;
      }
      @Table export class Pairing extends Model {
        @PrimaryKey @Column declare left: number;
        @Column({ primaryKey: true }) declare right: number;
      }`,
  },
  {
    on,
    title: 'names and a schema under define',
    source: `@Table({ updatedAt: 'seenOn', indexes: [{ fields: ['born'] }] }) export class Lamb extends Model {}`,
    options: `define: { createdAt: 'born', updatedAt: 'changed', deletedAt: 'sold', paranoid: true, schema: 'farm' }`,
  },
  {
    on,
    title: 'attributes that a subclass declares again',
    source: `
      @Table export class Barn extends Model {}
      abstract class Housed extends Model {
        @ForeignKey(() => Barn) @Column declare barnId: number;
        @Column({ type: DataType.BIGINT, field: 'keeper', allowNull: false }) declare keeperId: string;
      }
      @Table export class Keeper extends Model {}
      @Table export class Cow extends Housed {
        @Column({ field: 'barn_no' }) declare barnId: number;
        @ForeignKey(() => Keeper) declare keeperId: string;
        @BelongsTo(() => Barn) declare barn: Barn;
        @BelongsTo(() => Keeper) declare keeper: Keeper;
      }`,
  },
  {
    on,
    title: 'a key that only its association makes required',
    source: `
      @Table export class Barn extends Model {}
      @Table export class Cow extends Model {
        @ForeignKey(() => Barn) @Column declare barnId: number;
        @BelongsTo(() => Barn, { foreignKey: { allowNull: false } }) declare barn: Barn;
      }`,
    unknown: /barnId nullable/,
  },
  {
    on,
    title: 'several associations on one property, and an attribute that a decorator adds',
    source: `
      import { addAttribute } from 'sequelize-typescript';
      const Cents = () => (target: object, key: string) => addAttribute(target, key, { type: DataType.BIGINT, allowNull: false });
      @Table export class Barn extends Model {}
      @Table export class Keeper extends Model {}
      @Table export class Cow extends Model {
        @BelongsTo(() => Barn, { as: 'barn', foreignKey: 'barnId' })
        @BelongsTo(() => Keeper, 'keeperId') declare keeper: Keeper;
        @BelongsTo(() => Keeper, { as: 'seller', foreignKey: 'sellerId' }) @Cents() declare price: string;
      }`,
  },
  { on, title: 'associations of every kind', source: ASSOCIATIONS },
  {
    on,
    title: 'associations under global defaults',
    source: ASSOCIATIONS,
    options: 'define: { underscored: true, timestamps: false }',
  },
];
