import { buildDiagram, type Diagram } from '../../diagram/diagram';
import { around } from '../../diagram/focus';
import { toMermaid } from '../../diagram/mermaid';
import { readLatestRuns } from '../../engine/runs';
import { didYouMean } from '../../findings/nearest-name';
import { UserError } from '../../findings/user-error';
import { applyPolicy } from '../../policy/policy';
import { write } from '../output';
import { openProjects, withProgress, type Project } from '../projects';
import { currentPackage } from '../runs/project';

export async function diagram(
  paths: string[],
  { output, focus }: { output?: string; focus?: string },
): Promise<void> {
  const projects = openProjects(paths);
  const parts = await Promise.all(projects.map(diagramOf));
  const whole: Diagram = {
    entities: parts.flatMap(({ entities }) => entities),
    relations: parts.flatMap(({ relations }) => relations),
  };
  const covered = whole.entities.filter(
    ({ place }) => place && projects.some(({ covers }) => covers(place.file)),
  );
  if (covered.length === 0) throw new UserError('No entities found, so there is nothing to draw.');
  const centres = covered.filter(({ name }) => name === (focus ?? name));
  if (focus !== undefined && centres.length === 0) {
    const names = covered.map(({ name }) => name);
    throw new UserError(`There is no entity called "${focus}". ${didYouMean(focus, names)}`);
  }
  write(toMermaid(around(whole, new Set(centres.map(({ id }) => id)))), output);
}

async function diagramOf({ workspace }: Project): Promise<Diagram> {
  const { findings } = withProgress('Checking mappings', () => workspace.check());
  const [latestRun] = await readLatestRuns(currentPackage(), workspace, 1);
  const shown = applyPolicy(workspace, [...findings, ...(latestRun?.findings ?? [])]);
  return buildDiagram(workspace.graph(), shown, (span) => workspace.locate(span));
}
