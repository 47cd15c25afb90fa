import { appendFileSync, cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { readLatestRuns } from '../../server/src/engine/runs';
import { createRun } from '../../server/src/test-runs/run-store';
import { ormlens } from '../support/cli';
import { project } from '../support/project';
import { logOf, storeRun } from './stored-run';

const APP = { 'src/app.ts': 'first();\nawait depot.hauls;\n' };
const loop = (test, times = 3) => [{ at: 'src/app.ts:2', relation: 'Depot.hauls', test, times }];
const report = (cwd, ...args) => ormlens(['report', ...args], { cwd });

describe('ormlens report', () => {
  it('shows the latest run with its heaviest tests and lines, from any folder of the package', async () => {
    const { root, path } = project(APP);
    await storeRun(root, loop('older'));
    await storeRun(root, loop('newer', 7));
    const { stdout, status } = report(path('src'));
    expect(status).toBe(1);
    expect(stdout).toMatch(/^app\.ts:2:1 {2}error {2}n-plus-one/);
    expect(stdout).toMatch(
      /Heaviest tests\n +7 queries +7\.0 ms {2}newer\n\nHeaviest lines\n.* app\.ts:2 {2}Depot\.hauls\n/,
    );
  });

  it('merges shards from other checkouts', async () => {
    const [one, two, here] = [project(APP), project(APP), project(APP)];
    const { folder } = await storeRun(one.root, loop('one'));
    await storeRun(two.root, loop('stale'));
    await storeRun(two.root, loop('two', 4));
    cpSync(folder, here.path('artifacts/shard 1'), { recursive: true });
    cpSync(two.path('.ormlens'), here.path('artifacts/shard 2'), { recursive: true });
    for (const folders of [['artifacts'], ['artifacts/shard 1', 'artifacts/shard 2', 'artifacts']]) {
      expect(report(here.root, ...folders, '--format', 'json').json).toMatchObject({
        findings: [{ file: 'src/app.ts', line: 2, count: 4, tests: ['two', 'one'], relation: 'Depot.hauls' }],
        summary: { tests: 2, queries: 7 },
      });
    }
  });

  // Written by a real run. It must never be rewritten: users keep such folders.
  it('opens a run that version 1 of the log stored', () => {
    const folder = fileURLToPath(new URL('fixtures/log-version-1', import.meta.url));
    const file = 'src/depots.cjs';
    expect(report(project(APP).root, folder, '--format', 'json').json).toMatchObject({
      findings: [
        {
          rule: 'unique-violation',
          file,
          line: 11,
          tests: ['adds twins'],
          message: expect.stringContaining('same save'),
        },
        { rule: 'duplicate-query', file, line: 12, tests: ['counts'], count: 3 },
        { rule: 'n-plus-one', file, line: 15, tests: ['lists hubs'], count: 3, relation: 'Depot.hub' },
      ],
      summary: { tests: 3, queries: 12 },
    });
  });

  it('skips a torn last line, and tells of a file that has changed and a run that did not finish', async () => {
    const { root, write } = project(APP);
    const { folder } = await storeRun(root, loop('one'));
    appendFileSync(`${folder}/1.jsonl`, '[0,0,"t0');
    write('src/app.ts', `\n${APP['src/app.ts']}`);
    write('killed/1.jsonl', logOf(loop('two')));
    const { json, stderr } = report(root, folder, 'killed', '--format', 'json');
    expect(json.summary.queries).toBe(6);
    expect(stderr).toMatch(
      /1\.jsonl: the last line is torn.*\n.*app\.ts: changed since.*\n.*killed: this run did not finish/,
    );
  });

  it('obeys disable comments, and a baseline after lines have moved', async () => {
    const { root, write } = project({
      ...APP,
      'src/quiet.ts': '// ormlens-disable-next-line n-plus-one -- few\nload();',
    });
    await storeRun(root, [...loop('one'), { ...loop('one')[0], at: 'src/quiet.ts:2' }]);
    expect(report(root, '--update-baseline').stderr).toContain('recorded 1 finding');
    write('src/app.ts', 'await depot.hauls;\n');
    await storeRun(root, [{ ...loop('two', 9)[0], at: 'src/app.ts:1' }]);
    expect(report(root).status).toBe(0);
  });

  it.each([
    [
      '{"type":"log","version":7}\n',
      /1\.jsonl: the query log is of version 7, and this ORM Lens reads version 1\./,
    ],
    ['{"level":"info"}\n', /1\.jsonl: this is no query log/],
    ['{"type":"log","version":1}\n[9,9]\n', /1\.jsonl: line 2 is no record/],
  ])('refuses %j', (log, complaint) => {
    const { status, stderr } = report(project({ 'run/1.jsonl': log }).root, 'run');
    expect([status, stderr.split('\n').length]).toEqual([2, 2]);
    expect(stderr).toMatch(complaint);
  });

  it.each([
    [[], 'There is no run in'],
    [['nowhere'], 'There is no folder at nowhere.'],
    [['src'], 'src holds no run.'],
  ])('says so where %j has no run', (args, complaint) => {
    expect(report(project(APP).root, ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(complaint),
    });
  });
});

describe('ormlens run', () => {
  const run = (cwd, ...args) => ormlens(['run', ...args], { cwd });

  it('says why nothing was recorded, keeps ten runs and those under way, and hides them from git', async () => {
    const { root, path } = project(APP);
    const underWay = createRun(root);
    const { folder: oldest } = await storeRun(root, loop('oldest'));
    for (let count = 0; count < 9; count++) await storeRun(root, loop('old'));
    expect(run(root, '--', 'node', '-p', '"hello"')).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/^hello\nNo queries were recorded\. Likely reasons/),
    });
    expect(readdirSync(path('.ormlens/runs'))).toHaveLength(11);
    expect([existsSync(oldest), existsSync(underWay)]).toEqual([false, true]);
    expect(readFileSync(path('.ormlens/.gitignore'), 'utf8')).toBe('*\n');
  });

  it("passes on the command's exit code, and keeps its output out of a machine format", () => {
    const { json, stderr, status } = run(
      project(APP).root,
      '--format',
      'json',
      '--',
      'node',
      '-e',
      'console.log("hello"); process.exit(3)',
    );
    expect([status, json.summary]).toEqual([3, { tests: 0, queries: 0 }]);
    expect(stderr).toMatch(/^hello\n/);
  });

  it('names a command that is not there, and stores no run', () => {
    const { root, path } = project(APP);
    expect(run(root, '--', 'no-such-runner')).toMatchObject({
      status: 2,
      stderr: 'ormlens: There is no command called no-such-runner.\n',
    });
    expect(readdirSync(path('.ormlens/runs'))).toEqual([]);
  });
});

it('gives an editor the last two finished runs, with the lines as they were', async () => {
  const { root, workspace, write } = project(APP);
  for (const times of [2, 3, 4]) await storeRun(root, loop('one', times));
  writeFileSync(`${createRun(root)}/1.jsonl`, logOf(loop('under way')));
  write('src/app.ts', 'await depot.hauls;\n');
  const runs = await readLatestRuns(root, workspace);
  expect(
    runs.map(({ summary, findings }) => [summary.queries, findings[0].line, findings[0].endColumn]),
  ).toEqual([
    [4, 2, 19],
    [3, 2, 19],
  ]);
});
