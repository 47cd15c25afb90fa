import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { storeRun } from '../test-runs/stored-run';
import { openEditor } from './editor';
import { mikroOrm, sequelize, typeorm } from './entities';

const service = (imports, body) =>
  `${imports}\nimport { Depot } from './depot';\n\nexport async function list(${body}\n}\nit('lists', list);\n`;

const PROJECTS = {
  typeorm: {
    'src/depot.ts': typeorm.depot(
      `/** @indexBy code */
  @OneToMany('Haul', (haul: Haul) => haul.orign, { cascade: ['insert'] }) departures: Promise<Haul[]> = [];
  @ManyToMany(() => Haul) @JoinTable({ joinColumn: { referencedColumnName: 'name' } }) seen!: Haul[];
  @OneToOne(() => Depot) twin?: Depot | null;`,
      `@Index(['name', 'twin'], { unique: true })\n`,
    ),
    'src/haul.ts': typeorm.haul(),
    'src/list.ts': service(
      `import type { Repository } from 'typeorm';`,
      `depots: Repository<Depot>) {
  await depots.createQueryBuilder('d').leftJoinAndSelect('d.seen', 's').getMany();
  for (const depot of await depots.find({ relations: { seen: { origin: true } } })) await depot.departures;`,
    ),
  },
  'mikro-orm': {
    'src/depot.ts': mikroOrm.depot(
      `// ormlens-disable-next-line owner-both
  @OneToMany({ entity: () => Haul, mappedBy: 'origin', orderBy: { code: 'asc' } }) departures!: Collection<Haul>;
  @ManyToOne('Depot', { nullable: true }) parent!: Depot;`,
      `@Index({ properties: ['nme'] })\n`,
    ),
    'src/haul.ts': mikroOrm.haul(),
    'src/list.ts': service(
      `import type { EntityManager } from '@mikro-orm/core';`,
      `em: EntityManager) {
  for (const depot of await em.find(Depot, {}, { populate: ['parent.departures'] })) await depot.departures.load();`,
    ),
  },
  sequelize: {
    'src/depot.ts': sequelize.depot(
      `@HasMany(() => Haul, { foreignKey: 'orignId', sourceKey: 'name' }) departures!: Haul[];`,
      `{ indexes: [{ fields: ['title'] }] }`,
    ),
    'src/haul.ts': sequelize.haul(),
    'src/list.ts': service(
      '',
      `) {\n  for (const depot of await Depot.findAll({ include: ['departures'] })) await depot.$get('departures');`,
    ),
  },
};

const SCRAPS = [
  ...`()[]{}<>'"\`@.,;:=\\\n\r🚚`,
  '',
  '/*',
  '//',
  '${',
  '=>',
  'class ',
  '...',
  '\ud83d',
  '@indexBy ',
  '__proto__',
];
const fraction = fc.nat(9999).map((part) => part / 10_000);
const damage = fc.record({
  at: fraction,
  length: fc.constantFrom(0, 1, 1, 3, 12, 80, Infinity),
  scrap: fc.constantFrom(...SCRAPS),
});

function mangle(text, damages) {
  // The imports are a third of each file, and the least varied part.
  const from = damages.length > 2 ? 0 : text.lastIndexOf("';\n\n");
  const offsets = [];
  for (const { at, length, scrap } of damages) {
    const start = Math.floor(from + at * (text.length - from));
    text = text.slice(0, start) + scrap + text.slice(start + length);
    offsets.push(start);
  }
  return { text, offsets };
}

function requestsAt(textDocument, position) {
  const at = { textDocument, position };
  const range = { start: { line: 0, character: 0 }, end: { line: 999, character: 0 } };
  const actions = (where, only) => [
    'textDocument/codeAction',
    { textDocument, range: where, context: { diagnostics: [], only } },
  ];
  return [
    ...['completion', 'hover', 'definition', 'prepareRename'].map((name) => [`textDocument/${name}`, at]),
    ['textDocument/references', { ...at, context: { includeDeclaration: true } }],
    ['textDocument/rename', { ...at, newName: 'fresh' }],
    ['textDocument/codeLens', { textDocument }],
    actions({ start: position, end: position }),
    actions(range, ['quickfix', 'source.fixAll']),
    ['ormlens/otherSide', at],
    ['ormlens/diagram', textDocument],
  ];
}

/** What a client sends when a lens is clicked. */
function requestsOf({ command }) {
  return [
    ['ormlens/queries', command.arguments[0]],
    ['workspace/executeCommand', command],
  ];
}

// A handler that throws rejects its request, and a failure between requests is logged, which the editor notices.
test.each(Object.entries(PROJECTS))('%s: no request fails on cut and mangled files', async (orm, files) => {
  const editor = await openEditor(files, { orm });
  const lines = files['src/list.ts'].split('\n').map((_, index) => `src/list.ts:${index + 1}`);
  const measured = { relation: 'Depot.departures', times: 3, test: 'lists', testFile: 'src/list.ts' };
  await storeRun(
    editor.root,
    lines.map((at) => ({ at, ...measured })),
  );
  await editor.until(() => editor.status.queries > 0);
  const before = editor.problems();
  const answered = new Set();
  async function ask([method, params]) {
    const answer = await editor.request(method, params);
    // A command's answer is always null.
    if (method === 'workspace/executeCommand' || (answer && answer.length !== 0)) answered.add(method);
    // This throws where two edits overlap, which the protocol forbids.
    for (const edit of [answer].flat().map((each) => each?.edit ?? each))
      for (const [uri, edits] of Object.entries(edit?.changes ?? {}))
        TextDocument.applyEdits(editor.document(editor.nameOf(uri)), edits);
    if (method === 'textDocument/codeLens' && answer.length > 0)
      await Promise.all(requestsOf(answer[0]).map(ask));
  }
  const edits = fc.tuple(
    fc.constantFrom(...Object.keys(files)),
    fc.array(damage, { minLength: 1, maxLength: 3 }),
    fraction,
  );
  const property = fc.asyncProperty(edits, async ([name, damages, pick]) => {
    const { text, offsets } = mangle(files[name], damages);
    await editor.type(name, text, { wait: false });
    const names = [...text.matchAll(/['.](?=orig|depart|code|Haul|seen)|\b(?=\w+[!?]?: )/g)].map(
      ({ index }) => index + 1,
    );
    for (const offset of [offsets.at(-1), names[Math.floor(pick * names.length)] ?? 0]) {
      const requests = requestsAt({ uri: editor.uri(name) }, editor.document(name).positionAt(offset));
      await Promise.all(requests.map(ask));
    }
    await editor.type(name, files[name], { wait: false });
  });
  await fc.assert(property, { seed: 8, numRuns: 120 });

  await editor.type('src/depot.ts', files['src/depot.ts']);
  expect(editor.problems()).toEqual(before);
  // Each kind of request must have had something to say, whatever the server comes to offer.
  const offered = Object.keys(editor.capabilities).flatMap((key) => /^\w+(?=Provider$)/.exec(key) ?? []);
  expect(new Set([...answered].map((method) => method.split('/')[1]))).toEqual(
    new Set([...offered, 'prepareRename', 'otherSide', 'diagram', 'queries']),
  );
});
