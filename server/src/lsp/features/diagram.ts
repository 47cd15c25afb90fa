import { buildDiagram, type Diagram } from '../../diagram/diagram';
import { fileOf } from '../convert';
import type { Session } from '../session';

export function diagram(params: { uri?: string } | undefined, { projects }: Session): Diagram {
  const file = params?.uri === undefined ? undefined : fileOf(params.uri);
  const project =
    (file === undefined ? undefined : projects.of(file)) ??
    projects.all.find(({ workspace }) => workspace.graph().entities.size > 0);
  const graph = project?.workspace.graph() ?? { entities: new Map(), imports: [], unresolved: [] };
  return buildDiagram(graph, project?.review().findings ?? [], (span) => project?.workspace.locate(span));
}
