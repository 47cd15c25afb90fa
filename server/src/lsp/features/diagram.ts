import { buildDiagram, type Diagram } from '../../diagram/diagram';
import { fileOf } from '../convert';
import type { Session } from '../session';

export function diagram(params: { uri?: string } | undefined, { projects }: Session): Diagram {
  const file = params?.uri === undefined ? undefined : fileOf(params.uri);
  const project =
    (file === undefined ? undefined : projects.of(file)) ??
    projects.all.find(({ workspace }) => workspace.graph().entities.size > 0);
  const graph = project?.workspace.graph() ?? {
    entities: new Map(),
    imports: [],
    removedImports: [],
    unresolved: [],
  };
  // A run's N+1 may be shown as part of another finding, and still marks its relation.
  const findings = project?.review().findings.map((finding) => finding.measured ?? finding) ?? [];
  return buildDiagram(graph, findings, (span) => project?.workspace.locate(span));
}
