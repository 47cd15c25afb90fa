// What the collector costs for each query, and how long a million of them take to report. See docs/collector.md.
import { availableParallelism, cpus } from 'node:os';
import { measureQueryCost } from './collector/query-cost.mjs';
import { measureReport } from './collector/report.mjs';

const parts = { report: measureReport, cost: measureQueryCost };
const asked = process.argv.slice(2);

console.log(`Node ${process.versions.node}, ${availableParallelism()} × ${cpus()[0]?.model}\n`);
for (const [name, measure] of Object.entries(parts))
  if (asked.length === 0 || asked.includes(name)) await measure();
