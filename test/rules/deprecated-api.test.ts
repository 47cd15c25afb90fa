import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('deprecated-api');

const OPTIONS = (second) => T('Book', `@Column({ «width»: 4, ${second}: true }) year!: number;`);

typeorm('column options that are gone', OPTIONS('«zerofill»'), {
  only: 'typeorm-1',
  error: 'was removed in TypeORM 1',
  fixes: ['Remove width'],
});

typeorm('column options that will go, once per file', OPTIONS('zerofill'), {
  only: 'typeorm-0.3',
  info: 'is removed in TypeORM 1',
});

typeorm('an import', `import { «RelationCount» } from 'typeorm';` + T('Book'), {
  only: 'typeorm-1',
  error: 'Use @VirtualColumn',
});

typeorm('an unknown version', T('Book', `@Column({ width: 4 }) year!: number;`), {
  only: 'typeorm-1',
  files: { 'package.json': '{}' },
});

mikroOrm(
  'a decorator from the core package',
  `import { «Formula» as Computed } from '@mikro-orm/core';` + M('Book'),
  {
    only: 'mikro-orm-7',
    error: '@mikro-orm/decorators/legacy',
    fixes: ['Import the decorators from their new package'],
  },
);

mikroOrm('decorators from their own package', M('Book'), { only: 'mikro-orm-7' });
