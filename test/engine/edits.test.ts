import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defaultConfig } from '../../server/src/config/config';
import { Workspace } from '../../server/src/engine/workspace';
import { simpleEntity, TYPEORM } from '../reading/read';
import { project } from '../support/project';

const pump = (target) =>
  `import { Valve, Base, NAME, Row } from './index';\n${TYPEORM}@Row(NAME) export class Pump extends Base { @ManyToOne(${target}, 'pumps') valve!: Valve }`;

const model = (name, members) =>
  `import { BelongsToMany, Column, ForeignKey, Model, PrimaryKey, Table } from 'sequelize-typescript';
  @Table export class ${name} extends Model { ${members} }`;
const crew = (through) =>
  `import { Site } from './site'; import { Shift } from './shift';
  ${model('Crew', `@BelongsToMany(() => Site, ${through}) sites!: Site[];`)}`;
const shift = (key) =>
  `import { Site } from './site'; import { Crew } from './crew';
  ${model('Shift', `${key} @ForeignKey(() => Crew) @Column crewId!: number; @ForeignKey(() => Site) @Column siteId!: number;`)}`;

// Each file's versions; undefined deletes it.
const VERSIONS = {
  'pump.ts': [pump('() => Valve'), pump(`'Valve'`), '@Entity( class {', undefined],
  'valve.ts': [
    simpleEntity('Valve'),
    simpleEntity('Valve', `@OneToMany('Pump', 'valve') pumps = [];`),
    simpleEntity('Valve', '@Column({ primary: true }) bore!: number;'),
    'export class Valve {}',
    simpleEntity('Tap'),
    undefined,
  ],
  'other.ts': [
    '',
    simpleEntity('Valve', '@Column() size!: number;'),
    `import { Pump } from './pump';\n${TYPEORM}@Entity() export class Mixer extends Pump {}`,
    '// ormlens-disable inverse-missing',
    undefined,
  ],
  'base.ts': [
    `${TYPEORM}export class Base { @PrimaryGeneratedColumn() id!: number }`,
    'export class Base {}',
    `import { NAME } from './index';\n${TYPEORM}export class Base { @Column({ primary: true, name: NAME }) id!: number }`,
    undefined,
  ],
  'names.ts': [`export const NAME = 'pumps';`, `export const NAME = 'valve';`, ''],
  'row.ts': [`${TYPEORM}export const Row = (name) => Entity(name);`, 'export const Row = () => () => {};'],
  'index.ts': [['valve', 'base', 'names', 'row'], ['other', 'base', 'names', 'row'], ['row']].map((all) =>
    all.map((name) => `export * from './${name}';`).join('\n'),
  ),
  'crew.ts': [crew('() => Shift'), crew(`'shifts', 'crewId', 'siteId'`)],
  'site.ts': [model('Site', ''), model('Site', '@PrimaryKey @Column code!: string;')],
  'shift.ts': [shift(''), shift('@PrimaryKey @Column id!: number;')],
  'db.ts': ['', `import 'typeorm'; export default { namingStrategy: custom };`],
};

const edits = fc.array(
  fc
    .constantFrom(...Object.entries(VERSIONS))
    .chain(([file, texts]) => fc.tuple(fc.constant(file), fc.constantFrom(...texts), fc.boolean())),
  { minLength: 1, maxLength: 8 },
);

test('after any edits, a workspace says what a fresh one would', () => {
  const initial = Object.fromEntries(Object.entries(VERSIONS).map(([file, [text]]) => [file, text]));
  const stateOf = (workspace) => ({
    result: workspace.check(),
    entities: workspace.graph().entities,
    disables: workspace.filesWithDisables().sort(),
  });
  const property = fc.property(edits, (steps) => {
    const { workspace, root, path, write } = project(initial);
    stateOf(workspace);
    for (const [file, text, typed] of steps) {
      if (typed && text !== undefined) {
        workspace.setText(path(file), text);
        workspace.check();
      }
      if (text === undefined) rmSync(path(file), { force: true });
      else write(file, text);
      workspace.pathChanged(path(file));
      workspace.setText(path(file), undefined);
      expect(stateOf(workspace)).toEqual(stateOf(new Workspace(root, () => defaultConfig(root))));
    }
  });
  fc.assert(property, { seed: 11, numRuns: 100 });
});

test('an option of a base class follows the constant that it names', () => {
  const { workspace, path } = project({
    'names.ts': `export const KEY = 'pump_id';`,
    'base.ts': `import { KEY } from './names';\n${TYPEORM}export class Base { @PrimaryGeneratedColumn({ name: KEY }) id!: number }`,
    'pump.ts': `import { Base } from './base';\n${TYPEORM}@Entity() export class Pump extends Base {}`,
  });
  const keys = () => [...workspace.graph().entities.values()].map(({ columns }) => columns[0].name.value);
  expect(keys()).toEqual(['pump_id']);
  workspace.setText(path('names.ts'), `export const KEY = 'serial';`);
  expect(keys()).toEqual(['serial']);
});

test('opening a file as it is saved keeps its facts, and the notice that it was skipped', () => {
  const files = { 'a.ts': simpleEntity('Pump'), 'deep.ts': simpleEntity('Tap', `x = ${'['.repeat(300)}`) };
  const { workspace, path } = project(files);
  const [{ notices }, facts] = [workspace.check(), workspace.program().facts(path('a.ts'))];
  for (const [file, text] of Object.entries(files)) workspace.setText(path(file), text);
  expect(workspace.program().facts(path('a.ts'))).toBe(facts);
  expect(notices).toMatchObject([{ file: path('deep.ts') }]);
  expect(workspace.check().notices).toEqual(notices);
});

test('unsaved text wins over the disk until it is closed, also for a file that is not there yet', () => {
  const { workspace, path } = project({ 'a.ts': simpleEntity('Pump') });
  const names = () => [...workspace.graph().entities.values()].map(({ name }) => name);
  expect(names()).toEqual(['Pump']);
  workspace.setText(path('a.ts'), simpleEntity('Tap'));
  workspace.setText(path('new.ts'), simpleEntity('Valve'));
  expect(names()).toEqual(['Tap', 'Valve']);
  workspace.setText(path('a.ts'), undefined);
  workspace.setText(path('new.ts'), undefined);
  expect(names()).toEqual(['Pump']);
});
