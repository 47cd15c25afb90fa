import { symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { MAX_FILE_BYTES } from '../../server/src/source/read-bytes';
import { findProjectRoot } from '../../server/src/source/project-root';
import { simpleEntity } from '../reading/read';
import { project } from '../support/project';

const listed = ({ workspace, root }) =>
  workspace
    .files()
    .map((file) => file.slice(root.length + 1))
    .sort();

test('lists TypeScript sources, but not dependencies, declarations or what git ignores', () => {
  const names = [
    'a.ts',
    'b.tsx',
    'c.mts',
    'd.cts',
    'e.d.ts',
    'f.js',
    'node_modules/x/g.ts',
    'out/h.ts',
    'src/gen.ts',
    'src/keep/gen.ts',
  ];
  const ignores = { '.gitignore': '\uFEFF/out\r\ngen.ts\r\n', 'src/keep/.gitignore': '!gen.ts' };
  const scratch = project({ ...Object.fromEntries(names.map((name) => [name, ''])), ...ignores });
  expect(listed(scratch)).toEqual(['a.ts', 'b.tsx', 'c.mts', 'd.cts', 'src/keep/gen.ts']);
});

test('follows a link out of the project once, and no link into it', () => {
  const outside = project({ 'shared.ts': '' });
  const scratch = project({ 'src/a.ts': '' });
  symlinkSync(scratch.root, scratch.path('src/loop'));
  symlinkSync(scratch.path('self'), scratch.path('self'));
  symlinkSync(scratch.path('src/a.ts'), scratch.path('twin.ts'));
  symlinkSync(scratch.path('nowhere'), scratch.path('dangling.ts'));
  symlinkSync(outside.root, scratch.path('linked'));
  symlinkSync(scratch.root, outside.path('back'));
  expect(listed(scratch)).toEqual(['linked/shared.ts', 'src/a.ts']);
});

test('skips a file that is too large or too deeply nested, with a notice that names it', () => {
  const { workspace, path } = project({
    'fine.ts': simpleEntity('Fine'),
    'large.ts': simpleEntity('Large') + ' '.repeat(MAX_FILE_BYTES),
    'deep.ts': `${simpleEntity('Deep')} const a = ${'['.repeat(20_000)}${']'.repeat(20_000)};`,
  });
  const { summary, notices } = workspace.check();
  expect(summary.entities).toBe(1);
  expect(Object.fromEntries(notices.map(({ file, message }) => [file, message]))).toEqual({
    [path('large.ts')]: expect.stringContaining('larger than'),
    [path('deep.ts')]: expect.stringContaining('nested'),
  });
});

test('the root of a path is its monorepo, else its package', () => {
  const files = { 'apps/web/package.json': { name: 'web' }, 'apps/web/src/a.ts': '', '.git/HEAD': '' };
  const plain = project(files);
  expect(findProjectRoot(plain.path('apps/web/src/a.ts'), plain.path('apps/web'))).toBe(
    plain.path('apps/web'),
  );
  const monorepo = project({ ...files, 'package.json': { workspaces: ['apps/*'] } });
  expect(findProjectRoot(monorepo.path('apps/web/src'), monorepo.path('apps/web'))).toBe(monorepo.root);
});

test('a subfolder does not narrow the root below the project that is checked from', () => {
  const scratch = project({ 'libs/a/package.json': { name: 'a' }, 'libs/a/a.ts': '', '.git/HEAD': '' });
  expect(findProjectRoot(scratch.path('libs/a'), scratch.root)).toBe(scratch.root);
});
