import { dirname } from 'node:path';
import type { Entity } from '../../model/entity';
import { areKin } from '../../model/navigate';
import type { MappingRule } from '../rule';
import { concreteEntities, perEntity } from '../support/per-graph';

export const duplicateTable: MappingRule = {
  id: 'duplicate-table',
  summary: 'Two entities map one table',
  severity: 'warning',
  *checkGraph(graph) {
    const taken = new Map<string, Entity>();
    for (const entity of concreteEntities(graph)) {
      const key = tableKeyOf(entity);
      if (key === undefined) continue;
      const earlier = taken.get(key);
      if (!earlier) taken.set(key, entity);
      // Classes of one name in two folders belong to two applications or connections; a subclass stands in for its base.
      if (!earlier || earlier.name === entity.name || areKin(earlier, entity)) continue;
      const { label, sharedTable } = entity.setting.behaviour;
      const isRejected = sharedTable === 'rejected';
      const effect = isRejected
        ? `${label} will refuse to start`
        : 'they share its rows and disagree on its columns';
      // Neighbours are surely registered together.
      const areNeighbours = dirname(earlier.span.file) === dirname(entity.span.file);
      yield {
        span: entity.table?.written ?? entity.span,
        subject: entity.name,
        severity: sharedTable === 'tolerated' ? 'info' : isRejected && areNeighbours ? 'error' : 'warning',
        message: `${entity.name} and ${earlier.name} both map the table "${entity.table?.value}", so on one connection ${effect}. Give one of them another table${isRejected ? '' : ', unless that is meant'}.`,
        related: [{ span: earlier.span, message: `${earlier.name} is declared here` }],
      };
    }
  },
};

/** Absent for an entity that has no table to itself, or whose table is not known. */
const tableKeyOf = perEntity((entity) => {
  const { table, setting, inheritance, options, schema } = entity;
  const isChild = inheritance?.strategy === 'single-table' && inheritance.root !== entity.id;
  if (!table || entity.kind !== 'table' || entity.local || entity.opaque || !entity.managed || isChild)
    return undefined;
  return [setting.packageFolder, setting.orm, options.database?.value, schema, table.value].join('\0');
});
