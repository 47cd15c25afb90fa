import { recipeOf, termOf } from '../calls/term-of';
import { conditionsOf } from '../calls/arguments';
import { UNKNOWN_ENTITY } from '../outside/shape';
import type { ClosedQuery, SharedQuery } from '../summary/contract';
import { stepCause } from '../summary/control';
import type { Clause, Query, Statement } from '../summary/steps';
import type { Call } from '../walk/calls';
import { newRead, type Read } from '../walk/reads';
import type { Builder, Source } from '../walk/values';
import type { Walk } from '../walk/walk';

// Writes down the calls that reach the database.

/** How a statement was put together: by one call on a source, or by a builder. */
type Making = Pick<Builder, 'source' | 'clauses' | 'openedAt'>;

export function clauseOf({ name, args }: Pick<Call, 'name' | 'args'>, walk: Walk): Clause {
  return {
    name: name.value,
    span: name.span,
    args: args.map((arg) => termOf(arg, walk)),
    guards: walk.guardsNow(),
  };
}

export function madeBy(source: Source | undefined, call: Call, walk: Walk): Making {
  return { source, clauses: [clauseOf(call, walk)] };
}

/** Adds a query's step, which depends on all that its call does. */
export function noteStatement(
  does: Query['does'],
  read: Read,
  making: Making,
  call: Call,
  walk: Walk,
): Query {
  const { source, clauses } = making;
  const step = walk.add<Query>(call.name.span, walk.causesSince(call.mark), {
    kind: 'query',
    does,
    ...statementOf(read, call.name.value, source),
    call: call.span,
    isAwaited: call.waits !== undefined,
    source: termOf(source, walk),
    clauses: [...clauses],
    hasOwnManager: source?.madeIn !== undefined,
  });
  read.at = step.at;
  walk.restOn([stepCause(step.at)]);
  return step;
}

/** A finder or a builder has run: in the function itself, or in a callee whose query is being made again. */
export function noteFinderRun(read: Read, making: Making, call: Call, walk: Walk): void {
  const step = walk.replaying?.query ? undefined : noteStatement('find', read, making, call, walk);
  if (step && step.entity === undefined) step.entityCauses = making.source?.entityCauses;
  const statement = statementOf(read, call.name.value, making.source);
  read.isOpen ||= read.entity === UNKNOWN_ENTITY;
  noteRun(read, statement, read.isOpen ? recipeOf(making, walk) : { ...statement, eager: read.eager }, walk);
}

/** A callee has run a query that its arguments do not bear on. */
export function noteClosedQuery(query: ClosedQuery, walk: Walk): void {
  const { eager, isList, entity = UNKNOWN_ENTITY, orm, conditions, selects, loads } = query;
  const read = newRead(entity, orm);
  Object.assign(read, { eager, isList, conditions, selects, loads: loads && new Set(loads) });
  noteRun(read, query, query, walk);
}

function noteRun(read: Read, statement: Statement, form: SharedQuery['form'], walk: Walk): void {
  const { call, query: shared, isReturned = false } = walk.replaying ?? {};
  if (call && shared) {
    read.at = call.at;
    call.queries.push({ statement, at: shared.at, isReturned });
  }
  read.run = {
    id: walk.reads.length,
    query: shared?.at ?? { in: walk.id, at: read.at ?? 0 },
    form,
    when: [...conditionsOf(walk.guards).when, ...(shared?.when ?? [])],
    loads: read.loads?.size ?? -1,
    takesPaths: read.takesPaths === true || shared?.takesPaths === true,
  };
  walk.reads.push(read);
}

function statementOf(read: Read, method: string, source: Source | undefined): Statement {
  const { orm, entity, conditions, loads, joins, selects, paging, locks, isCached, hasTransaction } = read;
  return {
    orm,
    entity: entity === UNKNOWN_ENTITY ? undefined : entity,
    method,
    conditions,
    loads: loads && [...loads],
    joins,
    selects,
    paging,
    locks,
    isCached,
    hasTransaction: hasTransaction ?? source?.isTransaction,
  };
}
