import { mkdirSync, symlinkSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { openEditor } from './editor';
import { filesOf, mikroOrm, sequelize, typeorm } from './entities';

const [DEPOT, HAUL] = ['src/depot.ts', 'src/haul.ts'];
const ORIGIN = {
  [HAUL]: typeorm
    .haul(`@ManyToOne(() => Depot, 'departures')\n  «origin»!: Depot;`)
    .replace('@Entity', `@Index(['«origin»', 'code'])\n@Entity`),
  [DEPOT]: typeorm.depot(`@OneToMany('Haul', '«origin»') departures!: Haul[];
  @Column({ name: 'origin' }) town!: string;`),
};
const WITH_TYPESCRIPT = { initializationOptions: { mergesRenames: true } };

const rename = (editor, at, newName) => editor.request('textDocument/rename', { ...at, newName });
const renamed = (marked, name) => marked.replace(/«.*?»/g, name).replaceAll('¦', '');

test('a definition leads from a string to the property or class, and leaves declarations to TypeScript', async () => {
  const editor = await openEditor({
    [DEPOT]: typeorm.depot(`@OneToMany('«Haul»', '«origin»') ¦departures!: Haul[];`),
    [HAUL]: typeorm.haul().replace('class Haul', 'class «Haul»').replace('origin!', '«origin»!'),
  });
  for (const mark of [0, 1]) {
    expect(await editor.request('textDocument/definition', editor.at(DEPOT, mark))).toMatchObject([
      {
        originSelectionRange: editor.marked(DEPOT)[mark].range,
        targetUri: editor.uri(HAUL),
        targetSelectionRange: editor.marked(HAUL)[mark].range,
      },
    ]);
  }
  expect(await editor.request('textDocument/definition', editor.at(DEPOT, 2))).toBeNull();
});

test('references are the same from the declaration and from a string', async () => {
  const editor = await openEditor(ORIGIN);
  const references = (at, includeDeclaration) =>
    editor.request('textDocument/references', { ...at, context: { includeDeclaration } });
  const [[inIndex, declaration], [inverse]] = [editor.marked(HAUL), editor.marked(DEPOT)];
  expect(await references(editor.at(HAUL, 1), false)).toEqual([inverse, inIndex]);
  expect(await references(editor.at(DEPOT), true)).toEqual([declaration, inverse, inIndex]);
});

const RENAMES = {
  'a TypeORM relation': ['typeorm', ORIGIN],
  'an entity': [
    'typeorm',
    {
      [DEPOT]: typeorm.depot(
        `@OneToMany('«Haul»', 'origin') departures!: Haul[];\n  @ManyToOne('haul') last!: Haul;`,
      ),
      [HAUL]: typeorm.haul().replace('class Haul', 'class «Haul»'),
    },
  ],
  'a MikroORM column in an order and an @indexBy tag': [
    'mikro-orm',
    {
      [DEPOT]: mikroOrm.depot(`/** @indexBy «code» */
  @OneToMany(() => Haul, 'origin', { orderBy: { «code»: 'asc' } })
  departures = new Collection<Haul>(this);`),
      [HAUL]: mikroOrm.haul().replace('code!', '«code»!'),
    },
  ],
  'a Sequelize key': [
    'sequelize',
    Object.fromEntries(
      Object.entries(filesOf(sequelize)).map(([name, text]) => [
        name,
        text.replaceAll('originId', '«originId»'),
      ]),
    ),
  ],
  'an embed in a path': [
    'typeorm',
    {
      [DEPOT]:
        typeorm.depot(`@Column(() => Address) «address»!: Address;`, `@Index(['«address».town'])\n`) +
        'export class Address { @Column() town!: string }',
      [HAUL]: typeorm.haul(''),
    },
  ],
  'an inherited property that a subclass declares again': [
    'typeorm',
    {
      [DEPOT]: `${typeorm.depot('', `@Index(['«name»'])\n`).replace('name!', '«name»!')}
@Index(['«name»']) @Entity() export class Hub extends Depot { @Column() declare «name»: string }
@Index(['«name»']) @Entity() export class Yard extends Depot {}`,
      [HAUL]: typeorm.haul(''),
    },
  ],
};

test.each(Object.entries(RENAMES))(
  '%s is renamed alike from each place that names it',
  async (_, [orm, files]) => {
    const editor = await openEditor(files, { orm, ...WITH_TYPESCRIPT });
    const places = Object.keys(files).flatMap((name) => editor.marked(name));
    for (const { uri, range } of places) {
      const at = { textDocument: { uri }, position: range.end };
      expect(await editor.request('textDocument/prepareRename', at)).toEqual(range);
      const { changes } = await rename(editor, at, 'fresh');
      const edits = Object.entries(changes).flatMap(([uri, all]) => all.map((edit) => ({ uri, ...edit })));
      expect(new Set(edits)).toEqual(new Set(places.map((place) => ({ ...place, newText: 'fresh' }))));
    }
  },
);

test('for an editor that asks only this server, a rename changes ordinary uses too', async () => {
  const files = {
    ...ORIGIN,
    'src/report.ts': `import type { Haul } from './haul';
export async function towns(pending: Promise<Haul[]>, other: { origin: string }) {
  return (await pending).map((haul) => haul.«origin».town + other.origin);
}`,
    'src/short.ts': `import type { Haul } from './haul';\nexport const from = ({ origin }: Haul) => origin;`,
  };
  const editor = await openEditor(files);
  mkdirSync(`${editor.root}/node_modules`);
  const typescript = fileURLToPath(new URL('../../node_modules/typescript', import.meta.url));
  symlinkSync(typescript, `${editor.root}/node_modules/typescript`, 'junction');
  await editor.apply(await rename(editor, editor.at(DEPOT), 'source'));
  for (const name of [DEPOT, HAUL, 'src/report.ts'])
    expect(editor.text(name)).toBe(renamed(files[name], 'source'));
  expect(editor.text('src/short.ts')).toContain('({ source: origin }: Haul) => origin');
  expect(editor.problems()).toEqual([]);
});

test('a rename is refused with its reason, and not offered where the name is not ours', async () => {
  const editor = await openEditor({
    ...ORIGIN,
    'src/other.ts': `${typeorm.depot(`@ManyToOne('¦haul') last!: Haul;\n  ¦label() { return this.¦name; }`).replace('Depot', 'Yard')}`,
  });
  await expect(rename(editor, editor.at(DEPOT), "a'b")).rejects.toThrow('is not a valid name');
  await expect(rename(editor, editor.at(DEPOT), 'code')).rejects.toThrow('Haul already has a property code');
  for (const mark of [0, 1, 2]) {
    expect(await editor.request('textDocument/prepareRename', editor.at('src/other.ts', mark))).toBeNull();
    expect(await rename(editor, editor.at('src/other.ts', mark), 'fresh')).toBeNull();
  }
});

test('a reserved word may name a property, but not an entity', async () => {
  const haul = ORIGIN[HAUL].replace('class Haul', 'class ¦Haul');
  const editor = await openEditor({ ...ORIGIN, [HAUL]: haul }, WITH_TYPESCRIPT);
  for (const word of ['default', 'package'])
    await expect(rename(editor, editor.at(HAUL, 1), word)).rejects.toThrow('is not a valid name');
  expect((await rename(editor, editor.at(DEPOT), 'default')).changes[editor.uri(DEPOT)]).toMatchObject([
    { newText: 'default' },
  ]);
});

test.each([
  ['typeorm', typeorm],
  ['mikro-orm', mikroOrm],
  ['sequelize', sequelize],
])('%s: each side leads to the other', async (orm, { depot, haul }) => {
  const editor = await openEditor(
    {
      [DEPOT]: depot().replace(/departures(?=[ !:])/, '«departures»'),
      [HAUL]: haul()
        .replace(/origin(?=[!:])/, '«origin»')
        .replace('export class', '¦export class'),
    },
    { orm },
  );
  expect(await editor.request('ormlens/otherSide', editor.at(DEPOT))).toEqual(editor.marked(HAUL)[0]);
  expect(await editor.request('ormlens/otherSide', editor.at(HAUL, 1))).toEqual(editor.marked(DEPOT)[0]);
  expect(await editor.request('ormlens/otherSide', editor.at(HAUL, 0))).toBeNull();
});

test('the diagram is of the project that holds the file', async () => {
  const editor = await openEditor(
    {
      'empty/package.json': { name: 'empty' },
      'app/package.json': { name: 'app' },
      ...filesOf(typeorm, 'app'),
    },
    { folders: ['empty', 'app'] },
  );
  const names = async (params) =>
    (await editor.request('ormlens/diagram', params)).entities.map(({ name }) => name);
  expect(await names({})).toEqual(['Depot', 'Haul']);
  expect(await names({ uri: editor.uri('empty/index.ts') })).toEqual([]);
});
