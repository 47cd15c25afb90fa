import { entitiesWith } from './entities';

const ID = `@PrimaryKey({ type: 'int' }) id!: number;`;
const { one, pair } = entitiesWith(ID);
const LABEL = `@Property({ type: 'text' }) label!: string;`;
const BOOKS = '@OneToMany(() => Book, (book) => book.shelf) books = new Collection<Book>(this);';
const SHELF = '@ManyToOne(() => Shelf) shelf!: Shelf;';
const TO_BOOKS = '@OneToMany(() => Book, (book) => book.shelf)';

const built = (shelf, book, options = '') => `
  export const Shelf = defineEntity({
    name: 'Shelf',
    properties: {
      id: p.integer().primary(),${shelf}
    },
  });
  export const Book = defineEntity({
    name: 'Book',
    properties: {
      id: p.integer().primary(),${book}
    },${options}
  });`;

export const mikroOrmCases = {
  'points mappedBy at the right property': {
    rule: 'inverse-missing',
    files: pair(
      `@OneToMany({ entity: () => Book, mappedBy: '⟦shelv→shelf⟧' }) books = new Collection<Book>(this);`,
      SHELF,
    ),
  },
  'gives mappedBy to a one-to-many that has none': {
    rule: 'inverse-missing',
    files: pair('@OneToMany(() => Book⟦→, (book) => book.shelf⟧) books = new Collection<Book>(this);', SHELF),
  },
  'removes inversedBy': {
    rule: 'inverse-missing',
    title: 'Remove',
    files: pair('', `@ManyToOne(() => Shelf⟦, { inversedBy: 'books' }→⟧) shelf!: Shelf;`),
  },
  'creates the missing many-to-one': {
    rule: 'inverse-missing',
    title: 'Add the other side',
    files: pair(BOOKS, `${LABEL}⟦→\n    ${SHELF}⟧`),
  },
  'adds the inverse of a many-to-one in another file': {
    inverseOf: 'Book.shelf',
    files: {
      'book.ts': `
        import { Shelf } from './shelf.js';
        @Entity()
        export class Book {
          ${ID}
          @ManyToOne(() => Shelf⟦→, { inversedBy: 'books' }⟧) shelf!: ⟦Shelf→Rel<Shelf>⟧;
        }`,
      'shelf.ts': `
        ⟦→import { Book } from './book.js';
        ⟧@Entity()
        export class Shelf {
          ${ID}⟦→

          ${BOOKS}⟧
        }`,
    },
    isModule: true,
  },
  'adds the inverse of a many-to-many': {
    inverseOf: 'Book.shelves',
    files: pair(
      `${LABEL}⟦→
    @ManyToMany(() => Book, (book) => book.shelves) books = new Collection<Book>(this);⟧`,
      '@ManyToMany(() => Shelf⟦→, (shelf) => shelf.books, { owner: true }⟧) shelves = new Collection<Shelf>(this);',
    ),
  },
  'adds the inverse of a one-to-one whose options come first': {
    inverseOf: 'Book.shelf',
    files: pair(
      `${LABEL}⟦→
    @OneToOne(() => Book, (book) => book.shelf, { nullable: true }) book?: Book | null;⟧`,
      `@OneToOne({ entity: () => Shelf⟦→, inversedBy: 'book'⟧ }) shelf!: Shelf;`,
    ),
  },
  'adds an owning one-to-one, and keeps a later class out of metadata': {
    rule: 'inverse-missing',
    title: 'Add the other side',
    files: pair(
      `${LABEL}⟦→
    @OneToOne(() => Book, (book) => book.shelf, { owner: true }) book!: Rel<Book>;⟧`,
      '@OneToOne(() => Shelf, (shelf) => shelf.book) shelf!: Shelf;',
    ),
  },
  'makes a side with arguments the owner': {
    rule: 'owner-missing',
    title: 'Book.shelves',
    files: pair(
      `@ManyToMany(() => Book, 'shelves') books = new Collection<Book>(this);`,
      `@ManyToMany(() => Shelf, 'books'⟦→, { owner: true }⟧) shelves = new Collection<Shelf>(this);`,
    ),
  },
  'makes a side with options the owner': {
    rule: 'owner-missing',
    title: 'Book.shelves',
    files: pair(
      `@ManyToMany(() => Book, 'shelves') books = new Collection<Book>(this);`,
      `@ManyToMany({ entity: () => Shelf, ⟦mappedBy→inversedBy⟧: 'books' }) shelves = new Collection<Shelf>(this);`,
    ),
  },
  'takes owner from one of two owners': {
    rule: 'owner-both',
    title: 'Shelf.books',
    files: pair(
      `@ManyToMany(() => Book, 'shelves'⟦, { owner: true, pivotTable: 'stock' }→⟧) books = new Collection<Book>(this);`,
      `@ManyToMany(() => Shelf, 'books', { owner: true }) shelves = new Collection<Shelf>(this);`,
    ),
  },
  'turns inversedBy into mappedBy': {
    rule: 'owner-both',
    title: 'Book.shelf',
    files: pair(
      `@OneToOne(() => Book, { inversedBy: 'shelf', nullable: true }) book!: Book | null;`,
      `@OneToOne(() => Shelf, { ⟦inversedBy→mappedBy⟧: 'book' }) shelf!: Shelf;`,
    ),
  },
  'initialises a declared Collection': {
    rule: 'collection-uninitialized',
    safe: true,
    files: pair(`${TO_BOOKS} books⟦!→⟧: Collection<Book>⟦→ = new Collection<Book>(this)⟧;`, SHELF),
  },
  'turns an array into a Collection': {
    rule: 'collection-uninitialized',
    files: pair(`${TO_BOOKS} books⟦: Book[] = []→ = new Collection<Book>(this)⟧;`, SHELF),
  },
  "moves a constructor's array to the field, as a Collection": {
    rule: 'collection-uninitialized',
    files: pair(
      `${TO_BOOKS} books⟦: Book[]→ = new Collection<Book>(this)⟧;
    constructor() {⟦
      this.books = [];→⟧
    }`,
      SHELF,
    ),
  },
  'adds the unique constraint for an indexBy': {
    rule: 'index-by-not-unique',
    files: pair(
      `/** @indexBy label */\n    ${BOOKS}`,
      `${LABEL}\n    ${SHELF}`,
      `⟦→\n  @Unique({ properties: ['shelf', 'label'] })⟧`,
    ),
  },
  'indexes a key': { rule: 'foreign-key-unindexed', files: pair(BOOKS, `⟦→@Index() ⟧${SHELF}`) },
  'corrects the key of an order': {
    rule: 'unknown-field',
    files: pair(
      `@OneToMany(() => Book, 'shelf', { orderBy: { ⟦labl→label⟧: 'asc' } }) books = new Collection<Book>(this);`,
      `${LABEL}\n    ${SHELF}`,
    ),
  },
  'adds null': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: one(`@Property({ type: 'text', nullable: true }) blurb!: string⟦→ | null⟧;`),
  },
  'makes an optional column required, in its type too': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: one(`@Property({ type: 'text'⟦, nullable: true→⟧ }) blurb⟦?→!⟧: string;`),
  },
  'says so where a required key would be nullable by default': {
    rule: 'nullability-mismatch',
    title: 'required',
    stacks: ['mikro-orm-6'],
    files: `
      import { Cascade, Entity, OneToOne, PrimaryKey } from '@mikro-orm/core';
      @Entity()
      export class Cover {
        ${ID}
      }
      @Entity()
      export class Book {
        ${ID}
        @OneToOne(() => Cover, { cascade: [Cascade.ALL], nullable: ⟦true→false⟧ }) cover!: Cover;
      }`,
  },
  'makes a relation nullable': {
    rule: 'nullability-mismatch',
    title: 'nullable',
    stacks: ['mikro-orm-6'],
    files: pair('', '@ManyToOne(() => Shelf⟦→, { nullable: true }⟧) shelf!: Shelf | null;'),
  },
  'makes an enum nullable, whose items cannot be followed by options': {
    rule: 'nullability-mismatch',
    title: 'nullable',
    stacks: ['mikro-orm-6'],
    files: `
      export enum Genre { Verse = 'verse' }${one('@Enum(⟦() => Genre→{ items: () => Genre, nullable: true }⟧) genre!: Genre | null;').replaceAll('\n', '\n    ')}`,
  },
  'states the type that reflection gave before adding null': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    stacks: ['mikro-orm-6'],
    files: one(`@Property({ nullable: true⟦→, type: 'number'⟧ }) pages!: number⟦→ | null⟧;`),
  },
  'states the target that reflection gave before adding null': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    stacks: ['mikro-orm-6'],
    files: pair('', '@ManyToOne({ nullable: true⟦→, entity: () => Shelf⟧ }) shelf!: Shelf⟦→ | null⟧;'),
  },
  'keeps a big number a number when adding null': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    stacks: ['mikro-orm-6'],
    files: one(
      `@Property({ type: 'bigint', nullable: true⟦→, runtimeType: 'number'⟧ }) sold!: number⟦→ | null⟧;`,
    ),
  },
  'types a big number as it loads': {
    rule: 'column-type-mismatch',
    files: one(`@Property({ type: 'decimal', nullable: true }) price!: ⟦number→string⟧ | null;`),
  },
  "corrects a Collection's type": {
    rule: 'target-type-mismatch',
    files: pair(`${TO_BOOKS} books = new Collection<⟦Shelf→Book⟧>(this);`, SHELF),
  },
  'makes id the primary key': {
    rule: 'primary-key-missing',
    files: `
      @Entity()
      export class Book {
        @⟦Property→PrimaryKey⟧({ type: 'uuid' }) id!: string;
      }`,
  },
  'imports Collection as a value, in place of a type': {
    rule: 'collection-uninitialized',
    safe: true,
    stacks: ['mikro-orm-6'],
    files: `
      import type { ⟦Collection, →⟧Opt } from '@mikro-orm/core';
      import { ⟦→Collection, ⟧Entity, ManyToMany, PrimaryKey } from '@mikro-orm/core';
      @Entity()
      export class Book {
        @PrimaryKey({ type: 'int' }) id!: Opt<number>;
        @ManyToMany(() => Book) cites⟦!→⟧: Collection<Book>⟦→ = new Collection<Book>(this)⟧;
      }`,
  },
  'imports from the driver, where the file does': {
    rule: 'collection-uninitialized',
    stacks: ['mikro-orm-6'],
    files: `
      import { ⟦→Collection, ⟧Entity, ManyToMany, PrimaryKey } from '@mikro-orm/postgresql';
      @Entity()
      export class Book {
        @PrimaryKey() id!: number;
        @ManyToMany(() => Book) cites⟦!: Book[]→ = new Collection<Book>(this)⟧;
      }`,
  },
  'imports Collection from the core, and a decorator from beside the others': {
    inverseOf: 'Book.parent',
    stacks: ['mikro-orm-7'],
    files: `
      import { Entity, ManyToOne, ⟦→OneToMany, ⟧PrimaryKey } from '@mikro-orm/decorators/legacy';⟦→
      import { Collection } from '@mikro-orm/core';⟧
      @Entity()
      export class Book {
        ${ID}
        @ManyToOne(() => Book, { nullable: true⟦→, inversedBy: 'children'⟧ }) parent!: Book | null;⟦→
        @OneToMany(() => Book, (book) => book.parent) children = new Collection<Book>(this);⟧
      }`,
  },
  'edits builders: adds the inverse': {
    inverseOf: 'Book.shelf',
    files: built(
      `⟦→\n      books: () => p.oneToMany(Book).mappedBy('shelf'),⟧`,
      `\n      shelf: () => p.manyToOne(Shelf)⟦→.inversedBy('books')⟧,`,
    ),
  },
  'edits builders: makes a side the owner': {
    rule: 'owner-missing',
    title: 'Book.shelves',
    files: built(
      `\n      books: () => p.manyToMany(Book).mappedBy('shelves'),`,
      `
      shelves: () =>
        p
          .manyToMany(Shelf)
          .⟦mappedBy→inversedBy⟧('books'),`,
    ),
  },
  'edits builders: adds to the unique constraints': {
    rule: 'foreign-key-unindexed',
    files: built(
      `\n      books: () => p.oneToMany(Book).mappedBy('shelf'),`,
      `\n      title: p.string(),\n      shelf: () => p.manyToOne(Shelf),`,
      `\n    indexes: [{ properties: ['title'] }⟦→, { properties: ['shelf'] }⟧],`,
    ),
  },
  'edits a schema: the primary key': {
    rule: 'primary-key-missing',
    files: `
      export const Book = new EntitySchema<{ id: number }>({
        name: 'Book',
        properties: { id: { type: 'int'⟦→, primary: true⟧ } },
      });`,
  },
  'makes an optional column nullable, in its type too': {
    rule: 'nullability-mismatch',
    stacks: ['mikro-orm-6'],
    files: one(`@Property(⟦→{ nullable: true, type: 'Date' }⟧) lentAt?: Date⟦→ | null⟧;`),
  },
  'refers to a target by its class': {
    rule: 'target-not-entity',
    stacks: ['mikro-orm-7'],
    files: {
      'shelf.ts': `
        @Entity()
        export class Shelf {
          ${ID}
        }`,
      'book.ts': `
        import ⟦type →⟧{ Shelf } from './shelf.js';
        @Entity()
        export class Book {
          ${ID}
          @ManyToOne(⟦'Shelf'→() => Shelf⟧) shelf!: Shelf;
        }`,
    },
  },
  'moves the decorators out of an import': {
    rule: 'deprecated-api',
    stacks: ['mikro-orm-7'],
    files: `
      import { Collection⟦, Entity, ManyToMany as Many, PrimaryKey→⟧ } from '@mikro-orm/core';⟦→
      import { Entity, ManyToMany as Many, PrimaryKey } from '@mikro-orm/decorators/legacy';⟧
      @Entity()
      export class Book {
        ${ID}
        @Many(() => Book) cites = new Collection<Book>(this);
      }`,
  },
  'moves an import of nothing but decorators': {
    rule: 'deprecated-api',
    stacks: ['mikro-orm-7'],
    files: `
      import { Entity, PrimaryKey } from '@mikro-orm/⟦core→decorators/legacy⟧';
      @Entity()
      export class Book {
        ${ID}
      }`,
  },
};
