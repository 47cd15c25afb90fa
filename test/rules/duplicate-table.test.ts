import { M, S, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm, sequelize } = testsOf('duplicate-table');

const ELSEWHERE = {
  'src/a/book.ts': `import { defineEntity, p } from '@mikro-orm/core'; export const Book = defineEntity({ name: 'Book', properties: { id: p.integer().primary() } });`,
};

typeorm('two entities', T('Book') + T('Title', '', `@Entity('«book»')`), { warning: 'they share its rows' });

typeorm('two schemas', T('Book') + T('Title', '', `@Entity('book', { schema: 'old' })`));

typeorm('a table that is left alone', T('Book') + T('Title', '', `@Entity('book', { synchronize: false })`));

typeorm(
  'a single table',
  T('Work', '', `@Entity() @TableInheritance({ column: { type: 'text', name: 'kind' } })`) +
    T('Book extends Work', '', '@ChildEntity()'),
);

typeorm('two packages', T('Title', '', `@Entity('book')`), {
  files: {
    'other/package.json': { name: 'other' },
    'other/book.ts': `import { Entity } from 'typeorm'; @Entity() export class Book {}`,
  },
});

mikroOrm('two entities in one folder', M('Book') + M('Title', '', `@Entity({ tableName: '«book»' })`), {
  error: 'MikroORM will refuse to start',
});

mikroOrm('two entities in two folders', M('Title', '', `@Entity({ tableName: '«book»' })`), {
  files: ELSEWHERE,
  warning: 'on one connection',
});

mikroOrm(
  'a set-up that allows it',
  M('Book') +
    M('Title', '', `@Entity({ tableName: '«book»' })`) +
    `export const options = { discovery: { checkDuplicateTableNames: false } };`,
  { info: 'unless that is meant' },
);

sequelize('two models', S('Book') + S('Title', '', `@Table({ tableName: '«Books»' })`), {
  info: 'unless that is meant',
});
