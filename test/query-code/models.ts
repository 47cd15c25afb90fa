import { expectFindings } from '../support/findings';
import { withImports } from '../support/imports';

// One small library, mapped for each ORM: Author -< Book -< Review, and Book >-< Topic.

const TYPEORM = `
@Entity() export class Author extends BaseEntity {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ default: '' }) name!: string;
  @Column({ type: 'text', unique: true, nullable: true }) email!: string | null;
  @OneToMany(() => Book, (book) => book.author) books!: Book[];
  @OneToMany(() => Note, (note) => note.author, { cascade: true }) notes!: Promise<Note[]>;
}
@Entity() @Unique(['author', 'isbn']) export class Book {
  @PrimaryGeneratedColumn() id!: number;
  @Column({ default: '' }) title!: string;
  @Column({ name: 'isbn_code', default: '' }) isbn!: string;
  @ManyToOne(() => Author, (author) => author.books) author!: Relation<Author>;
  @OneToMany(() => Review, (review) => review.book) reviews!: Review[];
  @ManyToMany(() => Topic) @JoinTable() topics!: Topic[];
}
@Entity() export class Review {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Book, (book) => book.reviews, { nullable: false, eager: true }) book!: Relation<Book>;
}
@Entity() export class Topic {
  @PrimaryGeneratedColumn() id!: number;
}
@Entity() export class Note {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Author, (author) => author.notes) author!: Relation<Author>;
  @ManyToOne(() => Note, (note) => note.replies) parent!: Promise<Note | null>;
  @OneToMany(() => Note, (note) => note.parent) replies!: Promise<Note[]>;
}`;

const MIKRO_ORM = `
@Entity() export class Author {
  @PrimaryKey() id!: number;
  @Property({ default: '' }) name!: string;
  @Property({ unique: true, nullable: true }) email?: string;
  @OneToMany(() => Book, (book) => book.author) books = new Collection<Book>(this);
}
@Entity() @Unique({ properties: ['author', 'isbn'] }) @Filter({ name: 'titled', cond: { title: { $ne: '' } } })
export class Book {
  @PrimaryKey() id!: number;
  @Property({ default: '' }) title!: string;
  @Property({ fieldName: 'isbn_code', default: '' }) isbn!: string;
  @ManyToOne(() => Author) author!: Rel<Author>;
  @OneToMany(() => Review, (review) => review.book) reviews = new Collection<Review>(this);
  @ManyToMany(() => Topic) topics = new Collection<Topic>(this);
}
@Entity() export class Review {
  @PrimaryKey() id!: number;
  @ManyToOne(() => Book, { ref: true }) book!: Ref<Book>;
}
@Entity() export class Topic {
  @PrimaryKey() id!: number;
}`;

const SEQUELIZE = `
@Scopes(() => ({ withBooks: { include: [Book] } })) @Table({ timestamps: false }) export class Author extends Model {
  @Column declare name: string;
  @Unique @Column declare email: string;
  @HasMany(() => Book) declare books: Book[];
}
@Table({ timestamps: false }) export class Book extends Model {
  @Column declare title: string;
  @Column({ field: 'isbn_code' }) declare isbn: string;
  @ForeignKey(() => Author) @Column declare authorId: number;
  @BelongsTo(() => Author) declare author: Author;
  @HasMany(() => Review) declare reviews: Review[];
}
@DefaultScope(() => ({ include: [Book] })) @Table({ timestamps: false }) export class Review extends Model {
  @ForeignKey(() => Book) @Column declare bookId: number;
  @BelongsTo(() => Book) declare book: Book;
}`;

const FAMILIES = {
  typeorm: {
    models: TYPEORM,
    api: `import { type DataSource, type EntityManager, In, IsNull, Repository } from 'typeorm';`,
    parameter: 'em: EntityManager',
  },
  'mikro-orm': {
    models: MIKRO_ORM,
    api: `import { type EntityManager, EntityRepository, wrap } from '@mikro-orm/postgresql';`,
    parameter: 'em: EntityManager',
  },
  sequelize: { models: SEQUELIZE, api: `import { Op } from 'sequelize';`, parameter: 'unused: unknown' },
};

export const familyOf = (orm) => FAMILIES[orm.replace(/-[\d.]+$/, '')];

/** A function around `body`, with the ORM's manager as `em`. */
export function inFunction(orm, body) {
  return `async function run(${familyOf(orm).parameter}, id: number, ids: number[], input: any) {\n${body}\n}`;
}

/** A project with the library's models, and `code` in a file that imports them. */
export function filesOf(orm, code, file = 'src/app.ts') {
  const { models, api } = familyOf(orm);
  const names = Array.from(models.matchAll(/class (\w+)/g), ([, name]) => name);
  return {
    'src/models.ts': withImports(orm, models),
    [file]: `${api}\nimport { ${names.join(', ')} } from '${'../'.repeat(file.split('/').length - 1)}src/models';\n${code}`,
  };
}

export function expectInFile(rule, orm, code, others = {}) {
  return expectFindings(rule, { ...filesOf(orm, code), ...others }, { orm });
}

export function expectInBody(rule, orm, body, others = {}) {
  return expectInFile(rule, orm, inFunction(orm, body), others);
}

/** For `test.each`: turns `{ orm: { name: code } }` into rows. */
export function casesOf(byOrm) {
  return Object.entries(byOrm).flatMap(([orm, cases]) =>
    Object.entries(cases).map(([name, code]) => [orm, name, code]),
  );
}

/** A project of several files beside the models, each of which imports them. Files go by their names in `src`. */
export function projectOf(orm, files) {
  return Object.assign(
    {},
    ...Object.entries(files).map(([name, code]) => filesOf(orm, code, `src/${name}.ts`)),
  );
}

export function expectInProject(rule, orm, files) {
  return expectFindings(rule, projectOf(orm, files), { orm });
}
