import { expect, test } from 'vitest';
import { expectInProject } from './models';

const RULE = 'query-in-resolver';
const LISTED = `@Query(() => [Author]) authors() {}`;

const resolverOf = (field, others = LISTED) => ({
  shelf: `export class Shelf { em: EntityManager; of(id) { return this.em.findBy(Book, { author: { id } }); } }`,
  resolver: `import { Shelf } from './shelf';
    @Resolver(() => Author) export class AuthorResolver { em: EntityManager; shelf: Shelf; ${others} ${field} }`,
});
const field = (body) =>
  `@ResolveField(() => [Book]) async books(@Args() args, @Parent() author: Author) { ${body} }`;
const READ = field('return this.shelf.«of»(author.id);');

test.each(
  Object.entries({
    'a finder': resolverOf(field('return this.em.«findBy»(Book, { author });')),
    'a service': resolverOf(READ),
    TypeGraphQL: resolverOf(`@FieldResolver() books(@Root() { id }: Author) { return this.shelf.«of»(id); }`),
    'a list by its declared type': resolverOf(READ, `@Query() authors(): Promise<PaginatedList<Author>> {}`),
    'a list in another type': {
      ...resolverOf(READ, ''),
      page: `@ObjectType() export class Shop { @Field(() => [Author]) authors: Author[]; }`,
    },
    'a page made by a function': {
      ...resolverOf(READ, ''),
      page: `@ObjectType() export class Authors extends Paginated(Author) {}`,
    },
    'a method of the type itself': {
      shop: `@ObjectType() export class Shop { id: number; @Field(() => Int) stock() { return Author.«countBy»({ id: this.id }); } }
        @Resolver() export class Shops { @Query(() => [Shop]) shops() {} }`,
    },
    'not: a type that is never in a list': resolverOf(
      field('return this.shelf.of(author.id);'),
      '@Query(() => Author) me() {}',
    ),
    'not: a list of inputs': {
      ...resolverOf(field('return this.shelf.of(author.id);'), ''),
      input: `@Resolver() class A {} @InputType() export class Form { @Field(() => [Author]) authors; }`,
    },
    'not: a loader': resolverOf(
      `loader = new DataLoader((ids) => this.em.findBy(Book, { id: In(ids) })); ${field('return this.loader.load(author.id);')}`,
    ),
    'not: after a loader has missed': resolverOf(
      field(
        'const books = await this.loader.load(author.id); if (books) return books; return this.shelf.of(author.id);',
      ),
    ),
    'not: used when it is loaded': resolverOf(field('return author.books ?? this.shelf.of(author.id);')),
    'not: a read that ignores the parent': resolverOf(field('return this.shelf.of(args.id);')),
    'not: an operation': resolverOf(`@Query(() => [Book]) books(@Args() id) { return this.shelf.of(id); }`),
  }),
)('%s', (_, files) => expectInProject(RULE, 'typeorm', files));

test('a finding names the field, advises a DataLoader, and relates the query', () => {
  const [{ message, subject, severity, related }] = expectInProject(RULE, 'typeorm', resolverOf(READ));
  expect(message).toBe(
    'The field books is resolved for each Author of a list, and each time findBy() on Book runs, so the number of queries grows with the list. Load it through a DataLoader, which gathers the parents of a request into one query.',
  );
  expect([subject, severity]).toEqual(['AuthorResolver.books: Author.books', 'warning']);
  expect(related.map(({ file }) => file.split('/').at(-1))).toEqual(['resolver.ts', 'shelf.ts']);
});

test.each([
  ['info', 'Shop', 'the Author of each Shop'],
  ['info', 'Town', 'so far below a list'],
])('%s where the list is of %s', (severity, listed, words) => {
  const types = `@ObjectType() class Shop { @Field(() => Author) owner; } @ObjectType() class Town { @Field(() => Shop) shop; }`;
  const files = { ...resolverOf(READ, `@Query(() => [${listed}]) all() {}`), types };
  expect(expectInProject(RULE, 'typeorm', files)).toMatchObject([
    { severity, message: expect.stringContaining(words) },
  ]);
});

test('a page for each parent is advice', () => {
  const files = resolverOf(field('return this.em.«find»(Book, { where: { author }, take: args.take });'));
  expect(expectInProject(RULE, 'typeorm', files)).toMatchObject([{ severity: 'info' }]);
});

test('a field that picks one row by an argument is info', () => {
  const one = `@ResolveField() book(@Parent() author: Author, @Args('id') id) { return this.em.«findOneBy»(Book, { id, author }); }`;
  expect(expectInProject(RULE, 'typeorm', resolverOf(one))).toMatchObject([{ severity: 'info' }]);
});

test('a test of the key is no condition', () => {
  const body = 'return author.shelfId ? this.shelf.«of»(author.id) : [];';
  expect(expectInProject(RULE, 'typeorm', resolverOf(field(body)))).toMatchObject([{ severity: 'warning' }]);
});

test.each([
  ['mikro-orm', 'author.books.«loadItems»()', '', ['warning']],
  ['mikro-orm', 'author.books.«loadItems»()', 'em.find(Author, {}, { populate: input })', ['info']],
  ['mikro-orm', 'author.books.loadItems()', `em.find(Author, {}, { populate: ['books'] })`, []],
  ['typeorm', 'author.«notes»', '', ['warning']],
  ['typeorm', 'author.notes', 'em.find(Author, { relations: { notes: true } })', []],
])('%s: the load %s where the list comes from `%s` is %j', (orm, load, list, severities) => {
  const files = resolverOf(
    field(`return ${load};`),
    `@Query(() => [Author]) authors(em: EntityManager, input) { return ${list}; }`,
  );
  expect(expectInProject(RULE, orm, files).map(({ severity }) => severity)).toEqual(severities);
});
