import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('inheritance');

const work = (strategy, body = '') => T('Work', body, `@Entity() @${strategy}`);
const WORK = work(`TableInheritance({ column: { type: 'text', name: 'kind' } })`);
const ROOT = M('Work', '', `@Entity({ discriminatorColumn: 'kind' })`);

typeorm('a root without a strategy', T('Work') + T('Book extends Work', '', '@«ChildEntity»()'), {
  error: 'Add @TableInheritance',
});

typeorm(
  'a base class out of sight',
  `import { Work } from 'works';` + T('Book extends Work', '', '@ChildEntity()'),
  { unresolved: true },
);

typeorm('no discriminator column', work('«TableInheritance»()'), { error: 'no discriminator column' });

typeorm('a discriminator without a type', work(`«TableInheritance»({ column: 'kind' })`), {
  error: 'no discriminator column with a type',
});

typeorm(
  'a discriminator that is a declared column',
  work(`TableInheritance({ column: 'kind' })`, `@Column() kind!: string;`),
);

typeorm(
  'a discriminator that a subclass declares',
  work(`TableInheritance({ column: 'kind' })`) +
    T('Book extends Work', `@Column() kind!: string;`, '@ChildEntity()'),
);

typeorm(
  'a value twice, through an enum',
  `enum Kind { Book = 'b' }` +
    WORK +
    T('Book extends Work', '', '@ChildEntity(Kind.Book)') +
    T('Film extends Work', '', `@ChildEntity('«b»')`),
  { error: 'Film and Book both have the discriminator value "b", so TypeORM will refuse to start' },
);

typeorm("the root's default value", WORK + T('Book extends Work', '', `@ChildEntity('«Work»')`), {
  error: 'Book and Work',
});

mikroOrm(
  'a value twice',
  ROOT + M('Book extends Work') + M('Film extends Work', '', `@Entity({ discriminatorValue: '«book»' })`),
  { error: 'one of them cannot be saved' },
);

mikroOrm(
  'one value in two hierarchies',
  ROOT + M('Prize', '', `@Entity({ discriminatorColumn: 'kind', discriminatorValue: 'work' })`),
);
