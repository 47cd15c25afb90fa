import { execFileSync, fork, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { install, ROOT } from '../../npm.mjs';
import { startPostgres } from '../../postgres.mjs';
import { percentile } from '../measure.mjs';

/** Two processes with the same code can differ by a fifth for as long as they run. */
const PROCESSES = 5;
const WARM_UP = 5000;
const ROUNDS = 20;
const QUERIES_PER_ROUND = 200;

export async function measureQueryCost() {
  const isPinned = pinToOneCore();
  const stacks = {
    TYPEORM_STACK: install('test/stacks/typeorm-1'),
    RUNNERS_STACK: install('test/stacks/runners'),
  };
  const logs = mkdtempSync(path.join(tmpdir(), 'ormlens-bench-'));
  const variants = {
    'no collector': {},
    OpenTelemetry: { env: { WITH_OPENTELEMETRY: '1' } },
    'ORM Lens': { execArgv: ['-r', path.join(ROOT, 'dist/collector.js')], env: { ORMLENS_RUN_FOLDER: logs } },
  };
  const postgres = await startPostgres();
  const workers = [];
  try {
    for (const [name, { execArgv = [], env }] of Array(PROCESSES).fill(Object.entries(variants)).flat()) {
      const options = { execArgv, env: { ...process.env, ...stacks, ...env, DATABASE_URL: postgres.url } };
      const worker = { name, child: fork(new URL('worker.cjs', import.meta.url), options), rounds: [] };
      workers.push(worker);
      await ask(worker, WARM_UP);
    }
    // The variants take turns, and each round starts with another, so that drift weighs on all alike.
    for (let round = 0; round < ROUNDS; round++)
      for (let turn = 0; turn < workers.length; turn++) {
        const worker = workers[(round + turn) % workers.length];
        worker.rounds.push(await ask(worker, QUERIES_PER_ROUND));
      }
    requireAllRecorded(workers[1].rounds.at(-1).spans, logs);
  } finally {
    await Promise.all(workers.map(({ child }) => child.kill() && once(child, 'exit')));
    await postgres.stop();
    rmSync(logs, { recursive: true, force: true });
  }
  const roundsOf = (variant) => workers.flatMap(({ name, rounds }) => (name === variant ? rounds : []));
  const rows = Object.keys(variants).map((name) => [
    name,
    summarise(roundsOf(name), roundsOf('no collector')),
  ]);
  console.log(
    `One TypeORM findOne, median of ${ROUNDS} rounds in ${PROCESSES} processes${isPinned ? ' on one core' : ''}:`,
  );
  console.table(Object.fromEntries(rows));
}

/** Child processes inherit it. Left to the scheduler, wake-ups across cores drown the difference. */
function pinToOneCore() {
  if (spawnSync('taskset', ['--version']).status !== 0) return false;
  const core = /(\d+)\s*$/.exec(
    execFileSync('taskset', ['-cp', String(process.pid)], { encoding: 'utf8' }),
  )[1];
  return spawnSync('taskset', ['-acp', core, String(process.pid)]).status === 0;
}

function ask({ child, name }, count) {
  return new Promise((resolve, reject) => {
    const fail = () => reject(new Error(`The worker for ${name} ended.`));
    child.once('exit', fail).once('message', (answer) => (child.off('exit', fail), resolve(answer)));
    child.send(count);
  });
}

function requireAllRecorded(spans, logs) {
  const lines = readdirSync(logs).flatMap((name) => readFileSync(path.join(logs, name), 'utf8').split('\n'));
  if (Math.min(spans, lines.length / PROCESSES) < WARM_UP + ROUNDS * QUERIES_PER_ROUND)
    throw new Error(`Only ${spans} spans and ${lines.length} records were made.`);
}

function summarise(rounds, baseline) {
  const median = (values) => percentile(values, 50);
  const ratio = (key) => Number(median(rounds.map((round, at) => round[key] / baseline[at][key])).toFixed(2));
  const typical = (key) => Math.round(median(rounds.map((round) => round[key])));
  return {
    µs: typical('elapsed'),
    ratio: ratio('elapsed'),
    "Node's CPU, µs": typical('cpu'),
    'CPU ratio': ratio('cpu'),
  };
}
