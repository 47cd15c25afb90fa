import { spawnSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { MAX_NESTING } from '../../server/src/source/nesting';
import { MAX_FILE_BYTES } from '../../server/src/source/read-bytes';
import { ormlens } from '../support/cli';
import { expectFindings } from '../support/findings';
import { unmark } from '../support/marks';
import { COMPILER_OPTIONS, DEPENDENCIES, project } from '../support/project';

const MARKED = `import { Entity, ManyToOne, OneToMany, PrimaryGeneratedColumn } from 'typeorm';
// Café
@Entity()
export class Quay {
  @PrimaryGeneratedColumn() id!: number;
  @OneToMany(() => Crane, (crane) => crane.«quai») cranes!: Crane[];
}
@Entity()
export class Crane {
  @PrimaryGeneratedColumn() id!: number;
  @ManyToOne(() => Quay) quay!: Quay;
}
`;
const FAULTY = unmark(MARKED).text;

const SAVED_AS = {
  'UTF-8 with a mark': (text) => Buffer.from(`\uFEFF${text}`),
  'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
  'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
  'UTF-16 with no mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
  'CR alone': (text) => Buffer.from(text.replaceAll('\n', '\r')),
};

function findingsOf(files, options) {
  const { workspace } = project(files, options);
  return workspace.check().findings.map(({ rule, severity, line, column, endColumn }) => ({
    rule,
    severity,
    line,
    column,
    endColumn,
  }));
}

describe('the same findings as a clean file', () => {
  const clean = () => {
    const findings = findingsOf({ 'quay.ts': FAULTY });
    expect(findings.map(({ rule }) => rule)).toContain('inverse-missing');
    return findings;
  };

  test.each(Object.keys(SAVED_AS))('source in %s', (form) => {
    expect(findingsOf({ 'quay.ts': SAVED_AS[form](FAULTY) })).toEqual(clean());
  });

  test.each(['quay.tsx', 'quay.mts', 'quay.cts', 'my quay/#1/100%25 é.ts'])('a file called %s', (name) => {
    expect(findingsOf({ [name]: FAULTY })).toEqual(clean());
  });

  test.each([
    ['tabs', MARKED.replaceAll('  ', '\t')],
    ['astral characters before the finding', MARKED.replace('(crane) =>', '/* 🏗️🚢 */ (crane) =>')],
    [
      'non-ASCII names',
      MARKED.replaceAll('Crane', 'Kräne起').replaceAll('crane', 'кран').replace('quai', '岸壁'),
    ],
    ['a line separator in a string', MARKED.replace('// Café', "const note = 'a\u2028b';")],
  ])('%s', (_, marked) => {
    expectFindings('inverse-missing', marked);
  });

  test('non-ASCII names in UTF-8, beside a comment in a legacy code page', () => {
    const [before, after] = FAULTY.replaceAll('Crane', 'Kräne起').split('é');
    const saved = (letter) => Buffer.concat([Buffer.from(before), letter, Buffer.from(after)]);
    const expected = findingsOf({ 'quay.ts': saved(Buffer.from('é')) });
    expect(expected.map(({ rule }) => rule)).toContain('inverse-missing');
    expect(findingsOf({ 'quay.ts': saved(Buffer.of(0xe9)) })).toEqual(expected);
  });

  test('CR alone after a comment on the first line', () => {
    const text = `// Quays\n${FAULTY}`;
    expect(findingsOf({ 'quay.ts': SAVED_AS['CR alone'](text) })).toEqual(
      clean().map((each) => ({ ...each, line: each.line + 1 })),
    );
  });

  test('non-ASCII names in query code that only a relation gives away', () => {
    expectFindings('index-by-not-unique', {
      'quay.ts': MARKED.replace('«quai») cranes', 'quay) kräne')
        .replace('Entity,', 'Column, $&')
        .replace('quay!: Quay;', '$& @Column() größe!: number;'),
      'sizes.ts': `import { Quay } from './quay';
        export const bySize = (käi: Quay) => new Map(käi.kräne.map((each) => [each.«größe», each]));`,
    });
  });

  test.each(Object.keys(SAVED_AS))('package.json, tsconfig.json and the config in %s', (form) => {
    const saved = (value) =>
      SAVED_AS[form](`${JSON.stringify(value, undefined, 2).slice(0, -2)}, // Café\n}\n`);
    const { root } = project({
      'package.json': saved({ name: 'app', dependencies: DEPENDENCIES.typeorm }),
      'tsconfig.json': saved({ compilerOptions: COMPILER_OPTIONS }),
      'ormlens.config.json': saved({ rules: { 'inverse-missing': 'warning' } }),
      'quay.ts': FAULTY.replace(
        'quay!: Quay;',
        '$&\n@Column({ nullable: true, width: 3 }) reach!: number;',
      ).replace('Entity,', 'Column, $&'),
    });
    const { findings } = ormlens(['check', '--format', 'json'], { cwd: root }).json;
    // Each needs one of the three files: the config, strictNullChecks, the ORM's version.
    expect(findings.map(({ rule, severity }) => `${severity} ${rule}`)).toEqual(
      expect.arrayContaining([
        'warning inverse-missing',
        'warning nullability-mismatch',
        'error deprecated-api',
      ]),
    );
  });
});

describe('what cannot be read neither hangs nor hides the rest', () => {
  const check = (root) => {
    const result = ormlens(['check', '--format', 'json'], { cwd: root });
    expect(result.json.findings.map(({ rule }) => rule)).toContain('inverse-missing');
    return result;
  };
  const entityWith = (value) =>
    `import { Entity } from 'typeorm';\n@Entity() export class Odd { value = ${value}; }`;

  test('symlink loops, dangling links and a named pipe', () => {
    const { root, path } = project({
      'quay.ts': FAULTY,
      'odd.ts': `import { Entity } from 'typeorm'; import { Base } from './ping'; @Entity() class Odd extends Base {}`,
    });
    mkdirSync(path('folder.ts'));
    symlinkSync(root, path('folder.ts/up'));
    symlinkSync(path('ping.ts'), path('pong.ts'));
    symlinkSync(path('pong.ts'), path('ping.ts'));
    symlinkSync(path('nowhere.ts'), path('dangling.ts'));
    spawnSync('mkfifo', [path('pipe.ts'), path('.gitignore')]);
    expect(check(root).json.summary.files).toBe(2);
  });

  test('cyclic barrels, inheritance, aliases and tsconfigs', () => {
    const { root } = project({
      'quay.ts': FAULTY,
      'tsconfig.json': { extends: './tsconfig.base.json' },
      'tsconfig.base.json': { extends: './tsconfig.json' },
      'a.ts': `export * from './b'; export { Lost } from './b';`,
      'b.ts': `export * from './a'; export { Lost } from './a';`,
      'hen.ts': `import { Column, Entity, ManyToOne } from 'typeorm'; import { Lost, Gone } from './a';
        type Ping = Pong | null; type Pong = Ping[];
        @Entity() class Hen extends Egg { @ManyToOne(() => Lost) lost!: Gone; @Column(() => Hen) hen!: Ping; }
        @Entity() class Egg extends Hen {}`,
    });
    expect(check(root).json.summary.entities).toBe(4);
  });

  test.each([
    ['too large', entityWith(`'${'x'.repeat(MAX_FILE_BYTES)}'`), /odd\.ts: skipped: larger than 8 MiB/],
    ['too deep', entityWith('['.repeat(MAX_NESTING) + ']'.repeat(MAX_NESTING)), /odd\.ts: skipped: nested/],
    ['too deep with no brackets', entityWith(`${'a => '.repeat(50_000)}1`), /odd\.ts: skipped: nested/],
  ])('a file that is %s is named in a notice', (_, text, notice) => {
    expect(check(project({ 'quay.ts': FAULTY, 'odd.ts': text }).root).stderr).toMatch(notice);
  });

  test.each([
    ['nesting up to the limit', '({a:['.repeat(66) + ']})'.repeat(66)],
    ['brackets in a string', `'${'('.repeat(2 * MAX_NESTING)}'`],
  ])('%s is read', (_, value) => {
    const { stderr, json } = check(project({ 'quay.ts': FAULTY, 'odd.ts': entityWith(value) }).root);
    expect([stderr, json.summary.entities]).toEqual(['', 3]);
  });

  test('any bytes at all', () => {
    const { workspace, write, path } = project({ 'quay.ts': FAULTY, 'odd.ts': '' });
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), fc.nat(FAULTY.length), (bytes, at) => {
        write(
          'odd.ts',
          Buffer.concat([Buffer.from(FAULTY.slice(0, at)), bytes, Buffer.from(FAULTY.slice(at))]),
        );
        workspace.pathChanged(path('odd.ts'));
        const { findings } = workspace.check((file) => file === path('quay.ts'));
        expect(findings.map(({ rule }) => rule)).toContain('inverse-missing');
      }),
      { seed: 8, numRuns: 200 },
    );
  });
});
