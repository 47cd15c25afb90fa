import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { project } from '../support/project';
import { CLAIMS } from './claims';
import { filesOf, inFunction } from './models';

const { 'src/models.ts': MODELS } = filesOf('typeorm', '');
const SERVICE = `import { Author } from './models'; import { store, RELATIONS } from './index';
  export async function run(shown: Author) {
    for (const author of await store.find({ relations: RELATIONS })) { await author.notes; author.books.length; }
    if (!(await store.findOneBy({ name: '' }))) await store.save({ name: '' });
  }`;
const storeOf = (entity) =>
  `import type { Repository } from 'typeorm'; import { ${entity} } from './models'; export declare const store: Repository<${entity}>;`;

const VERSIONS = {
  'src/models.ts': [
    MODELS,
    `\n${MODELS}`,
    MODELS.replaceAll('books', 'works'),
    MODELS.replace('Promise<Note[]>', 'Note[]'),
    MODELS.replace('(book) => book.author)', '(book) => book.author, { eager: true })'),
    MODELS.replace(`{ default: '' }) name`, `{ unique: true }) name`),
    MODELS.replace('name!', 'label!'),
    MODELS.replaceAll('Author', 'Writer'),
  ],
  'src/service.ts': [SERVICE, `\n${SERVICE}`, ''],
  'src/store.ts': [storeOf('Author'), storeOf('Book'), ''],
  'src/other.ts': ['', storeOf('Note')],
  'src/options.ts': ['{}', '{ books: true }', '{ notes: true }'].map(
    (each) => `export const RELATIONS = ${each};`,
  ),
  'src/index.ts': [['store', 'options'], ['other', 'options'], ['store']].map((all) =>
    all.map((name) => `export * from './${name}';`).join('\n'),
  ),
  'src/migrations/1.ts': ['', `query('create unique index i on author (name)');`],
};
const INITIAL = Object.fromEntries(Object.entries(VERSIONS).map(([file, [text]]) => [file, text]));

test('after any edits, a workspace says of query code what a fresh one would', () => {
  const edit = fc.constantFrom(
    ...Object.entries(VERSIONS).flatMap(([file, texts]) => texts.map((text) => [file, text])),
  );
  const rules = new Set();
  const property = fc.property(
    fc.array(fc.tuple(edit, fc.boolean()), { minLength: 1, maxLength: 8 }),
    (steps) => {
      const { workspace, root, path, write } = project(INITIAL);
      const stateOf = (each) => [each.check(), each.pathMentions(path('src/service.ts'))];
      workspace.check();
      for (const [[file, text], isChecked] of steps) {
        write(file, text);
        workspace.pathChanged(path(file));
        if (!isChecked) continue;
        expect(stateOf(workspace)).toEqual(stateOf(new Workspace(root, () => defaultConfig(root))));
        for (const { rule } of workspace.check().findings) rules.add(rule);
      }
    },
  );
  fc.assert(property, { seed: 6, numRuns: 50 });
  expect([...rules]).toEqual(
    expect.arrayContaining(['query-in-loop', 'collection-not-loaded', 'check-then-insert', 'unknown-field']),
  );
});

test('query code is read again only if an edit changes what it was told', () => {
  const { workspace, path } = project(INITIAL);
  const firstMention = () => workspace.pathMentions(path('src/service.ts'))[0];
  const before = firstMention();
  expect(before).toBeDefined();
  workspace.setText(
    path('src/models.ts'),
    MODELS.replace('name!: string;', 'name!: string; @Column() age!: number;'),
  );
  workspace.setText(path('src/store.ts'), `// A comment.\n${storeOf('Author')}`);
  expect(firstMention()).toBe(before);
  workspace.setText(path('src/store.ts'), storeOf('Book'));
  expect(firstMention()).not.toBe(before);
});

test.each(['typeorm', 'mikro-orm', 'sequelize'])('cut and mangled %s query code throws nothing', (orm) => {
  const bodies = CLAIMS.filter(({ stack }) => stack.startsWith(orm)).map(({ code }) => code);
  const { workspace, path } = project(filesOf(orm, ''), { orm });
  const change = fc.tuple(
    fc.nat(),
    fc.nat(30),
    fc.constantFrom('', ...`( ) { } [ ] ' \` . , ... => ?. = await for( class{ <`.split(' ')),
  );
  const property = fc.property(
    fc.array(fc.constantFrom(...bodies), { minLength: 1, maxLength: 3 }),
    fc.array(change, { maxLength: 5 }),
    (parts, changes) => {
      const body = changes.reduce(
        (text, [at, length, put]) =>
          text.slice(0, at % (text.length || 1)) + put + text.slice((at % (text.length || 1)) + length),
        parts.join('\n'),
      );
      const text = filesOf(orm, inFunction(orm, body))['src/app.ts'];
      workspace.setText(path('src/app.ts'), text);
      workspace.check();
      for (const { span } of workspace.pathMentions(path('src/app.ts')))
        expect(span.start <= span.end && span.end <= text.length).toBe(true);
    },
  );
  fc.assert(property, { seed: 6, numRuns: 300 });
});

test.each(
  Object.entries({
    'a long chain': `em.createQueryBuilder(Book, 'b')${`.andWhere('b.id = 1')`.repeat(20_000)};`,
    'a long sum': `em.find(Book, { take: 1${' + 1'.repeat(50_000)} });`,
    'options that hold themselves': `const where: any = {}; where.author = where; where.books = where; const all = [where]; all.push(all, all); em.find(Book, { where: all, relations: where });`,
    'values that double': `let a: any = [id]; ${'a = [...a, ...a];'.repeat(60)} em.find(Book, { relations: a });`,
    'functions that call each other': `const a = (x) => b(em.find(Book)), b = (x) => a(x.map(a)); for (const each of ids) a(each);`,
    'entities that hold each other': `const a = new Author(), b = new Book(); a.books = [b]; b.author = a; input(a); em.save(a);`,
  }),
)('%s ends, and leaves the other files their findings', (_, body) => {
  const other = filesOf('typeorm', inFunction('typeorm', 'em.findBy(Book, { nme: 1 });'), 'src/other.ts');
  const { workspace, path } = project({ ...other, ...filesOf('typeorm', inFunction('typeorm', body)) });
  expect(workspace.check().findings.filter(({ file }) => file === path('src/other.ts'))).toHaveLength(1);
});

test('a subject outlasts moved lines and another layout', () => {
  const subjectsOf = (body) =>
    project(filesOf('typeorm', `class Shop { ${inFunction('typeorm', body).replace('function ', '')} }`))
      .workspace.check((file) => file.endsWith('app.ts'))
      .findings.map(({ subject }) => subject);
  const body = `for (const each of ids) await em.findBy(Book, { nme: each });`;
  expect(subjectsOf(body)).toEqual(['Shop.run: Book.findBy', 'Shop.run: Book.nme']);
  expect(subjectsOf(`\n\n${body.replaceAll(' ', '\n').replace('await\n', 'await ')}`)).toEqual(
    subjectsOf(body),
  );
});
