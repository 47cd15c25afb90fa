import { expect, test } from 'vitest';
import { editsOf } from '../../server/src/engine/fixing';
import { unmark } from '../support/marks';
import { project } from '../support/project';
import { LOADING } from './cases/loading';
import { expectNoFix } from './fixing';

const ID = '@PrimaryColumn() id!: number;';
const book = (body, before = '') => `${before}\n@Entity()\nexport class Book {\n  ${ID}\n  ${body}\n}\n`;
const makeNullable = (files) => ({ rule: 'nullability-mismatch', title: 'nullable', files });
const makeRequired = (files) => ({ rule: 'nullability-mismatch', title: 'required', files });
const SHELF = `@Entity()\nexport class Shelf {\n  ${ID}\n}`;

test.each(
  Object.entries({
    'options from a constant': makeNullable(
      book('@Column(TEXT) blurb!: string | null;', `const TEXT = { type: 'text' };`),
    ),
    'options from a constant, after the type': makeNullable(
      book(`@Column('text', UNIQUE) blurb!: string | null;`, 'const UNIQUE = { unique: true };'),
    ),
    'options with a spread': makeNullable(
      book('@Column({ ...TEXT }) blurb!: string | null;', `const TEXT = { type: 'text' };`),
    ),
    'a value from a constant': makeNullable(
      book(`@Column('text', { nullable: LOOSE }) blurb!: string | null;`, 'const LOOSE = false;'),
    ),
    'a wrapper': makeNullable(
      book(
        '@Text() blurb!: string | null;',
        `import { Column, Entity, PrimaryColumn } from 'typeorm';\nconst Text = () => Column('text');`,
      ),
    ),
    'a name held by a constant': {
      rule: 'unknown-field',
      files: book('@Column() title!: string;', `const FIELD = 'titl';\n@Index([FIELD])`),
    },
    'null that an alias admits': {
      rule: 'nullability-mismatch',
      title: 'Remove null',
      files: book(`@Column('text') blurb!: Maybe;`, 'type Maybe = string | null;'),
    },
    'null on a column whose type cannot be stated': {
      rule: 'nullability-mismatch',
      title: 'Add | null',
      files: book('@Column({ nullable: true }) scan!: Buffer;'),
    },
    'a required key that deletes set to null': makeRequired(
      book(`@ManyToOne(() => Shelf, { onDelete: 'SET NULL' }) shelf!: Shelf;`, SHELF),
    ),
    'a required soft-delete date': makeRequired(book('@DeleteDateColumn() removedAt!: Date;')),
    'a required column of one class in a shared table': makeRequired(
      `${book('', `@TableInheritance({ column: 'kind' })`)}@ChildEntity()\nclass Atlas extends Book {\n  @Column('int', { nullable: true }) maps!: number;\n}`,
    ),
    'a type whose value is computed': {
      rule: 'column-type-mismatch',
      files: book(`@Column('decimal') price: number = Math.PI;`),
    },
    'an inverse for a relation that two entities inherit': {
      inverseOf: 'Book.shelf',
      files: `${SHELF}
abstract class Item {\n  ${ID}\n  @ManyToOne(() => Shelf) shelf!: Shelf | null;\n}
@Entity() export class Book extends Item {}
@Entity() export class Disc extends Item {}`.replaceAll('() export', '()\nexport'),
    },
    'an inverse that would be typed as a schema': {
      inverseOf: 'Book.shelf',
      files: `${SHELF}
export const Book = new EntitySchema({
  name: 'Book',
  columns: { id: { type: 'int', primary: true } },
  relations: { shelf: { type: 'many-to-one', target: () => Shelf } },
});`,
    },
    'an inverse that would import a subclass': {
      inverseOf: 'Book.shelf',
      files: {
        'shelf.ts': SHELF,
        'book.ts': `import { Shelf } from './shelf';\n@Entity()\nexport class Book extends Shelf {\n  @ManyToOne(() => Shelf) shelf!: Shelf | null;\n}`,
      },
    },
    "an inverse that would import a test's entity": {
      inverseOf: 'Book.shelf',
      files: {
        'shelf.ts': SHELF,
        'test/book.ts': book(
          '@ManyToOne(() => Shelf) shelf!: Shelf | null;',
          `import { Shelf } from '../shelf';`,
        ),
      },
    },
    'an inverse in a package that does not depend on this one': {
      inverseOf: 'Book.shelf',
      files: {
        'core/package.json': { name: 'core', main: 'shelf.ts' },
        'core/shelf.ts': SHELF,
        'book.ts': book('@ManyToOne(() => Shelf) shelf!: Shelf | null;', `import { Shelf } from 'core';`),
      },
    },
  }),
)('no fix is spelt for %s', (_, example) => expectNoFix('typeorm-1', example));

