import { describe, expect, test } from 'vitest';
import { beforeAndAfter, expectFix } from './fixing';

const ID = '@PrimaryColumn() id!: number;';

describe('a fix is written as the file is', () => {
  const { before, after } = beforeAndAfter(`
    import {
      Entity,
      ManyToOne,⟦→
      OneToMany,⟧
      PrimaryColumn,
    } from 'typeorm';⟦→
    import { Book } from './book';⟧

    @Entity({ name: 'shelves' })
    export class Shelf {
      @PrimaryColumn()
      id!: number;

      @ManyToOne(() => Shelf, (shelf) => shelf.id)
      above!: Shelf | null;⟦→

      @OneToMany(() => Book, (book) => book.shelf)
      books!: Book[];⟧
    }`);
  const book = `
    import { Shelf } from './shelf';
    @Entity()
    export class Book {
      ${ID}
      @ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null;
    }`;

  test.each([
    ['as it is', (text) => text],
    ['tabs', (text) => text.replaceAll('  ', '\t')],
    ['four spaces', (text) => text.replaceAll('  ', '    ')],
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['double quotes', (text) => text.replaceAll("'", '"')],
    ['no semicolons', (text) => text.replaceAll(';', '')],
    ['no trailing commas', (text) => text.replace(/,\n\}/g, '\n}')],
    ['no space in braces', (text) => text.replace(/\{ (.*) \}/g, '{$1}')],
    ['bare parameters', (text) => text.replace(/\((\w+)\) =>/g, '$1 =>')],
    ['no definite assignment marks', (text) => text.replaceAll('!:', ':')],
    ['no blank lines', (text) => text.replaceAll('\n\n', '\n')],
    ['decorators on the line of their property', (text) => text.replace(/(^ +@.*)\n +/gm, '$1 ')],
    ['no last line break', (text) => text.trimEnd()],
  ])('%s', (_, restyle) => {
    const files = { 'book.ts': book, 'shelf.ts': `⟦${restyle(before)}→${restyle(after)}⟧` };
    expect(expectFix('typeorm-1', { inverseOf: 'Book.shelf', files }).after['shelf.ts']).toBe(restyle(after));
  });
});

describe('lists keep their layout and their comments', () => {
  const addsOption = (options) => ({
    rule: 'nullability-mismatch',
    title: 'nullable',
    files: `@Entity()\nexport class Book {\n  ${ID}\n  @Column(${options})\n  blurb!: string | null;\n}\n`,
  });
  const removesOption = (options) => ({
    ...addsOption(options),
    title: 'required',
    files: addsOption(options).files.replace(' | null', ''),
  });

  test.each([
    `'text', {⟦→ nullable: true ⟧}`,
    `'text', { /* none */ unique: true⟦→, nullable: true⟧ }`,
    `{\n    type: 'text', // long⟦→\n    nullable: true,⟧\n  }`,
    `{\n    type: 'text'⟦→,⟧ // long⟦→\n    nullable: true⟧\n  }`,
    `{ 'nullable': ⟦false→true⟧, type: 'text' } as const`,
    `\n    'text',⟦→\n    { nullable: true },⟧\n  `,
  ])('adding to %j', (options) => void expectFix('typeorm-1', addsOption(options)));

  test.each([
    `{ type: 'text', ⟦nullable: true, →⟧unique: true }`,
    `{\n⟦    nullable: true,\n→⟧    type: 'text',\n  }`,
    `{\n    type: 'text'⟦,→⟧ // long\n⟦    nullable: true\n→⟧  }`,
    `{\n    type: 'text',\n    ⟦nullable: true, →⟧// for now\n  }`,
    `{ type: 'text'⟦,→⟧ /* for now */ ⟦nullable: true →⟧}`,
    `\n    'text',\n⟦    { nullable: true },\n→⟧  `,
  ])('removing from %j', (options) => void expectFix('typeorm-1', removesOption(options)));

  test('a class on one line stays on it', () => {
    expectFix('typeorm-1', {
      inverseOf: 'Book.shelf',
      files: `
        @Entity() export class Shelf { ${ID}⟦→ @OneToMany(() => Book, (book) => book.shelf) books!: Book[];⟧ }
        @Entity() export class Book { ${ID} @ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null }`,
    });
  });

  test('an empty class is opened', () => {
    expectFix('typeorm-1', {
      inverseOf: 'Book.shelf',
      files: `
        class Base {
            ${ID}
        }
        @Entity()
        export class Shelf extends Base {⟦→
            @OneToMany(() => Book, (book) => book.shelf)
            books!: Book[];
        ⟧}
        @Entity()
        export class Book extends Base {
            @ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null;
        }`,
    });
  });
});

