import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { install, ROOT } from '../npm.mjs';
import { percentile, PROBE } from './measure.mjs';

const CHECK = [path.join(ROOT, 'dist/cli.js'), 'check', '--format', 'json'];

/** One whole process. Exit code 1 only means that it found something. */
function runOnce(args, cwd) {
  const started = performance.now();
  const { status, output } = spawnSync(process.execPath, ['--require', PROBE, ...args], {
    cwd,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
    maxBuffer: Infinity,
  });
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && status !== 1) throw new Error(`${args.join(' ')} failed:\n${output[2]}`);
  return { seconds, megabytes: JSON.parse(output[3]).peakMegabytes, stdout: output[1] };
}

/** Takes turns, so that a change in the machine's load falls on all alike. */
function race(contenders, runs) {
  const samples = contenders.map(() => []);
  for (let run = 0; run < runs; run++) {
    contenders.forEach(({ args, cwd, once }, index) => {
      if (!once || run === 0) samples[index].push(runOnce(args, cwd));
    });
  }
  return samples.map((all, index) => ({
    name: contenders[index].name,
    seconds: percentile(
      all.map(({ seconds }) => seconds),
      50,
    ),
    megabytes: percentile(
      all.map(({ megabytes }) => megabytes),
      50,
    ),
    stdout: all[0].stdout,
  }));
}

function print(title, results) {
  console.log(`\n${title}`);
  const [first] = results;
  for (const { name, seconds, megabytes } of results) {
    const time = `${seconds.toFixed(2).padStart(7)} s ${(seconds / first.seconds).toFixed(2).padStart(6)}×`;
    const memory = `${megabytes.toFixed(0).padStart(6)} MB ${(megabytes / first.megabytes).toFixed(2).padStart(6)}×`;
    console.log(`  ${name.padEnd(48)}${time}  ${memory}`);
  }
}

export function compareColdStarts(title, cwd, { runs, eslint }) {
  const contenders = [
    { name: 'ormlens check', args: CHECK, cwd },
    {
      name: 'ts.createSourceFile on every file',
      args: [path.join(ROOT, 'scripts/bench/parse-all.cjs')],
      cwd,
    },
  ];
  if (eslint) {
    const script = path.join(install('scripts/bench/check-stack'), 'lint.mjs');
    const args = ['--max-old-space-size=8192', script];
    contenders.push({ name: 'ESLint with eslint-plugin-typeorm-typescript', args, cwd, once: true });
  }
  const results = race(contenders, runs);
  const { files, entities } = JSON.parse(results[0].stdout).summary;
  print(`${title}: ${files} files, ${entities} entities`, results);
}

export function compareSizes(small, large, { runs }) {
  const contenders = [small, large].map(({ root, entityFiles }) => ({
    name: `${entityFiles.length} entities`,
    args: CHECK,
    cwd: root,
  }));
  print('Growth of ormlens check', race(contenders, runs));
}