test('no index is added where it would hide those that a model inherits', () => {
  expectNoFix('sequelize', {
    rule: 'foreign-key-unindexed',
    files: `
      @Table({ indexes: [{ fields: ['id'] }] })
      abstract class Base extends Model {}
      @Table
      export class Book extends Base {
        @ForeignKey(() => Book) @Column declare seriesId: number;
        @HasMany(() => Book) declare parts: Book[];
      }`,
  });
});

test.each([
  ['options from a variable', 'find(Region, { ...page })'],
  ['a condition on the same collection', 'find(Region, { where: { districts: { id: 1 } } })'],
  ['a lock', `find(Region, { lock: { mode: 'pessimistic_write' } })`],
  ['a limit on joined rows', `createQueryBuilder(Region, 'r').limit(5).getMany()`],
  [
    'SQL that a join would make ambiguous',
    `createQueryBuilder(Region, 'r').where('r.id > 1 and id < 9').getMany()`,
  ],
  [
    'ambiguous SQL in brackets',
    `createQueryBuilder(Region, 'r').where(new Brackets((inner) => inner.where('id < 9'))).getMany()`,
  ],
  ['another table to select from', `createQueryBuilder(Region, 'r').from(Region, 'other').getMany()`],
  ['a relation as its subject', `createQueryBuilder(Region, 'r').relation('districts').of(1).getMany()`],
  ['values to insert', `createQueryBuilder(Region, 'r').values({}).getMany()`],
  ['a page whose key is not selected', `createQueryBuilder(Region, 'r').select('r.name').take(5).getMany()`],
  ['a selection without the key', 'findOne(Region, { select: { name: true } })'],
  ['an entity under another name', 'findBy(entity, { id: 1 })'],
  ['an order by an expression', `createQueryBuilder(Region, 'r').orderBy('random()').take(5).getMany()`],
])('no relation is added to a query with %s', (_, query) => {
  const report = `
    import type { EntityManager } from 'typeorm';
    import { Region } from './model';
    const page = { take: 5 };
    export const load = (db: EntityManager) => «db.${query}»;`;
  const { text, ranges } = unmark(report);
  const { workspace, path } = project({ 'model.ts': LOADING['typeorm-1'].model, 'report.ts': text });
  const change = {
    kind: 'load-relation',
    entity: `${path('model.ts')}#Region`,
    query: { file: path('report.ts'), ...ranges[0] },
  };
  expect(editsOf(workspace, { changes: [{ ...change, path: 'districts' }] })).toBeUndefined();
});

test('no collection is included where it would inflate a count', () => {
  const report = `
    import { Region } from './model';
    export const load = async () => (await Region.findAndCountAll({ limit: 5 })).rows[0].districts.length;`;
  expectNoFix('sequelize', {
    rule: 'collection-not-loaded',
    files: { 'model.ts': LOADING.sequelize.model, 'report.ts': report },
  });
});

test.each([
  ['is added to', `const options = { relations: ['schools'] }; options.relations.push('districts');`],
  ['is taken apart', `const options = { relations: ['schools'] }; const { relations } = options;`],
  ['is exported', `export const options = { relations: ['schools'] };`],
])('a list of relations stays a list where it %s', (_, options) => {
  const report = `
    import type { EntityManager } from 'typeorm';
    import { Region } from './model';
    ${options}
    export const load = (db: EntityManager) => db.find(Region, options);`;
  expectNoFix('typeorm-1', {
    rule: 'deprecated-api',
    files: { 'model.ts': LOADING['typeorm-1'].model, 'report.ts': report },
  });
});
