import { entitiesWith } from './entities';

const ID = '@PrimaryGeneratedColumn() id!: number;';
const { one, pair } = entitiesWith(ID);
const BOOKS = '@OneToMany(() => Book, (book) => book.shelf) books!: Book[];';
const SHELF = '@ManyToOne(() => Shelf, (shelf) => shelf.books) shelf!: Shelf | null;';

/** On 0.3 a new inverse side must state the rules that the join table had without it. */
const inEachMajor = (name, example) => ({
  [`${name} (0.3)`]: {
    ...example(`, { onDelete: 'CASCADE', onUpdate: 'CASCADE' }`),
    stacks: ['typeorm-0.3'],
  },
  [name]: { ...example(''), stacks: ['typeorm-1'] },
});

export const typeormCases = {
  'points a selector at the right property': {
    rule: 'inverse-missing',
    files: pair('@OneToMany(() => Book, (book) => book.⟦shelv→shelf⟧) books!: Book[];', SHELF),
  },
  'points a string at the right property': {
    rule: 'inverse-not-relation',
    files: pair(`@OneToMany('Book', '⟦id→shelf⟧') books!: Book[];`, SHELF),
  },
  'replaces an inverse that names the wrong side': {
    rule: 'inverse-mismatch',
    files: pair(
      `${BOOKS}
    @OneToMany(() => Book, (book) => book.⟦shelf→home⟧) owned!: Book[];`,
      `${SHELF}
    @ManyToOne(() => Shelf, (shelf) => shelf.owned) home!: Shelf | null;`,
    ),
  },
  'replaces an inverse of the wrong kind': {
    rule: 'inverse-kind',
    files: pair(
      '@OneToMany(() => Book, (book) => book.⟦seenOn→shelf⟧) books!: Book[];',
      `${SHELF}
    @ManyToMany(() => Shelf) @JoinTable() seenOn!: Shelf[];`,
    ),
  },
  'removes an inverse before the options': {
    rule: 'inverse-not-relation',
    title: 'Remove',
    files: pair('', '@ManyToOne(() => Shelf, ⟦(shelf) => shelf.id, →⟧{ eager: true }) shelf!: Shelf | null;'),
  },
  ...inEachMajor('names the inverse on a many-to-many owner, before its options', (rules) => ({
    rule: 'inverse-undeclared',
    safe: true,
    files: pair(
      '@ManyToMany(() => Book, ⟦→(book) => book.shelves, ⟧{ eager: true }) @JoinTable() books!: Book[];',
      `@ManyToMany(() => Shelf, (shelf) => shelf.books⟦→${rules}⟧) shelves!: Shelf[];`,
    ),
  })),
  ...inEachMajor(
    'names the inverse in place of a placeholder, as a string beside a string target',
    (rules) => ({
      rule: 'inverse-undeclared',
      safe: true,
      files: pair(
        `@ManyToMany('Book', ⟦undefined→'shelves'⟧, { eager: true }) @JoinTable() books!: Book[];`,
        `@ManyToMany(() => Shelf, (shelf) => shelf.books⟦→${rules}⟧) shelves!: Shelf[];`,
      ),
    }),
  ),
  ...inEachMajor('has the owner answer a mended many-to-many', (rules) => ({
    rule: 'inverse-missing',
    files: pair(
      '@ManyToMany(() => Book⟦→, (book) => book.shelves⟧) @JoinTable() books!: Book[];',
      `@ManyToMany(() => Shelf, (shelf) => shelf.⟦boks→books${rules}⟧) shelves!: Shelf[];`,
    ),
  })),
  'creates the missing many-to-one in the other file': {
    rule: 'inverse-missing',
    title: 'Add the other side',
    files: {
      'shelf.ts': `
        import { Book } from './library/book';

        @Entity()
        export class Shelf {
          ${ID}
          @OneToMany(() => Book, (book) => book.place) books!: Book[];
        }`,
      'library/book.ts': `
        import { Entity, ⟦→ManyToOne, ⟧PrimaryGeneratedColumn } from 'typeorm';⟦→
        import { Shelf } from '../shelf';⟧

        @Entity()
        export class Book {
          @PrimaryGeneratedColumn()
          id!: number; // never reused⟦→

          @ManyToOne(() => Shelf, (shelf) => shelf.books)
          place!: Shelf | null;⟧

          describe(): string {
            return 'a book';
          }
        }`,
    },
  },
  'adds the inverse of a many-to-one': {
    inverseOf: 'Book.shelf',
    files: pair(
      `@Column() label!: string;⟦→
    ${BOOKS}⟧`,
      '@ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null;',
    ),
  },
  'adds the inverse of a lazy one-to-one, named by its role among two': {
    inverseOf: 'Book.cover',
    files: pair(
      `@Column() label!: string;⟦→
    @OneToOne(() => Book, (book) => book.cover) coverBook!: Promise<Book | null>;⟧`,
      `@OneToOne(() => Shelf⟦→, (shelf) => shelf.coverBook⟧) @JoinColumn() cover!: Promise<Shelf | null>;
    @ManyToOne(() => Shelf) shelf!: Shelf | null;`,
    ),
  },
  ...inEachMajor('adds the inverse of a many-to-many', (rules) => ({
    inverseOf: 'Book.shelves',
    files: pair(
      `@Column() label!: string;⟦→
    @ManyToMany(() => Book, (book) => book.shelves${rules}) books!: Book[];⟧`,
      '@ManyToMany(() => Shelf⟦→, (shelf) => shelf.books⟧) @JoinTable() shelves!: Shelf[];',
    ),
  })),
  'adds the children of a parent': {
    inverseOf: 'Book.parent',
    files: one(`@ManyToOne(() => Book⟦→, (book) => book.children⟧) parent!: Book | null;⟦→
    @OneToMany(() => Book, (book) => book.parent) children!: Book[];⟧`),
  },
  'adds the owner that an inverse many-to-many names': {
    rule: 'inverse-missing',
    title: 'Add the other side',
    files: pair(
      `@Column() label!: string;⟦→
    @ManyToMany(() => Book, (book) => book.shelves) @JoinTable() books!: Book[];⟧`,
      '@ManyToMany(() => Shelf, (shelf) => shelf.books) shelves!: Shelf[];',
    ),
  },
  'adds the inverse of a relation that is embedded and inherited': {
    inverseOf: 'Book.place.shelf',
    files: `
      @Entity()
      export class Shelf {
        ${ID}⟦→

        ${BOOKS.replace('book.shelf', 'book.place.shelf')}⟧
      }
      export class Place {
        @ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null;
      }
      export abstract class Item {
        @Column(() => Place) place!: Place;
      }
      @Entity()
      export class Book extends Item {
        ${ID}
      }`,
  },
  'adds an inverse by name, with a type import, where the target is a string': {
    inverseOf: 'Book.shelf',
    files: {
      'book.ts': `
        import type { Shelf } from './shelf';
        @Entity()
        export default class Book {
          ${ID}
          @ManyToOne('Shelf'⟦→, 'books'⟧) shelf!: Shelf | null;
        }`,
      'shelf.ts': `
        ⟦→import type Book from './book';
        ⟧@Entity()
        export class Shelf {
          ${ID}⟦→

          @OneToMany('Book', 'shelf') books!: Book[];⟧
        }`,
    },
  },
  'adds a join column': {
    rule: 'owner-missing',
    files: pair(
      '',
      `@OneToOne(() => Shelf) // where it lies⟦→
    @JoinColumn()⟧
    shelf!: Shelf | null;`,
    ),
  },
  'adds a join table': {
    rule: 'owner-missing',
    title: 'Shelf.books',
    files: pair(
      '@ManyToMany(() => Book, (book) => book.shelves) ⟦→@JoinTable() ⟧books!: Book[];',
      '@ManyToMany(() => Shelf, (shelf) => shelf.books) shelves!: Shelf[];',
    ),
  },
  'removes one of two join columns': {
    rule: 'owner-both',
    title: 'Shelf.book ',
    files: pair(
      `@OneToOne(() => Book, (book) => book.shelf)⟦
    @JoinColumn({ name: 'book_id' })→⟧
    book!: Book | null;`,
      '@OneToOne(() => Shelf, (shelf) => shelf.book) @JoinColumn() shelf!: Shelf | null;',
    ),
  },
  ...inEachMajor('removes one of two join tables, and has the owner name its inverse', (rules) => ({
    rule: 'owner-both',
    title: 'Shelf.books ',
    files: pair(
      `@ManyToMany(() => Book, (book) => book.shelves⟦→${rules}⟧) ⟦@JoinTable() →⟧books!: Book[];`,
      '@ManyToMany(() => Shelf⟦→, (shelf) => shelf.books⟧) @JoinTable() shelves!: Shelf[];',
    ),
  })),
  'removes an ignored decorator': {
    rule: 'ignored-option',
    safe: true,
    files: pair('@OneToMany(() => Book, (book) => book.shelf) ⟦@JoinColumn() →⟧books!: Book[];', SHELF),
  },
  'removes an ignored option with its object': {
    rule: 'ignored-option',
    files: pair(
      `@OneToMany(() => Book, (book) => book.shelf⟦, { onDelete: 'CASCADE' }→⟧) books!: Book[];`,
      SHELF,
    ),
  },
  'ends an eager cycle': {
    rule: 'eager-cycle',
    title: 'Shelf.books',
    files: pair(
      `@OneToMany(() => Book, (book) => book.shelf, { ⟦eager: true, →⟧cascade: ['insert'] }) books!: Book[];`,
      '@ManyToOne(() => Shelf, (shelf) => shelf.books, { eager: true }) shelf!: Shelf | null;',
    ),
  },
  'removes an array initialiser': {
    rule: 'collection-array-initializer',
    safe: true,
    files: pair('@OneToMany(() => Book, (book) => book.shelf) books⟦→!⟧: Book[]⟦ = []→⟧;', SHELF),
  },
  'keeps the type that an initialiser gave': {
    rule: 'collection-array-initializer',
    safe: true,
    files: pair('@OneToMany(() => Book, (book) => book.shelf) books⟦ = [] as →!: ⟧Book[];', SHELF),
  },
  "removes a constructor's array": {
    rule: 'collection-array-initializer',
    files: pair(
      `@OneToMany(() => Book, (book) => book.shelf) books⟦→!⟧: Book[];
    constructor() {⟦
      this.books = [];→⟧
    }`,
      SHELF,
    ),
  },
  "keeps a constructor's argument without its fallback": {
    rule: 'collection-array-initializer',
    files: pair(
      `@OneToMany(() => Book, (book) => book.shelf) books⟦→!⟧: Book[];
    constructor(books?: Book[]) {
      ⟦this.books = books ?? []→if (books) this.books = books⟧;
    }`,
      SHELF,
    ),
  },
  'adds the unique constraint for an indexBy': {
    rule: 'index-by-not-unique',
    files: pair(
      `/** @indexBy code */
    ${BOOKS}`,
      `@Column() code!: string;
    ${SHELF}`,
      `⟦→
  @Unique(['shelf', 'code'])⟧`,
    ),
  },
  'corrects the field of an indexBy tag': {
    rule: 'index-by-not-unique',
    files: pair(
      `/** @indexBy ⟦cod→code⟧ */
    ${BOOKS}`,
      `@Column({ unique: true }) code!: string;
    ${SHELF}`,
    ),
  },
  'indexes a key': { rule: 'foreign-key-unindexed', files: pair(BOOKS, `⟦→@Index() ⟧${SHELF}`) },
  'indexes an inherited key where it is declared': {
    rule: 'foreign-key-unindexed',
    files: `
      @Entity()
      export class Shelf {
        ${ID}
        ${BOOKS}
      }
      export abstract class Item {
        ⟦→@Index() ⟧${SHELF}
      }
      @Entity()
      export class Book extends Item {
        ${ID}
      }`,
  },
  'makes a key required in both of its views': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: pair(
      '',
      `@ManyToOne(() => Shelf) shelf!: Shelf;
    @Column('int'⟦, { nullable: true }→⟧) shelfId!: number⟦ | null→⟧;`,
    ),
  },
  'lets the type of a new owner admit the null that its option allows': {
    rule: 'owner-missing',
    files: pair('', '@OneToOne(() => Shelf, { nullable: true }) ⟦→@JoinColumn() ⟧shelf!: Shelf⟦→ | null⟧;'),
  },
  'makes a referenced column unique': {
    rule: 'referenced-column',
    files: pair(
      `@ManyToOne(() => Book) @JoinColumn({ referencedColumnName: 'code' }) top!: Book | null;`,
      '@Column() code!: string;',
      `⟦→
  @Unique(['code'])⟧`,
    ),
  },
  'corrects a referenced column': {
    rule: 'referenced-column',
    files: pair(
      `@ManyToOne(() => Book) @JoinColumn({ referencedColumnName: '⟦cod→code⟧' }) top!: Book | null;`,
      '@Column({ unique: true }) code!: string;',
    ),
  },
  'corrects a field of an index': {
    rule: 'unknown-field',
    files: pair('', '@Column() title!: string;', `\n  @Index(['⟦titl→title⟧'])`),
  },
  'adds null with the column type': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: one(`@Column({ nullable: true⟦→, type: 'timestamp'⟧ }) lentAt!: Date⟦→ | null⟧;`),
  },
  'adds null to a typed column': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: one(`@Column('text', { nullable: true }) blurb?: string⟦→ | null⟧;`),
  },
  'adds null inside a promise': {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: pair('', '@ManyToOne(() => Shelf) shelf!: Promise<Shelf⟦→ | null⟧>;'),
  },
  'makes a column required': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: one(`@Column('text'⟦, { nullable: true, default: null }→⟧) blurb!: string;`),
  },
  'makes a relation required': {
    rule: 'nullability-mismatch',
    title: 'required',
    files: pair('', '@ManyToOne(() => Shelf⟦→, { nullable: false }⟧) shelf!: Shelf;'),
  },
  'makes a column nullable': {
    rule: 'nullability-mismatch',
    title: 'nullable',
    files: one(`@Column('text'⟦→, { nullable: true }⟧) blurb!: string | null;`),
  },
  'removes null from a type and its value': {
    rule: 'nullability-mismatch',
    title: 'Remove null',
    files: one(`@Column('text') blurb⟦→!⟧: ⟦null | →⟧string⟦ = null→⟧;`),
  },
  'lets a key be set to null': {
    rule: 'set-null-not-nullable',
    files: pair(
      '',
      `@ManyToOne(() => Shelf, { onDelete: 'SET NULL', nullable: ⟦false→true⟧ }) shelf!: Shelf⟦→ | null⟧;`,
    ),
  },
  'states the type of a union': {
    rule: 'column-type-mismatch',
    files: one(`@Column({ nullable: true⟦→, type: 'int'⟧ }) pages!: number | null;`),
  },
  'states the type of a column without an annotation': {
    rule: 'column-type-mismatch',
    files: one(`@Column(⟦→'boolean'⟧) lent = false;`),
  },
  'types a decimal as it loads, with its value': {
    rule: 'column-type-mismatch',
    files: one(`@Column('decimal') price: ⟦number→string⟧ = ⟦9.5→'9.5'⟧;`),
  },
  "corrects a relation's type": {
    rule: 'target-type-mismatch',
    files: pair('@OneToMany(() => Book, (book) => book.shelf) books!: Promise<⟦Shelf→Book⟧[]>;', SHELF),
  },
  'makes id the primary key': {
    rule: 'primary-key-missing',
    files: `
      @Entity()
      export class Book {
        @⟦Column→PrimaryColumn⟧('uuid') id!: string;
      }`,
  },
  'edits a schema: the join column': {
    rule: 'owner-missing',
    files: `
      interface Book { id: number; sequel: Book }
      export const BookSchema = new EntitySchema<Book>({
        name: 'Book',
        columns: { id: { type: 'int', primary: true } },
        relations: { sequel: { type: 'one-to-one', target: 'Book'⟦→, joinColumn: true⟧ } },
      });`,
  },
  'edits a schema: an index': {
    rule: 'foreign-key-unindexed',
    files: `
      interface Book { id: number; series: Book; parts: Book[] }
      export const BookSchema = new EntitySchema<Book>({
        name: 'Book',
        columns: { id: { type: 'int', primary: true } },
        relations: {
          series: { type: 'many-to-one', target: 'Book', inverseSide: 'parts' },
          parts: { type: 'one-to-many', target: 'Book', inverseSide: 'series' },
        },⟦→
        indices: [{ columns: ['series'] }],⟧
      });`,
  },
  "edits a schema's class: null": {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: `
      export class Book { id!: number; blurb!: string⟦→ | null⟧ }
      export const BookSchema = new EntitySchema<Book>({
        name: 'Book',
        target: Book,
        columns: { id: { type: 'int', primary: true }, blurb: { type: 'text', nullable: true } },
      });`,
  },
  'follows a namespace import': {
    rule: 'owner-missing',
    files: `
      import * as orm from 'typeorm';
      @orm.Entity()
      export class Book {
        @orm.PrimaryColumn() id!: number;
        @orm.OneToOne(() => Book) ⟦→@orm.JoinColumn() ⟧sequel!: Book | null;
      }`,
  },
  'follows a renamed import': {
    rule: 'owner-missing',
    files: `
      import { Entity, JoinColumn as Key, ManyToOne, OneToOne as One, PrimaryColumn } from 'typeorm';
      @Entity()
      export class Book {
        @PrimaryColumn() id!: number;
        @ManyToOne(() => Book) @Key() series!: Book | null;
        @One(() => Book) ⟦→@Key() ⟧sequel!: Book | null;
      }`,
  },
  'renames an import whose name is taken': {
    rule: 'foreign-key-unindexed',
    files: `
      import { Entity, ⟦→Index as OrmIndex, ⟧ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';
      @Entity()
      export class Index {
        @PrimaryColumn() id!: number;
        ⟦→@OrmIndex() ⟧@ManyToOne(() => Index, (index) => index.parts) whole!: Index | null;
        @OneToMany(() => Index, (index) => index.whole) parts!: Index[];
      }`,
  },
  'removes a column option that is gone': {
    rule: 'deprecated-api',
    stacks: ['typeorm-1'],
    files: one(`@Column('int'⟦, { width: 4 }→⟧) pages!: number;`),
  },
  'writes a list of relations as an object': {
    rule: 'deprecated-api',
    safe: true,
    stacks: ['typeorm-1'],
    files: `
      import type { EntityManager } from 'typeorm';
      import { Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
      @Entity()
      export class Book {
        ${ID}
        @ManyToOne(() => Book, (book) => book.parts) series!: Book | null;
        @OneToMany(() => Book, (book) => book.series) parts!: Book[];
        static all(db: EntityManager) {
          return db.find(Book, { relations: ⟦['series', 'series.parts', 'parts']→{ series: { parts: true }, parts: true }⟧ });
        }
      }`,
  },
  'corrects a name in a query': {
    rule: 'unknown-field',
    files: `
      import { Entity, ManyToOne, PrimaryGeneratedColumn, type EntityManager } from 'typeorm';
      @Entity()
      export class Book {
        ${ID}
        @ManyToOne(() => Book) series!: Book | null;
        static all(db: EntityManager) {
          return db.createQueryBuilder(Book, 'b').leftJoinAndSelect('b.⟦seires→series⟧', 's').getMany();
        }
      }`,
  },
  'adds the constraint that a check before an insert relies on': {
    rule: 'check-then-insert',
    files: `
      import { Column, Entity, PrimaryGeneratedColumn, type EntityManager⟦→, Unique⟧ } from 'typeorm';
      @Entity()⟦→
      @Unique(['isbn'])⟧
      export class Book {
        ${ID}
        @Column() isbn!: string;
        static async ensure(db: EntityManager, isbn: string) {
          const found = await db.findOneBy(Book, { isbn });
          if (!found) await db.insert(Book, { isbn });
        }
      }`,
  },
};
