import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { project } from '../support/project';

const FILES = [
  'a.ts',
  'ab.ts',
  'b/a.ts',
  'b/c.gen.ts',
  'b/b/ab.ts',
  'lib/a.ts',
  'lib/b/c.gen.ts',
  'c d/#a.ts',
];
const SEGMENTS = ['a.ts', 'a*', '*.gen.ts', 'b', 'lib', '[ab]', 'a?.ts', '[a-c]*.ts', 'c d', '\\#a.ts', '*'];

const rule = fc
  .tuple(
    fc.constantFrom('', '', '!', '/', '**/', '!/'),
    fc.array(fc.constantFrom(...SEGMENTS), { minLength: 1, maxLength: 2 }),
    fc.constantFrom('', '', '/'),
  )
  .map(([start, segments, end]) => start + segments.join('/') + end);

test('lists what git itself would', () => {
  const { root, workspace, write, path } = project(Object.fromEntries(FILES.map((name) => [name, ''])));
  const git = (...args) => execFileSync('git', args, { cwd: root, encoding: 'utf8', stdio: 'pipe' });
  git('init');
  fc.assert(
    fc.property(fc.array(rule, { maxLength: 4 }), (rules) => {
      write('.gitignore', rules.join('\n'));
      workspace.pathChanged(path('.gitignore'));
      const byGit = git('ls-files', '--others', '--exclude-per-directory=.gitignore', '-z', '*.ts').split(
        '\0',
      );
      expect(workspace.files().sort()).toEqual(byGit.filter(Boolean).map(path).sort());
    }),
    { seed: 8, numRuns: 150 },
  );
});
