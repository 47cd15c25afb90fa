import { cpSync, rmSync } from 'node:fs';
import { expect, test } from 'vitest';
import { app } from '../cli/app';
import { storeRun } from '../test-runs/stored-run';

const CODE = Array.from({ length: 9 }, (_, at) => `step${at}();\n`).join('');
const FILES = { 'src/depot.ts': CODE, 'src/haul.ts': CODE };
const loop = (at, relation, times = 4) => ({ at, relation, times, test: 'lists' });

test('a baseline accepts an N+1 that has moved or grown, and fails on a new one', async () => {
  const { root, run, write, path } = app(FILES);
  const reportAfter = async (queries, ...flags) => {
    rmSync(path('.ormlens'), { recursive: true, force: true });
    await storeRun(root, queries);
    return run(['report', ...flags]);
  };
  const known = [loop('src/depot.ts:2', 'Depot.arrivals'), loop('src/haul.ts:2', 'Haul.origin')];
  expect((await reportAfter(known)).status).toBe(1);
  expect(run(['report', '--update-baseline']).status).toBe(0);

  write('src/depot.ts', `\n\n${CODE}`);
  const moved = loop('src/depot.ts:4', 'Depot.arrivals', 9);
  // A shard that never reaches haul.ts knows nothing of its entry.
  expect(await reportAfter([moved])).toMatchObject({
    status: 0,
    stderr: expect.not.stringContaining('no longer'),
  });

  rmSync(path('src/haul.ts'));
  const { status, json, stderr } = await reportAfter(
    [moved, loop('src/depot.ts:7', 'Depot.tags')],
    '--format',
    'json',
  );
  expect([status, json.findings.map(({ relation }) => relation)]).toEqual([1, ['Depot.tags']]);
  expect(stderr).toMatch(/no longer occurs.*\n.*Haul.origin/);
});

test('config and disable comments apply to runtime findings', async () => {
  const { root, run } = app({
    ...FILES,
    'src/haul.ts': `// ormlens-disable-next-line n-plus-one\n${CODE}`,
    'ormlens.config.json': { rules: { 'n-plus-one': 'warning' } },
  });
  await storeRun(root, [loop('src/depot.ts:2', 'Depot.arrivals'), loop('src/haul.ts:2', 'Haul.origin')]);
  expect(run(['report', '--format', 'sarif']).json.runs[0].results).toMatchObject([
    { level: 'warning', properties: { relation: 'Depot.arrivals', count: 4 } },
  ]);
});

test("the workflow's shards, made in other checkouts, merge into one report", async () => {
  const merging = app(FILES);
  for (const name of ['depot', 'haul']) {
    const shard = app(FILES);
    await storeRun(shard.root, [loop(`src/${name}.ts:2`, 'Depot.arrivals')]);
    cpSync(shard.path('.ormlens'), merging.path(`shards/queries-${name}`), { recursive: true });
  }
  const { stdout, status } = merging.run(['report', 'shards', '--format', 'github']);
  expect(stdout.match(/^::error file=[^,]+/gm)).toEqual([
    '::error file=src/depot.ts',
    '::error file=src/haul.ts',
  ]);
  expect(status).toBe(1);
});
