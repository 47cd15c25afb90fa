import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { ROOT } from '../../scripts/npm.mjs';
import { newDatabase } from '../support/postgres';
import { project } from '../support/project';
import { scratchIn } from '../support/stacks';

/** Packs a copy without its scripts, so that dist/ is not built again under the other tests. */
function pack() {
  const manifest = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const { root } = project({ 'package.json': { ...manifest, scripts: {} }, 'dist/main.js.1.cache': '' });
  const filter = (file) => !file.endsWith('.cache');
  for (const name of ['.npmignore', 'LICENSE', 'README.md', 'dist', 'docs', 'schemas', 'server', 'syntaxes'])
    cpSync(path.join(ROOT, name), path.join(root, name), { recursive: true, filter });
  const [{ filename, files }] = JSON.parse(
    execFileSync('npm', ['pack', '--json'], { cwd: root, encoding: 'utf8' }),
  );
  return { tarball: path.join(root, filename), files: files.map((file) => file.path) };
}

test('the tarball holds what it needs, and works once it is installed', async () => {
  const { tarball, files } = pack();
  expect(files.filter((file) => !file.startsWith('docs/rules/')).sort()).toEqual([
    'LICENSE',
    'README.md',
    'dist/THIRD-PARTY-NOTICES.txt',
    'dist/cli.js',
    'dist/collector.js',
    'dist/main.js',
    'dist/testing.d.ts',
    'dist/testing.js',
    'dist/typescript.js',
    'package.json',
    'schemas/ormlens.config.schema.json',
  ]);

  const app = scratchIn('typeorm-1', {
    'package.json': { name: 'app' },
    'note.ts': `import { Entity } from 'typeorm';\n@Entity() export class Note {}`,
    'loop.cjs': `const { countQueries } = require('ormlens/testing');
      const pool = new (require('pg').Pool)({ connectionString: process.env.DATABASE_URL });
      pool.query('create table note (id int); insert into note values (1), (2), (3)').then(async () => {
        const { count } = await countQueries(async () => {
          for (const id of [1, 2, 3]) await pool.query('select * from note where id = $1', [id]);
        });
        console.log('counted', count);
        await pool.end();
      });`,
  });
  onTestFinished(app.remove);
  execFileSync('npm', ['install', '--offline', '--no-audit', tarball], { cwd: app.root });
  const env = { ...process.env, DATABASE_URL: await newDatabase() };
  const npx = (...args) =>
    spawnSync('npx', ['--offline', 'ormlens', ...args], { cwd: app.root, env, encoding: 'utf8' });

  expect(npx('check')).toMatchObject({ status: 1, stdout: expect.stringContaining('primary-key-missing') });
  expect(npx('explain', 'owner-both').stdout).toMatch(/^# owner-both/);
  expect(npx('run', '--', 'node', 'loop.cjs').stdout).toMatch(/counted 3[^]*loop\.cjs:5:.*n-plus-one/);
});
