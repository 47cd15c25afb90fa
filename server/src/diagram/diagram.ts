import type { Finding, Place, Span } from '../findings/finding';
import type { EntityGraph } from '../model/graph';

/** The entity graph as it is drawn: plain JSON. */
export interface Diagram {
  entities: { name: string; place?: Place }[];
}

/** `findings` mark the faulty relations and those behind an N+1. */
export function buildDiagram(
  graph: EntityGraph,
  findings: Finding[],
  locate: (span: Span) => Place | undefined,
): Diagram {
  return {
    entities: [...graph.entities.values()]
      .slice(findings.length)
      .map(({ name, span }) => ({ name, place: locate(span) })),
  };
}
