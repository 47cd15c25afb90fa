import type { Provenance, RelationUse } from '../summary/steps';
import type { StepRef } from '../summary/summary';
import { escape } from '../walk/flow';
import type { Link } from '../walk/values';
import type { Walk } from '../walk/walk';
import { isFilled, isUnloaded, mayBeInMemory, pathOf, wrappersOf } from './relations';

// Writes down what is done with the relations that a query in sight left out.

export function provenanceOf(link: Link): Provenance | undefined {
  const { run, at, entity = '' } = link.row.origin?.read ?? {};
  if (!run || at === undefined) return undefined;
  return { from: at, query: run.query, entity, path: pathOf(link), takesPaths: run.takesPaths };
}

/** `trace` leads from a call of the function to the step of a callee that does it. */
export function useRelation(
  link: Link,
  use: RelationUse['use'],
  walk: Walk,
  trace: StepRef[] = [],
): RelationUse | undefined {
  const { row, member, span } = link;
  const read = row.origin?.read;
  if (!read) return undefined;
  const path = pathOf(link);
  // A collection or a reference is there whether or not it is loaded.
  if (use !== 'read' && use !== 'loaded' && wrappersOf(link, walk)) return undefined;
  if (use === 'taken' && !read.selects?.includes(path)) return undefined;
  if (use === 'read' || use === 'optional' || use === 'tested') read.tested.add(path);
  const provenance = provenanceOf(link);
  const isOverwrite = use === 'extended' || use === 'replaced';
  if (!provenance || (!isOverwrite && !isAbsent(link, use, walk))) return undefined;
  const step = walk.add<RelationUse>(span, [], {
    kind: 'relation',
    member: { entity: row.entity, path: member.path },
    provenance,
    use,
    trace,
  });
  walk.atEnd.push(() => {
    step.isFilledLater = isFilled(read, path) || read.loads?.has(path) !== false;
  });
  return step;
}

function isAbsent(link: Link, use: RelationUse['use'], walk: Walk): boolean {
  const { row, member } = link;
  return (
    (use === 'loaded' || !member.lazy) &&
    isUnloaded(link) &&
    !mayBeInMemory(link, walk) &&
    !walk.outside.assignsItself(row.entity, member.path)
  );
}

/** A callee loads a relation of a row that it was given, unless it is loaded. */
export function noteCalleeLoad(link: Link, trace: StepRef[], walk: Walk): void {
  useRelation(link, 'loaded', walk, trace);
  link.row.origin?.read.filled.add(pathOf(link));
}

export function noteReturned(link: Link, walk: Walk): void {
  if (wrappersOf(link, walk)) escape(link, walk);
  else if (walk.frame.outer === undefined) useRelation(link, 'returned', walk);
}
