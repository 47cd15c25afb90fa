import type { DiagramRelation } from './diagram';

/** How many rows one end of a line stands for. */
export type Cardinality = 'one' | 'optional' | 'many';

export function endsOf({ kind, optional }: DiagramRelation): { from: Cardinality; to: Cardinality } {
  return {
    from: kind.startsWith('many') ? 'many' : 'optional',
    to: kind.endsWith('many') ? 'many' : optional ? 'optional' : 'one',
  };
}
