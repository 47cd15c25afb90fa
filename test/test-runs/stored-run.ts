import { writeFileSync } from 'node:fs';
import { configLookup } from '../../server/src/config/load';
import { finishRun } from '../../server/src/engine/runs';
import { Workspace } from '../../server/src/engine/workspace';
import { Flag, LOG_VERSION } from '../../server/src/test-runs/log-format';
import { createRun } from '../../server/src/test-runs/run-store';

/**
 * The text of a log. Each query is `{ at, sql, times, relation, entity, test, testFile, … }`, where `at` lists
 * its frames as `file:line`, innermost first. Its `times` runs each have another key, unless `key` is given.
 */
export function logOf(queries) {
  const records = [{ type: 'log', version: LOG_VERSION }];
  const define = (record) => {
    const known = records.filter(({ type }) => type === record.type).map((each) => JSON.stringify(each));
    if (known.includes(JSON.stringify(record))) return known.indexOf(JSON.stringify(record));
    records.push(record);
    return known.length;
  };
  for (const query of queries) {
    const { at, sql = 'SELECT * FROM haul WHERE depot = ?', times = 1, relation, entity, test } = query;
    const { testFile = 'test/app.test.ts', rows = 2, flags = Flag.found, microseconds = 1000 } = query;
    const frames = [at].flat().map((frame) => {
      const [file, line] = frame.split(':');
      return { file, line: Number(line), column: 1, function: line };
    });
    const site = define({ type: 'site', orm: 'typeorm', entity, lazy: relation && true, relation, frames });
    const kind = /^select/i.test(sql)
      ? 'read'
      : /^(?:begin|commit|rollback|set)/i.test(sql)
        ? 'other'
        : 'write';
    const shape = define({ type: 'shape', sql, kind, table: /(?:from|into|update) (\w+)/i.exec(sql)?.[1] });
    const testId = test ? define({ type: 'test', name: test, title: test, file: testFile }) : -1;
    const scope = query.scope ?? (test ? `t${testId}` : 'p0');
    for (let run = 0; run < times; run++)
      records.push([
        site,
        shape,
        scope,
        testId,
        microseconds,
        rows,
        flags,
        0,
        query.key ?? `k${records.length}`,
        '',
      ]);
  }
  return records.map((record) => `${JSON.stringify(record)}\n`).join('');
}

/** Stores a finished run in a project, as `ormlens run` would. Gives its folder and what it measured. */
export async function storeRun(root, queries) {
  const folder = createRun(root);
  writeFileSync(`${folder}/1.jsonl`, logOf(queries));
  return { folder, ...(await finishRun(folder, new Workspace(root, configLookup(root)))) };
}
