import crypto from 'node:crypto';
import { performance } from 'node:perf_hooks';
import { Flag, type Intent } from '../queries/log-format';
import type { Shape } from '../queries/sql/shape';
import { splitValues, textOf } from '../queries/sql/statement';
import { contexts } from './context';
import type { Observer, Outcome, Query } from './drivers/observer';
import { log } from './log';
import { markEntries, operationAt, type Operation } from './operations';
import type { Method } from './patch';
import { currentScope } from './scopes';
import type { Chain } from './stack';
import { describeViolation } from './violations';

/** What is remembered of a shape from one of its queries to the next. */
interface ShapeState {
  id: number;
  inFlight: number;
  rest?: string;
  restHash: string;
  lastValues?: string;
  lastResult?: string;
}

// Taken now, before a test can fake the clock.
const now = performance.now.bind(performance);
/** Never written, so a hash cannot be tested against a guess. */
const SALT = crypto.randomBytes(16).toString('hex');
/** V8 interns shorter strings as it parses JSON, which makes reading a long log slow. */
const HASH_LENGTH = 11;
const COMPARED_ROWS = 10;

const shapes = new Map<string, ShapeState>();
const sites = new Map<Chain, Map<string, number>>();
const lastEnds = new WeakMap<object, number>();

/** Writes each query to the log as it ends, before its caller hears of the result. */
export const recorder: Observer = {
  contexts,
  markEntries: (target, methods) => markEntries(target, methods, { isLowLevel: true }),
  begin,
};

function begin({ connection, statement, parameters }: Query, wrapper: Method): (outcome: Outcome) => void {
  const operation = operationAt(wrapper);
  const scope = currentScope();
  const { kind } = statement.shape;
  const [site, shape] = [siteOf(operation), stateOf(statement.shape)];
  const values = kind === 'read' ? splitValues(statement, parameters) : undefined;
  if (values && values.rest !== shape.rest) [shape.rest, shape.restHash] = [values.rest, hash(values.rest)];
  const [keyHash, restHash] = [values ? hash(values.key) : '', shape.restHash];
  let flags =
    (values && operation.hasRead ? Flag.internal : 0) | (shape.inFlight++ > 0 ? Flag.concurrent : 0);
  if (kind === 'read') operation.hasRead = true;
  if (kind === 'write') operation.inserts.push({ statement, parameters });
  const start = now();

  return ({ failed, violation, rows = [], count = rows.length }) => {
    const end = now();
    // A connection runs one query at a time. Waiting for the one before is not this one's time.
    const microseconds = Math.round((end - Math.max(start, lastEnds.get(connection) ?? 0)) * 1000);
    lastEnds.set(connection, end);
    shape.inFlight--;
    if (failed) flags |= Flag.failed;
    else if (values)
      flags |=
        (isHit(rows) ? Flag.found : 0) | (hasChanged(shape, keyHash + restHash, rows) ? Flag.changed : 0);
    log.write([
      site,
      shape.id,
      scope.id,
      scope.test,
      microseconds,
      count,
      flags,
      values?.lists ?? 0,
      keyHash,
      restHash,
    ]);
    if (violation) log.write(describeViolation(violation, { statement, parameters }, operation));
  };
}

function hash(text: string): string {
  if (text === '') return '';
  // The quicker `hash` came with Node 20.12.
  const digest = crypto.hash
    ? crypto.hash('sha256', SALT + text, 'base64url')
    : crypto
        .createHash('sha256')
        .update(SALT + text)
        .digest('base64url');
  return digest.slice(0, HASH_LENGTH);
}

function stateOf({ sql, kind, table }: Shape): ShapeState {
  let state = shapes.get(sql);
  if (!state)
    shapes.set(
      sql,
      (state = { id: log.define({ type: 'shape', sql, kind, table }), inFlight: 0, restHash: '' }),
    );
  return state;
}

function siteOf({ chain, intent }: Operation): number {
  let byIntent = sites.get(chain);
  if (!byIntent) sites.set(chain, (byIntent = new Map<string, number>()));
  const key = keyOf(intent);
  let id = byIntent.get(key);
  if (id === undefined)
    byIntent.set(key, (id = log.define({ type: 'site', ...intent, frames: chain.frames })));
  return id;
}

function keyOf({ orm, entity, lazy, relation }: Intent): string {
  return lazy ? `lazy ${relation ?? entity}` : (entity ?? orm ?? '');
}

/** A count of zero and an EXISTS that is false find nothing, though they return a row. */
function isHit(rows: unknown[]): boolean {
  if (rows.length !== 1) return rows.length > 1;
  const [row] = rows;
  const cells: unknown[] = typeof row === 'object' && row !== null ? Object.values(row) : [row];
  return cells.length !== 1 || (Boolean(cells[0]) && cells[0] !== '0');
}

/** Tells polling from asking twice. Only the result of a repeated query is looked at. */
function hasChanged(shape: ShapeState, values: string, rows: unknown[]): boolean {
  const before = shape.lastResult;
  shape.lastResult =
    shape.lastValues === values ? rows.length + textOf(rows.slice(0, COMPARED_ROWS)) : undefined;
  shape.lastValues = values;
  return before !== undefined && shape.lastResult !== undefined && before !== shape.lastResult;
}
