import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('collection-uninitialized');

const book = (property) => M('Tag') + M('Book', `@ManyToMany(() => Tag) ${property}`);

mikroOrm('no initialiser', book(`«tags»!: Collection<Tag>;`), {
  warning: 'is never given a Collection',
  fixes: ['Initialise with new Collection(this)'],
});

mikroOrm('an array', book(`tags: Tag[] = «[]»;`), { warning: 'starts as an array' });

mikroOrm(
  'one path through the constructor',
  book(
    `«tags»!: Collection<Tag>; constructor(fresh: boolean) { if (fresh) this.tags = new Collection(this); }`,
  ),
  { warning: 'not always' },
);

mikroOrm('the field', book(`tags = new Collection<Tag>(this);`));

mikroOrm(
  'the constructor',
  book(`tags: Collection<Tag>; constructor() { this.tags = new Collection(this); }`),
);

mikroOrm(
  'a schema without a class',
  M('Tag') +
    `export const Book = defineEntity({ name: 'Book', properties: { id: p.integer().primary(), tags: () => p.manyToMany(Tag) } });`,
);

typeorm('no initialiser', T('Tag') + T('Book', `@ManyToMany(() => Tag) @JoinTable() tags!: Tag[];`));
