import { groupBy } from '../../findings/group-by';
import { plural } from '../../findings/plural';
import type { Colors } from '../../formats/frame';
import { printable } from '../../formats/report';
import { formatMilliseconds, type RunSummary } from '../../test-runs/summary';
import { relativePath } from '../../source/paths';

interface Row {
  name: string;
  queries: number;
  milliseconds: number;
}

const SHOWN_ROWS = 5;

/** The tests and the lines that ran the most queries. */
export function formatHeaviest({ tests, groups }: RunSummary, folder: string, colors: Colors): string[] {
  // Set-up and housekeeping would crowd out the code that the tests are about.
  const isInTests = tests.some(({ queries }) => queries > 0);
  const uses = groups.flatMap(({ frames: [frame], count, milliseconds, byTest, relation }) => {
    const queries = isInTests ? [...byTest.values()].reduce((sum, each) => sum + each, 0) : count;
    const name =
      frame && `${relativePath(folder, frame.file)}:${frame.line}${relation ? `  ${relation}` : ''}`;
    return name ? { name, queries, milliseconds: (milliseconds * queries) / count } : [];
  });
  const lines = [...groupBy(uses, ({ name }) => name).values()].map((all) =>
    all.reduce((a, b) => ({
      name: a.name,
      queries: a.queries + b.queries,
      milliseconds: a.milliseconds + b.milliseconds,
    })),
  );
  return [...table('Heaviest tests', tests, colors), ...table('Heaviest lines', lines, colors)];
}

function table(title: string, rows: Row[], colors: Colors): string[] {
  const shown = rows
    .filter(({ queries }) => queries > 0)
    .sort((a, b) => b.queries - a.queries || b.milliseconds - a.milliseconds)
    .slice(0, SHOWN_ROWS);
  const width = Math.max(...shown.map(({ queries }) => plural(queries, 'query', 'queries').length));
  const format = ({ name, queries, milliseconds }: Row): string => {
    const count = plural(queries, 'query  ', 'queries').padStart(width);
    return `  ${count}  ${colors.dim(formatMilliseconds(milliseconds).padStart(7))}  ${printable(name)}`;
  };
  return shown.length > 0 ? [colors.bold(title), ...shown.map(format), ''] : [];
}
