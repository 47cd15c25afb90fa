import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { check } from '../../server/src/cli/commands/check';
import { Workspace } from '../../server/src/engine/workspace';
import { ormlens } from '../support/cli';
import { project } from '../support/project';
import { beforeAndAfter } from './fixing';

/** Two safe fixes that need one import, and a finding whose fixes are not safe. */
const entity = (name, comment = '') =>
  beforeAndAfter(`
    import { Entity, ManyToMany, PrimaryKey, Property, ⟦type →⟧Collection } from '@mikro-orm/core';
    ${comment}
    @Entity()
    export class ${name} {
      @PrimaryKey() id!: number;
      @Property({ nullable: true }) blurb!: string;
      @ManyToMany(() => ${name}) cites⟦!→⟧: Collection<${name}>⟦→ = new Collection<${name}>(this)⟧;
      @ManyToMany(() => ${name}) sequels⟦!→⟧: Collection<${name}>⟦→ = new Collection<${name}>(this)⟧;
    }`);
const BOOK = entity('Book');

function open(files) {
  const { root, path } = project(files, { orm: 'mikro-orm' });
  const fix = (...args) => ormlens(['check', '--fix', '--format', 'json', ...args], { cwd: root });
  return { root, path, fix, read: (name) => readFileSync(path(name), 'utf8') };
}

test('applies the safe fixes, reports what is left, and does nothing the second time', () => {
  const { root, path, fix, read } = open({ 'book.ts': BOOK.before });
  const first = fix();
  expect(read('book.ts')).toBe(BOOK.after);
  expect(first.stderr).toBe(
    'ormlens: book.ts: fixed collection-uninitialized\normlens: applied 2 safe fixes in 1 file.\n',
  );
  const warnings = first.json.findings.filter(({ severity }) => severity !== 'info');
  expect(warnings.map(({ rule }) => rule)).toEqual(['nullability-mismatch']);
  expect(first.status).toBe(0);

  const { ino, mtimeMs } = statSync(path('book.ts'));
  const second = fix();
  expect(second.stderr).toBe('ormlens: applied no fixes.\n');
  expect(second.json).toEqual(first.json);
  expect(statSync(path('book.ts'))).toMatchObject({ ino, mtimeMs });
  expect(readdirSync(root).sort()).toEqual(['book.ts', 'package.json', 'tsconfig.json']);
});

test('leaves alone what is outside the paths, silenced, turned off or broken', () => {
  const untouched = {
    'other/disc.ts': entity('Disc').before,
    'src/map.ts': entity('Atlas', '// ormlens-disable collection-uninitialized').before,
    'src/old/tape.ts': entity('Tape').before,
    'src/reel.ts': `${entity('Reel').before}const half = (;\n`,
  };
  const overrides = [{ files: ['src/old/**'], rules: { 'collection-uninitialized': 'off' } }];
  const { fix, read } = open({
    ...untouched,
    'src/book.ts': BOOK.before,
    'ormlens.config.json': { overrides },
  });
  expect(fix('src').stderr).toContain('src/reel.ts: not fixed, since it has a syntax error.');
  expect(read('src/book.ts')).toBe(BOOK.after);
  for (const [name, text] of Object.entries(untouched)) expect(read(name)).toBe(text);
});

test('keeps every other byte, whatever the encoding', () => {
  const utf16 = (text) => Buffer.from(`\uFEFF${text}`, 'utf16le');
  const encodings = {
    Marked: (text) => Buffer.from(`\uFEFF${text}`),
    Little: utf16,
    Big: (text) => utf16(text).swap16(),
    Legacy: (text) => Buffer.from(text.replace('📚', '\x80\x9d'), 'latin1'),
    Mixed: (text) => Buffer.from(text.replace(/;\n/g, ';  \r\n')),
  };
  const filesOf = (state) =>
    Object.entries(encodings).map(([name, encode]) => [
      `${name} #1 100%.ts`,
      encode(entity(name, '// Bücher 📚')[state]),
    ]);
  const { path, fix } = open(Object.fromEntries(filesOf('before')));
  expect(fix().stderr).toContain('applied 10 safe fixes in 5 files.');
  for (const [name, bytes] of filesOf('after'))
    expect(readFileSync(path(name)).toString('hex')).toBe(bytes.toString('hex'));
});

test.skipIf(process.platform === 'win32')('keeps the mode, and writes through a symlink', () => {
  const { path, fix, read } = open({ 'book.txt': BOOK.before });
  chmodSync(path('book.txt'), 0o764);
  symlinkSync('book.txt', path('book.ts'));
  fix('book.ts');
  expect(lstatSync(path('book.ts')).isSymbolicLink()).toBe(true);
  expect(read('book.txt')).toBe(BOOK.after);
  expect(statSync(path('book.txt')).mode & 0o777).toBe(0o764);
});

test('leaves a read-only file as it is, still reports its findings, and exits with 2', () => {
  const { path, fix, read } = open({ 'book.ts': BOOK.before, 'disc.ts': entity('Disc').before });
  chmodSync(path('book.ts'), 0o444);
  const { status, stderr, json } = fix();
  expect(stderr).toContain('book.ts: not fixed, since it is read-only.');
  expect([read('book.ts'), read('disc.ts')]).toEqual([BOOK.before, entity('Disc').after]);
  const left = json.findings.filter(({ rule }) => rule === 'collection-uninitialized');
  expect(left.map(({ file }) => file)).toEqual(['book.ts', 'book.ts']);
  expect(status).toBe(2);
});

test('checks once to find the fixes, and once to see what they leave', () => {
  const { root, path, read } = open({ 'book.ts': BOOK.before });
  const checks = vi.spyOn(Workspace.prototype, 'check');
  vi.spyOn(process.stderr, 'write').mockReturnValue(true);
  onTestFinished(() => void vi.restoreAllMocks());
  check([root], { fix: true, format: 'json', output: path('report.json') });
  expect(read('book.ts')).toBe(BOOK.after);
  expect(checks).toHaveBeenCalledTimes(2);
});
