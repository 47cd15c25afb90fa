import { spawnSync } from 'node:child_process';
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { ROOT } from '../../npm.mjs';

const QUERIES = 1_000_000;
const SITES = 2000;
const SHAPES = 400;
/** How the queries fall into scopes, each hard in its own way: many short ones, long ones, one that never ends. */
const WORKLOADS = {
  '20,000 tests of 50 queries': { letter: 't', size: 50 },
  '200 tests of 5,000 queries': { letter: 't', size: 5000 },
  '500,000 requests of 2 queries': { letter: 'r', size: 2 },
  'one process': { letter: 'p', size: QUERIES },
};
const USAGE = `process.on('exit', () => require('fs').writeSync(3, JSON.stringify(process.resourceUsage())));`;

export function measureReport() {
  const rows = {};
  for (const [name, workload] of Object.entries(WORKLOADS)) {
    const cwd = mkdtempSync(path.join(tmpdir(), 'ormlens-bench-'));
    try {
      rows[name] = report(cwd, writeRun(cwd, workload));
    } finally {
      rmSync(cwd, { recursive: true, force: true });
    }
  }
  console.log('ormlens report, on a log of a million queries:');
  console.table(rows);
}

function report(cwd, log) {
  writeFileSync(path.join(cwd, 'usage.cjs'), USAGE);
  const args = ['-r', './usage.cjs', path.join(ROOT, 'dist/cli.js'), 'report', 'run', '--format', 'json'];
  const start = performance.now();
  const { output } = spawnSync(process.execPath, args, {
    cwd,
    stdio: [0, 'pipe', 2, 'pipe'],
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - start) / 1000;
  const [{ summary, findings }, usage] = [JSON.parse(output[1]), JSON.parse(output[3])];
  if (summary.queries !== QUERIES) throw new Error(`${summary.queries} queries were reported.`);
  return {
    'log, MB': Math.round(statSync(log).size / 1e6),
    findings: findings.length,
    seconds: Number(seconds.toFixed(1)),
    'CPU seconds': Number(((usage.userCPUTime + usage.systemCPUTime) / 1e6).toFixed(1)),
    'peak MB': Math.round(usage.maxRSS / 1024),
  };
}

/** Every value is new and nothing is written, which is the most that the search for duplicates must remember. */
function writeRun(cwd, { letter, size }) {
  for (const folder of ['run', 'src']) mkdirSync(path.join(cwd, folder));
  const log = path.join(cwd, 'run/1.jsonl');
  let pending = [];
  const flush = () => (appendFileSync(log, pending.join('')), (pending = []));
  const write = (record) => pending.push(`${JSON.stringify(record)}\n`) > 10_000 && flush();
  write({ type: 'log', version: 1 });
  for (let site = 0; site < SITES; site++) {
    const frames = [0, 1, 2, 3].map((depth) => {
      const line = Math.floor(site / 50) + 1 + 40 * depth;
      return { file: `src/${site % 50}.ts`, line, column: 1, function: `${line}:1` };
    });
    if (site < 50)
      writeFileSync(path.join(cwd, frames[0].file), 'await depots.find({ where });\n'.repeat(160));
    write({ type: 'site', orm: 'typeorm', entity: `Entity${site % SHAPES}`, frames });
  }
  for (let shape = 0; shape < SHAPES; shape++)
    write({
      type: 'shape',
      kind: 'read',
      table: `t${shape}`,
      sql: `SELECT ${'"t"."c", '.repeat(40)}1 FROM t${shape} WHERE id = ?`,
    });
  for (let query = 0; query < QUERIES; query++) {
    const scope = Math.floor(query / size);
    if (letter === 't' && query % size === 0)
      write({ type: 'test', name: `test ${scope}`, title: '', file: 'a.test.ts' });
    // Ten queries in each thousand are a loop.
    const site = query % 1000 < 10 ? Math.floor(query / 1000) % 100 : (query * 7) % SITES;
    const hash = query.toString(36).padStart(11, '0');
    write([
      site,
      site % SHAPES,
      letter + scope,
      letter === 't' ? scope : -1,
      300,
      2,
      2,
      0,
      hash,
      'limit000001',
    ]);
  }
  flush();
  writeFileSync(path.join(cwd, 'run/run.json'), '{"version":1}');
  return log;
}
