import { expect, test } from 'vitest';
import { openEditor } from './editor';
import { filesOf, mikroOrm, sequelize, typeorm } from './entities';

async function complete(editor, file, text) {
  await editor.type(file, text, { wait: false });
  const items = await editor.request('textDocument/completion', editor.at(file));
  return items.sort((a, b) => a.sortText.localeCompare(b.sortText));
}

async function expectLabels(editor, file, textOf, cases) {
  for (const [written, labels] of cases) {
    const items = await complete(editor, file, textOf(written));
    expect
      .soft(
        items.map(({ label }) => label),
        written,
      )
      .toEqual(labels);
  }
}

const HAUL = typeorm.haul(`@ManyToOne(() => Haul) previous!: Haul;
  @ManyToOne(() => Depot, 'arrivals') destination!: Depot;
  @ManyToOne(() => Depot) origin!: Depot;`);
const INVERSES = ['origin', 'destination', 'previous'];

test('inverse sides come with the fitting ones first, however little of the decorator is typed', async () => {
  const editor = await openEditor({ ...filesOf(typeorm), 'src/haul.ts': HAUL });
  const forms = [
    `@OneToMany(() => Haul, '¦') departures!: Haul[];`,
    `@OneToMany(() => Haul, "or¦ig") departures!: Haul[];`,
    `@OneToMany(() => Haul, (haul) => haul.o¦) departures!: Haul[];`,
    `@OneToMany(() => Haul, (haul) => haul.¦)\n  departures!: Haul[];`,
    `@OneToMany(() => Haul, (haul) => haul.¦\n  departures!: Haul[];`,
    `@OneToMany(() => Haul, (haul) => haul.¦`,
    `@OneToMany(() => Haul, '¦\n  departures!: Haul[];`,
    `@OneToMany(() => Haul, 'o¦)\n  departures!: Haul[];`,
    `@OneToMany(() => Haul, '¦, { onDelete: 'CASCADE' })\n  departures!: Haul[];`,
    `@OneToMany(() => Haul, '¦')`,
    `@OneToMany(() => Haul, '¦')\n\n  @Column() town!: string;`,
    `@OneToMany('Haul', '¦`,
  ];
  await expectLabels(
    editor,
    'src/depot.ts',
    typeorm.depot,
    forms.map((form) => [form, INVERSES]),
  );
});

test('an item replaces the whole name, and the half-typed text stays what is checked', async () => {
  const editor = await openEditor(filesOf(typeorm));
  const text = typeorm.depot(`@OneToMany(() => Haul, '«or¦gn»'\n  departures!: Haul[];`);
  await editor.type('src/depot.ts', text);
  const [item] = await editor.request('textDocument/completion', editor.at('src/depot.ts', 1));
  expect(item).toMatchObject({
    preselect: true,
    detail: 'many-to-one Depot',
    textEdit: { range: editor.marked('src/depot.ts')[0].range, newText: 'origin' },
  });
  await editor.type('src/haul.ts', `${typeorm.haul()}\n`);
  expect(JSON.stringify(editor.received)).not.toContain('StandIn');
});

test('TypeORM: string targets, index fields, referenced columns and @indexBy', async () => {
  const editor = await openEditor(filesOf(typeorm));
  const [ofHaul, ofDepot] = [
    ['id', 'code', 'origin'],
    ['id', 'name', 'departures'],
  ];
  await expectLabels(editor, 'src/depot.ts', typeorm.depot, [
    [`@OneToMany('¦', 'origin') departures!: Haul[];`, ['Depot', 'Haul']],
    [`@ManyToOne('H¦`, ['Depot', 'Haul']],
    [`@ManyToOne(() => Haul) @JoinColumn({ referencedColumnName: '¦' }) last!: Haul;`, ofHaul],
    [`/** @indexBy ¦ */\n  @OneToMany(() => Haul, 'origin') departures!: Haul[];`, ofHaul],
    [`/** @indexBy co¦ */\n  @OneToMany(() => Haul, 'origin') departures!: Haul[];`, ofHaul],
    [`@Column({ name: '¦' }) town!: string;`, []],
    [`describe() { return '¦' + this.name; }`, []],
    [`describe() { return this.¦ }`, []],
  ]);
  await expectLabels(editor, 'src/depot.ts', (decorator) => typeorm.depot(undefined, `${decorator}\n`), [
    [`@Index(['name', '¦'])`, ofDepot],
    [`@Index(['¦`, ofDepot],
    [`@Index((depot) => [depot.¦])`, ofDepot],
    [`@Index('¦', ['name'])`, []],
  ]);
});

test('MikroORM: mappedBy, orderBy and index properties', async () => {
  const editor = await openEditor(filesOf(mikroOrm), { orm: 'mikro-orm' });
  const property = '\n  departures = new Collection<Haul>(this);';
  await expectLabels(editor, 'src/depot.ts', (decorator) => mikroOrm.depot(decorator + property), [
    [`@OneToMany({ entity: () => Haul, mappedBy: '¦' })`, ['origin']],
    [`@OneToMany({ entity: () => Haul, mappedBy: '¦ })`, ['origin']],
    [`@OneToMany({ entity: () => Haul, mappedBy: (haul) => haul.¦`, ['origin']],
    [`@OneToMany(() => Haul, 'origin', { orderBy: { ¦ } })`, ['id', 'code', 'origin']],
    [`@OneToMany(() => Haul, 'origin', { orderBy: { c¦: 'asc' } })`, ['id', 'code', 'origin']],
    [`@OneToMany(() => Haul, 'origin', { ¦ })`, []],
  ]);
  await expectLabels(editor, 'src/depot.ts', (decorator) => mikroOrm.depot(undefined, decorator), [
    [`@Index({ properties: ['¦'] })\n`, ['id', 'name', 'departures']],
  ]);
});

test("Sequelize: the key that points back comes first, and an index takes the columns' names", async () => {
  const editor = await openEditor(filesOf(sequelize), { orm: 'sequelize' });
  const labels = async (text) => (await complete(editor, 'src/depot.ts', text)).map(({ label }) => label);
  const keys = await labels(sequelize.depot(`@HasMany(() => Haul, '¦') declare departures: Haul[];`));
  expect(keys[0]).toBe('originId');
  expect(keys).toContain('code');
  const fields = await labels(sequelize.depot(undefined, `{ indexes: [{ fields: ['¦'] }] }`));
  expect(fields).toContain('title');
  expect(fields).not.toContain('departures');
});
