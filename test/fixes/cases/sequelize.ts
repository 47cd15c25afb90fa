const pair = (shelf, book, table = '') => `
  @Table
  export class Shelf extends Model {
    ${shelf}
  }
  @Table${table}
  export class Book extends Model {
    ${book}
  }`;
const one = (body) => `
  @Table
  export class Book extends Model {
    ${body}
  }`;
const LABEL = '@Column declare label: string;';
const KEY = '@ForeignKey(() => Shelf) @Column declare shelfId: number;';
const REQUIRED_KEY = '@ForeignKey(() => Shelf) @Column({ allowNull: false }) declare shelfId: number;';
const BOOKS = '@HasMany(() => Book) declare books: Book[];';

export const sequelizeCases = {
  'corrects a key': {
    rule: 'inverse-missing',
    files: pair(`@HasMany(() => Book, '⟦shelfID→shelfId⟧') declare books: Book[];`, KEY),
  },
  'names the key that was meant': {
    rule: 'inverse-mismatch',
    files: pair(
      LABEL,
      `${KEY}
    @ForeignKey(() => Shelf) @Column declare homeId: number;
    @BelongsTo(() => Shelf⟦→, 'homeId'⟧) declare home: Shelf;`,
    ),
  },
  'names the key among other options': {
    rule: 'inverse-mismatch',
    files: pair(
      LABEL,
      `${KEY}
    @ForeignKey(() => Shelf) @Column declare homeId: number;
    @BelongsTo(() => Shelf, { onDelete: 'CASCADE'⟦→, foreignKey: 'homeId'⟧ }) declare home: Shelf;`,
    ),
  },
  'points @ForeignKey at the right model': {
    rule: 'inverse-mismatch',
    files: pair(
      LABEL,
      `@ForeignKey(() => ⟦Book→Shelf⟧) @Column declare shelfId: number;
    @BelongsTo(() => Shelf, 'shelfId') declare shelf: Shelf;`,
    ),
  },
  'marks the key': {
    rule: 'owner-missing',
    files: pair(
      BOOKS,
      `⟦→@ForeignKey(() => Shelf)
    ⟧@Column
    declare shelfId: number;`,
    ),
  },
  'adds the HasMany of a BelongsTo': {
    inverseOf: 'Book.shelf',
    files: pair(
      `${LABEL}⟦→

    @HasMany(() => Book, 'shelfId') declare books?: Book[];⟧`,
      `${KEY}
    @BelongsTo(() => Shelf) declare shelf: Shelf;`,
    ),
  },
  'keeps a new HasMany from cascading where nothing did': {
    inverseOf: 'Book.shelf',
    files: pair(
      `${LABEL}⟦→

    @HasMany(() => Book, { foreignKey: 'shelfId', onDelete: 'NO ACTION' }) declare books?: Book[];⟧`,
      `${REQUIRED_KEY}
    @BelongsTo(() => Shelf) declare shelf: Shelf;`,
    ),
  },
  'adds the BelongsTo of a HasOne': {
    inverseOf: 'Shelf.book',
    files: pair(
      '@HasOne(() => Book, { constraints: false }) declare book: Book | null;',
      `${KEY}⟦→

    @BelongsTo(() => Shelf, { foreignKey: 'shelfId', constraints: false }) declare shelf?: Shelf | null;⟧`,
    ),
  },
  'adds the other BelongsToMany, with the keys swapped': {
    inverseOf: 'Shelf.books',
    files: pair(
      `@BelongsToMany(() => Book, 'stock', 'shelfId', 'bookId') declare books: Book[];`,
      `${LABEL}⟦→

    @BelongsToMany(() => Shelf, 'stock', 'bookId', 'shelfId') declare shelves?: Shelf[];⟧`,
    ),
  },
  'removes an array initialiser, and declares the property': {
    rule: 'collection-array-initializer',
    compilerOptions: { useDefineForClassFields: true },
    files: pair('@HasMany(() => Book) ⟦→declare ⟧books: Book[]⟦ = []→⟧;', KEY),
  },
  'declares a shadowed attribute': {
    rule: 'shadowed-attribute',
    safe: true,
    compilerOptions: { useDefineForClassFields: true },
    files: one('@Column({ allowNull: false }) ⟦→declare ⟧public readonly title⟦!→⟧: string;'),
  },
  'declares in place of override': {
    rule: 'shadowed-attribute',
    safe: true,
    compilerOptions: { useDefineForClassFields: true },
    files: one('@Column({ primaryKey: true }) ⟦override id!→declare id⟧: number;'),
  },
  "adds the unique constraint for an indexBy, by the columns' names": {
    rule: 'index-by-not-unique',
    files: pair(
      `/** @indexBy label */\n    ${BOOKS}`,
      `@Column({ allowNull: false }) declare label: string;\n    ${KEY}`,
      `({ underscored: true⟦→, indexes: [{ unique: true, fields: ['shelf_id', 'label'] }]⟧ })`,
    ),
  },
  'indexes a key, under a bare @Table': {
    rule: 'foreign-key-unindexed',
    files: pair(BOOKS, KEY, `⟦→({ indexes: [{ fields: ['shelfId'] }] })⟧`),
  },
  'indexes a key by a decorator, where options would replace the other indexes': {
    rule: 'foreign-key-unindexed',
    files: pair(
      BOOKS,
      `@Index @Column declare title: string;\n    ${KEY.replace('@Column', '⟦→@Index({ unique: false }) ⟧@Column')}`,
    ),
  },
  'adds null with the column type': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: one('@Column⟦→(DataType.STRING)⟧ declare blurb: string⟦→ | null⟧;'),
  },
  'makes a column required, whose type cannot be followed by options': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: one(
      '@Column(⟦DataType.STRING(40)→{ type: DataType.STRING(40), allowNull: false }⟧) declare blurb: string;',
    ),
  },
  'makes a column required by a decorator, as its neighbours are': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: one(`@AllowNull(false) @Column declare title: string;
    ⟦→@AllowNull(false) ⟧@Column declare blurb: string;`),
  },
  'turns a bare @AllowNull round': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: one('@AllowNull⟦→(false)⟧ @Column declare blurb: string;'),
  },
  'makes a column nullable': {
    rule: 'nullability-mismatch',
    title: 'nullable',
    files: one('@AllowNull(⟦false→true⟧) @Column(DataType.TEXT) declare blurb: string | null;'),
  },
  'types a big number as it loads': {
    rule: 'column-type-mismatch',
    files: one('@Column(DataType.BIGINT) declare sold: ⟦number→string⟧ | null;'),
  },
  'keeps a reflected column as it is when its type changes': {
    rule: 'column-type-mismatch',
    files: one('@Column⟦→(DataType.BIGINT)⟧ declare sold: ⟦bigint→string⟧;'),
  },
  'makes id the primary key': {
    rule: 'primary-key-missing',
    files: one('@Column⟦→({ primaryKey: true })⟧ declare id: number;'),
  },
  "declares a field that hides one of Sequelize's own attributes": {
    rule: 'shadowed-attribute',
    safe: true,
    compilerOptions: { useDefineForClassFields: true },
    files: one(`${LABEL}\n    ⟦→declare ⟧createdAt⟦!→⟧: Date;`),
  },
};
