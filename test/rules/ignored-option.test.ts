import { S, T, testsOf } from './rule-tests';

const { typeorm, sequelize } = testsOf('ignored-option');

const page = (options = '') => T('Page', `@ManyToOne(() => Book${options}) book?: Book;`);
const CASCADING = T('Book', `@OneToMany(() => Page, 'book', { «onDelete»: 'CASCADE' }) pages!: Page[];`);

typeorm(
  'a join column on a one-to-many',
  T('Book', `@OneToMany(() => Page, 'book') @«JoinColumn»() pages!: Page[];`) + page(),
  { info: 'Remove it.', fixes: ['Remove @JoinColumn'] },
);

typeorm('onDelete that the owner lacks', CASCADING + page(), { info: 'it belongs on Page.book' });

typeorm('onDelete that the owner has too', CASCADING + page(`, { onDelete: 'CASCADE' }`), {
  info: 'Remove it.',
});

typeorm(
  'onDelete on the inverse side of a many-to-many',
  T('Book', `@ManyToMany(() => Tag, 'books') @JoinTable() tags!: Tag[];`) +
    T('Tag', `@ManyToMany(() => Book, 'tags', { onDelete: 'NO ACTION' }) books!: Book[];`),
);

sequelize(
  'onDelete on a HasMany',
  S('Page') +
    S('Book', `@HasMany(() => Page, { foreignKey: 'bookId', onDelete: 'CASCADE' }) declare pages: Page[];`),
);
