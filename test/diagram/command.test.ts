import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { storeRun } from '../test-runs/stored-run';
import { ormlens } from '../support/cli';
import { project } from '../support/project';

const IMPORTS = `import { Column, Entity, JoinTable, ManyToMany, ManyToOne, OneToMany, PrimaryColumn } from 'typeorm';`;
const FREIGHT = {
  'src/depot.ts': `${IMPORTS} import { Haul } from './haul';
    @Entity() export class Depot {
      @PrimaryColumn() id!: number;
      @OneToMany(() => Haul, (haul) => haul.depot) hauls!: Haul[];
    }`,
  'src/haul.ts': `${IMPORTS} import { Depot } from './depot';
    @Entity() export class Tag { @PrimaryColumn('text') name!: string; }
    @Entity() export class Haul {
      @PrimaryColumn() id!: number;
      @ManyToOne(() => Depot, (depot) => depot.hauls, { nullable: false }) depot!: Depot;
      @ManyToMany(() => Tag) tags!: Tag[];
    }`,
};
const diagram = (files, ...args) => ormlens(['diagram', ...args], { cwd: project(files).root });

describe('ormlens diagram', () => {
  test('prints Mermaid, with faults noted', () => {
    expect(diagram(FREIGHT)).toMatchObject({
      status: 0,
      stdout: `erDiagram
  "Depot" {
    int id PK
  }
  "Haul" {
    int id PK
  }
  "Tag" {
    text name PK
  }
  "Haul" }o--|| "Depot" : "Haul.depot / Depot.hauls"
  "Haul" }o--o{ "Tag" : "Haul.tags ⚠ owner-missing"
`,
    });
  });

  test.each([[['--focus', 'Depot']], [['src/depot.ts']]])('keeps to the neighbours with %s', (args) => {
    const { stdout } = diagram(FREIGHT, ...args);
    expect(stdout).toContain('"Haul" {');
    expect(stdout).not.toContain('Tag');
  });

  test("notes the N+1 of the package's latest run, from any of its folders", async () => {
    const { root, path } = project(FREIGHT);
    await storeRun(root, [{ at: 'src/depot.ts:1', relation: 'Depot.hauls', times: 2 }]);
    const [top, inner] = [root, path('src')].map((cwd) => ormlens(['diagram'], { cwd }).stdout);
    expect(top).toMatch(/Depot\.hauls.*n-plus-one/);
    expect(inner).toBe(top);
  });

  test('writes a file', () => {
    const { root, path } = project(FREIGHT);
    expect(ormlens(['diagram', '--output', 'docs/model.mmd'], { cwd: root }).stdout).toBe('');
    expect(readFileSync(path('docs/model.mmd'), 'utf8')).toMatch(/^erDiagram\n/);
  });

  test('keeps names as text, and namesakes apart', () => {
    const note = `${IMPORTS} @Entity() export class Note {
      @PrimaryColumn() pk!: number;
      @ManyToOne(() => Note) '"<b>%%{init}\\n'!: Note | null;
      @Column() '1 }'!: number;
    }`;
    const { stdout } = diagram({
      'a/package.json': { name: 'a' },
      'a/note.ts': note,
      'b/package.json': { name: 'b' },
      'b/note.ts': note,
    });
    expect(stdout).toContain('int _pk PK "pk"\n    int _1__ "1 #125;"\n');
    expect(stdout).toContain('"Note (2)" }o--o| "Note (2)" : "Note.#34;#60;b#62;#37;#37;#123;init#125;#10;"');
  });

  test.each([
    [FREIGHT, ['--focus', 'Dpot'], 'There is no entity called "Dpot". Did you mean "Depot"?'],
    [{}, [], 'No entities found'],
  ])('exits with 2 and one line where there is nothing to draw (%#)', (files, args, message) => {
    const { status, stdout, stderr } = diagram(files, ...args);
    expect({ status, stdout, lines: stderr.trim().split('\n') }).toEqual({
      status: 2,
      stdout: '',
      lines: [expect.stringContaining(message)],
    });
  });
});
