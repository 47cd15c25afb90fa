import { M, T, testsOf } from './rule-tests';

const { typeorm, mikroOrm } = testsOf('embeddable');

const SIZE = `class Size { @Column() width!: number; }`;
const EMBEDDABLE = `@Embeddable() class Size { @Property() width!: number; }`;

typeorm(
  'two embeds without a prefix',
  SIZE +
    T(
      'Book',
      `@Column(() => Size, { prefix: false }) outer!: Size; @Column(() => Size, { prefix: «false» }) inner!: Size;`,
    ),
  { error: 'Give inner a prefix of its own' },
);

typeorm(
  'an embed and a column',
  SIZE + T('Book', `@Column(() => Size) «outer»!: Size; @Column() outerWidth!: number;`),
  { error: '"outerWidth"' },
);

typeorm(
  'two embeds with their own prefixes',
  SIZE + T('Book', `@Column(() => Size) outer!: Size; @Column(() => Size) inner!: Size;`),
);

mikroOrm('a plain class', `class Size {}` + M('Book', `@Embedded(() => «Size») size!: Size;`), {
  error: 'Add @Embeddable() to Size',
});

mikroOrm(
  'one prefix twice',
  EMBEDDABLE +
    M(
      'Book',
      `@Embedded(() => Size) outer!: Size; @Embedded(() => Size, { prefix: '«outer_»' }) inner!: Size;`,
    ),
  { error: '"outer_width"' },
);

mikroOrm(
  'embeds stored as objects',
  EMBEDDABLE +
    M(
      'Book',
      `@Embedded(() => Size, { object: true, prefix: false }) outer!: Size; @Embedded(() => Size, { object: true, prefix: false }) inner!: Size;`,
    ),
);
