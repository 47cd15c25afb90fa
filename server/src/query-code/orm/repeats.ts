import type { Span } from '../../findings/finding';
import type { EntityId } from '../../model/member';
import type { RepeatedQuery } from '../usage';
import type { Call } from '../walk/calls';
import type { Cause, Guard, Loop, Pass, Read } from '../walk/events';
import type { Source } from '../walk/values';
import type { Walk } from '../walk/walk';
import { hasIdentityMap } from './api';

type Repeat = Omit<RepeatedQuery, 'loop' | 'concurrent' | 'within'>;

export function noteQuery(read: Read, call: Call, walk: Walk): void {
  const { reads } = walk.frame.run;
  // A look-up by key is answered from memory where the rows were fetched ahead of the loop.
  const isByKey = read.conditions?.equal.join() === walk.outside.primaryKey(read.entity).join();
  const isPrefetched = (): boolean =>
    reads.some((earlier) => earlier.loops === 0 && entitiesIn(earlier, walk).includes(read.entity));
  if (!(walk.loops.length > 0 && hasIdentityMap(read.orm) && isByKey && isPrefetched()))
    noteRepeat(
      read,
      { span: call.name.span, entity: read.entity, method: call.name.value },
      walk.causesSince(call.mark),
      walk,
    );
  read.loops = walk.loops.length;
  reads.push(read);
  walk.restOn([read]);
}

/** The entity of a query, and those of the relations that it loads. */
function entitiesIn({ entity, loads = new Set() }: Read, walk: Walk): (EntityId | undefined)[] {
  const enter = (from: EntityId | undefined, name: string): EntityId | undefined =>
    from && walk.outside.member(from, name)?.target;
  return [entity, ...Array.from(loads, (path) => path.split('.').reduce(enter, entity))];
}

/** `holds` may rule out a loop for which the query is not known to be needed. */
export function noteRepeat(
  read: Read,
  repeat: Repeat,
  causes: Cause[],
  walk: Walk,
  holds?: (loop: Loop) => boolean,
): void {
  const { within } = walk.site(repeat.span);
  atRepeat(
    read,
    (loop) => causes.includes(loop),
    walk,
    (loop, guards) => {
      const isRare = guards.some(({ nature }) => nature === 'miss' || nature === 'catch');
      if (!isRare && holds?.(loop) !== false)
        walk.usage.repeatedQueries.push({ ...repeat, within, loop: loop.site, concurrent: loop.concurrent });
    },
  );
}

/** A flush writes whatever has changed, so it need not name the item. */
export function noteSave(
  source: Pick<Source, 'orm' | 'madeIn'>,
  span: Span,
  method: string,
  causes: Cause[] | 'any',
  walk: Walk,
): void {
  const site = walk.site(span);
  atRepeat(
    undefined,
    (loop) => causes === 'any' || causes.includes(loop),
    walk,
    (loop, guards) => {
      // Saving each item apart, so that it stands or falls alone, is a choice.
      const isMeant =
        source.madeIn !== undefined || guards.some(({ nature }) => nature !== undefined && nature !== 'miss');
      if (!isMeant) walk.usage.repeatedSaves.push({ ...site, orm: source.orm, method, loop: loop.site });
    },
  );
}

/** When the walk ends, finds the loop for each of whose items this code runs, if there is one. */
function atRepeat(
  read: Read | undefined,
  dependsOn: (loop: Loop) => boolean,
  walk: Walk,
  report: (loop: Loop, guards: Guard[]) => void,
): void {
  if (walk.loops.length === 0 || walk.runsOnce) return;
  const guards = [...walk.guards];
  if (isInOtherClause(guards) || guards.some(({ nature }) => nature === 'never')) return;
  const innermostFirst = walk.loops.toReversed().map((loop) => {
    const pass: Pass = { read, guards, isLast: false };
    loop.passes.push(pass);
    return { loop, pass };
  });
  walk.atEnd.push(() => {
    for (const { loop, pass } of innermostFirst) {
      if (loop.over === 'open' || pass.isLast) return;
      if (loop.over === 'few' || !dependsOn(loop)) continue;
      if (loop.over === 'items' && !loop.hasListItems) report(loop, guards.slice(loop.guardDepth));
      return;
    }
  });
}

/** A recursion is taken to stay in the clause of a `switch` that it started in. */
function isInOtherClause(guards: Guard[]): boolean {
  return guards.some(
    ({ clause: a }) => a && guards.some(({ clause: b }) => a[0] === b?.[0] && a[1] !== b[1]),
  );
}