describe('an entity is imported as the file imports others', () => {
  const importing = (imports, { book = 'src/books/book.ts', exported = 'export', ...rest } = {}) => ({
    inverseOf: 'Book.shelf',
    compilerOptions: { paths: { '@app/*': ['./src/*'] } },
    files: {
      'src/common/base.ts': `export class Base {\n  ${ID}\n}\n`,
      'src/shelves/label.ts': 'export type Label = string;\n',
      'src/shelves/shelf.ts': `import { Column, Entity⟦→, OneToMany⟧ } from 'typeorm';\n${imports}
@Entity()
export class Shelf {
  @Column({ primary: true }) id!: number;⟦→

  @OneToMany(() => ${rest.local ?? 'Book'}, (book) => book.shelf) books!: ${rest.local ?? 'Book'}[];⟧
}
`,
      [book]: `import { Shelf } from '@app/shelves/shelf';
@Entity()
${exported} class Book {
  ${ID}
  @ManyToOne(() => Shelf⟦→, (shelf) => shelf.books⟧) shelf!: Shelf | null;
}
`,
      ...rest.files,
    },
  });
  const ESM = { 'package.json': { type: 'module', dependencies: { typeorm: '1.1.4' } } };
  const BARREL = { 'src/index.ts': `export * from './books/book';\n` };

  test.each([
    [
      'through an alias',
      `import { Base } from '@app/common/base';⟦→\nimport { Book } from '@app/books/book';⟧`,
    ],
    [
      'through an alias, where only neighbours are imported by path',
      `import { Base } from '@app/common/base';⟦→\nimport { Book } from '@app/books/book';⟧\nimport { Label } from './label';`,
    ],
    [
      'by path, where an alias is not used',
      `import { Base } from '../common/base';⟦→\nimport { Book } from '../books/book';⟧`,
    ],
    ['with .js', `import { Label } from './label.js';⟦→\nimport { Book } from '../books/book.js';⟧`],
    ['with .ts', `import { Label } from './label.ts';⟦→\nimport { Book } from '../books/book.ts';⟧`],
    [
      'with .js in an ES module that imports nothing yet',
      `⟦→import { Book } from '../books/book.js';\n⟧`,
      { files: ESM },
    ],
    ['with .mjs', `⟦→import { Book } from '../books/book.mjs';\n⟧`, { book: 'src/books/book.mts' }],
    ['by default', `⟦→import Book from '../books/book';\n⟧`, { exported: 'export default' }],
    ['not again, where a barrel gives it', `import { Book } from '..';`, { files: BARREL }],
    ['under the name that it has', `import { Book as Tome } from '../books/book';`, { local: 'Tome' }],
    ['through a namespace', `import * as all from '..';`, { local: 'all.Book', files: BARREL }],
    ['as a value in place of a type', `import ⟦type →⟧{ Book } from '../books/book';`],
    ['without its type mark', `import { ⟦type →⟧Book } from '../books/book';`],
    [
      'under another name, where its own is taken',
      `import type { Label as Book } from './label';⟦→\nimport { Book as BookEntity } from '../books/book';⟧`,
      { local: 'BookEntity' },
    ],
  ])('%s', (_, imports, options) => void expectFix('typeorm-1', importing(imports, options)));
});

test('a decorator comes from the fork that the project uses, also in a file that imports it through a barrel', () => {
  expectFix('typeorm-1', {
    rule: 'owner-missing',
    files: {
      'orm.ts': `export { Entity, OneToOne, PrimaryColumn } from '@acme/typeorm';\n`,
      'shelf.ts': `import { Entity, PrimaryColumn } from '@acme/typeorm';\n@Entity() export class Shelf { ${ID} }\n`,
      'book.ts': `
        ⟦→import { JoinColumn } from '@acme/typeorm';
        ⟧import { Entity, OneToOne, PrimaryColumn } from './orm';
        @Entity()
        export class Book {
          ${ID}
          @OneToOne(() => Book) ⟦→@JoinColumn() ⟧sequel!: Book | null;
        }`,
    },
    hasImports: true,
  });
});

test('adding null tells a GraphQL field the type that it can no longer reflect', () => {
  expectFix('typeorm-1', {
    rule: 'nullability-mismatch',
    title: 'Add | null',
    files: `
      import { Field } from '@nestjs/graphql';
      import { Column, Entity, PrimaryColumn } from 'typeorm';
      @Entity()
      export class Book {
        ${ID}
        @Field(⟦→() => String, ⟧{ nullable: true }) @Column('text', { nullable: true }) blurb!: string⟦→ | null⟧;
      }`,
  });
});

test("MikroORM 7's decorators come from /es where the project has no experimental ones", () => {
  expectFix('mikro-orm-7', {
    rule: 'deprecated-api',
    compilerOptions: { experimentalDecorators: false, emitDecoratorMetadata: false },
    files: `
      import { Entity, PrimaryKey } from '@mikro-orm/⟦core→decorators/es⟧';
      @Entity()
      export class Book {
        @PrimaryKey({ type: 'int' }) id!: number;
      }`,
  });
});
