import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import { concreteEntities } from '../support/per-graph';

export interface Selection {
  compared: Entity[];
  /** Entities in the paths asked for that cannot be compared, each with the reason. */
  skipped: { entity: Entity; reason: string }[];
}

/** Picks the entities that a PostgreSQL database should have a table for. */
export function selectEntities(graph: EntityGraph, covers: (file: string) => boolean): Selection {
  const asked = concreteEntities(graph).filter(({ span }) => covers(span.file));
  // Tests bring their own schemas. Their entities count only where no others were asked for.
  const skipsLocal = asked.some(({ local }) => !local);
  const selection: Selection = { compared: [], skipped: [] };
  for (const entity of asked) {
    const reason = skipsLocal && entity.local ? 'declared in a test or a function' : obstacleTo(entity);
    if (reason) selection.skipped.push({ entity, reason });
    else selection.compared.push(entity);
  }
  return selection;
}

function obstacleTo({ setting: { database = 'postgres' }, table, schema, kind }: Entity): string | undefined {
  if (database !== 'postgres')
    return `in a package that uses ${database} (if it does not, set "database" in ormlens.config.json)`;
  if (schema === '*') return 'in a schema that is chosen at run time';
  if (table) return undefined;
  return kind === 'view'
    ? 'defined by an expression'
    : 'with a table name that cannot be read (if it follows a common strategy, set "naming" in ormlens.config.json)';
}
