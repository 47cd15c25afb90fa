import { expect, test } from 'vitest';
import { openEditor } from './editor';
import { filesOf, sequelize, typeorm } from './entities';

const hover = async (editor, ...place) =>
  (await editor.request('textDocument/hover', editor.at(...place)))?.contents.value;

test('a relation tells its owner, key, loading and cascades, on either side', async () => {
  const editor = await openEditor({
    'src/depot.ts': typeorm.depot(
      `@¦OneToMany(() => Haul, '¦origin', { cascade: ['insert'] }) ¦departures!: Promise<Haul[]>;`,
    ),
    'src/haul.ts': typeorm
      .haul(`@ManyToOne(() => Depot, 'departures', { eager: true, onDelete: 'CASCADE' }) origin!: Depot;`)
      .replace('code!', '¦code!'),
  });
  expect(await hover(editor, 'src/depot.ts', 2)).toBe(`\`Depot.departures\`: one-to-many to \`Haul\`

- Inverse side: \`Haul.origin\` owns the relation
- Key column: \`haul.originId\`, nullable
- On delete: cascade
- Loading: lazy, by a query when it is first awaited
- Cascades: insert`);
  expect(await hover(editor, 'src/depot.ts', 0)).toBe(await hover(editor, 'src/depot.ts', 2));
  expect(await hover(editor, 'src/depot.ts', 1)).toMatch(
    /^`Haul.origin`: many-to-one[^]*Owning side; the other side is `Depot.departures`[^]*Loading: eager/,
  );
  expect(await hover(editor, 'src/haul.ts')).toBeUndefined();
});

test('a join table is named, and names stay text in Markdown', async () => {
  const name = 'a` [click](command:run) <img src=x>\\n# b';
  const editor = await openEditor({
    ...filesOf(typeorm),
    'src/depot.ts': typeorm.depot(`@ManyToMany(() => Haul) @JoinTable({ name: '${name}' }) ¦seen!: Haul[];`),
  });
  const text = await hover(editor, 'src/depot.ts');
  expect(text).toContain('Owning side, one-way');
  expect(text).toContain(
    '- Join table: `` a` [click](command:run) <img src=x> # b `` (`depotId`, `haulId`)\n',
  );
});

test('a Sequelize association names its key, and so does the string', async () => {
  const editor = await openEditor(
    {
      'src/depot.ts': sequelize.depot(`@HasMany(() => Haul, '¦originId') declare ¦departures: Haul[];`),
      'src/haul.ts': sequelize.haul(''),
    },
    { orm: 'sequelize' },
  );
  expect(await hover(editor, 'src/depot.ts', 0)).toMatch(/^`Haul.originId`: column `Hauls.originId`/);
  expect(await hover(editor, 'src/depot.ts', 1)).toContain('Key column: `Hauls.originId`');
});

test('an array column is told from its element, in hover and completion', async () => {
  const editor = await openEditor({
    'src/depot.ts': typeorm.depot(`@Column('text', { array: true }) tags!: string[];`, `@Index(['¦tags'])\n`),
    'src/haul.ts': typeorm.haul(''),
  });
  expect(await hover(editor, 'src/depot.ts')).toBe('`Depot.tags`: column `depot.tags`, `text[]`, not null');
  const items = await editor.request('textDocument/completion', editor.at('src/depot.ts'));
  expect(items.find(({ label }) => label === 'tags').detail).toBe('text[]');
});
