import { performance } from 'node:perf_hooks';
import { Flag } from '../test-runs/log-format';
import type { Shape } from '../test-runs/sql/shape';
import { splitValues } from '../test-runs/sql/statement';
import { contexts } from './context';
import type { Observer, Outcome, Query } from './drivers/observer';
import { log } from './log';
import { markEntries, operationAt, type Operation } from './operations';
import type { Method } from './patch';
import { currentScope } from './scopes';
import { ShapeHistory, type Hashes } from './shape-history';
import type { Chain } from './stack';
import { describeViolation } from './violations';

// Taken now, before a test can fake the clock.
const now = performance.now.bind(performance);
const NO_HASHES: Hashes = ['', ''];

const shapes = new Map<string, ShapeHistory>();
const sites = new Map<Chain, Map<string, number>>();
const lastEnds = new WeakMap<object, number>();

/** Writes each query to the log as it ends, before its caller hears of the result. */
export const recorder: Observer = {
  contexts,
  markEntries: (target, methods) => markEntries(target, methods, { isLowLevel: true }),
  begin,
};

function begin(query: Query, wrapper: Method): (outcome: Outcome) => void {
  const { connection, statement, parameters } = query;
  const operation = operationAt(wrapper);
  const site = siteOf(operation);
  const shape = historyOf(statement.shape);
  const { id: scope, test } = currentScope();
  const values = statement.shape.kind === 'read' ? splitValues(statement, parameters) : undefined;
  const hashes = values ? shape.hashesOf(values) : NO_HASHES;
  const lists = values?.lists ?? 0;
  let flags = shape.inFlight++ > 0 ? Flag.concurrent : 0;
  if (values && operation.hasRead) flags |= Flag.internal;
  if (values) operation.hasRead = true;
  if (statement.shape.kind === 'write') operation.writes.push(query);
  const start = now();

  return ({ failed, violation, rows = [], count = rows.length }) => {
    const microseconds = microsecondsOn(connection, start);
    shape.inFlight--;
    if (failed) flags |= Flag.failed;
    else if (values) flags |= shape.flagsOfResult(hashes, rows);
    log.writeQuery([site, shape.id, scope, test, microseconds, count, flags, lists, hashes[0], hashes[1]]);
    if (violation) log.write(describeViolation(violation, query, operation));
  };
}

/** A connection runs one query at a time. Waiting for the one before is not this one's time. */
function microsecondsOn(connection: object, start: number): number {
  const end = now();
  const previousEnd = lastEnds.get(connection) ?? 0;
  lastEnds.set(connection, end);
  return Math.round((end - Math.max(start, previousEnd)) * 1000);
}

function historyOf({ sql, kind, table }: Shape): ShapeHistory {
  const known = shapes.get(sql);
  if (known) return known;
  const history = new ShapeHistory(log.define({ type: 'shape', sql, kind, table }));
  shapes.set(sql, history);
  return history;
}

function siteOf({ chain, orm, intent }: Operation): number {
  const key = intent.lazy ? `lazy ${intent.relation ?? intent.entity}` : (intent.entity ?? orm ?? '');
  const known = sites.get(chain)?.get(key);
  if (known !== undefined) return known;
  const id = log.define({ type: 'site', orm, ...intent, frames: chain.frames });
  sites.set(chain, (sites.get(chain) ?? new Map<string, number>()).set(key, id));
  return id;
}
