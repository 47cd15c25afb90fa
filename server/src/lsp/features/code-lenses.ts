import type { CodeLens, CodeLensParams } from 'vscode-languageserver';
import { plural } from '../../findings/plural';
import { printable } from '../../formats/report';
import { labelOf } from '../../model/navigate';
import type { RunSummary, TestSummary } from '../../test-runs/summary';
import { pointAt, rangeOf } from '../convert';
import { SHOW_QUERIES, type QuerySelection } from '../protocol';
import { countInTests, lazyLoadCount, queryCount, total } from '../runs/counts';
import type { FollowedRun } from '../runs/followed-run';
import { isNPlusOne } from '../runs/measured-findings';
import { testCallsIn } from '../runs/test-calls';
import type { Document, Session } from '../session';

interface Lens {
  line: number;
  parts: (string | false | undefined)[];
  isStale: boolean;
  run: FollowedRun;
  of: QuerySelection['of'];
}

export function codeLenses({ textDocument }: CodeLensParams, session: Session): CodeLens[] {
  const document = session.documentAt(textDocument.uri);
  if (!document || !session.settings.codeLens || document.project.runs.all.length === 0) return [];
  const { file } = document.source;
  const run = document.project.runs.through(file);
  const lenses = [
    ...(run ? [...onTests(document, run), ...onLines(document, run)] : []),
    ...onRelations(document),
  ];
  return lenses
    .sort((a, b) => a.line - b.line)
    .map(({ line, parts, isStale, run: { folder }, of }) => ({
      range: rangeOf(pointAt(file, line)),
      command: {
        title: printable([...parts, isStale && 'stale'].filter(Boolean).join(' · ')),
        command: SHOW_QUERIES,
        arguments: [{ folder, of } satisfies QuerySelection],
      },
    }));
}

function onLines({ project, source: { file } }: Document, run: FollowedRun): Lens[] {
  const { summary, findings } = run.latest;
  const sites = [...summary.groups.flatMap(({ frames }) => frames[0] ?? []), ...findings.filter(isNPlusOne)];
  const lines = new Set(sites.filter((site) => site.file === file).map(({ line }) => line));
  return [...lines].flatMap((then) => {
    const now = run.follow({ file, line: then });
    if (!now) return [];
    const of = { kind: 'line', file, line: then } as const;
    const found = project
      .review()
      .measured.filter((each) => isNPlusOne(each) && each.file === file && each.line === now.line);
    const relations = [...new Set(found.flatMap(({ measurement }) => measurement?.relation ?? []))].join(
      ', ',
    );
    const parts = [
      countInTests(run.groupsOf(of)),
      found.length > 0 && (relations ? `N+1 on ${relations}` : 'N+1'),
    ];
    return { line: now.line, parts, isStale: now.isChanged || found.some(({ isStale }) => isStale), run, of };
  });
}

function onRelations({ project, workspace, source }: Document): Lens[] {
  return [...workspace.graph().entities.values()].flatMap((entity) =>
    entity.relations.flatMap((relation) => {
      if (relation.span.file !== source.file) return [];
      const name = labelOf(entity, relation);
      const run = project.runs.loading(name, entity.span.file);
      if (!run) return [];
      const of = { kind: 'relation', name } as const;
      const { line, endLine } = source.placeOf(relation.declaration);
      const isCaught = project
        .review()
        .measured.some((each) => isNPlusOne(each) && each.measurement?.relation === name);
      // Each heir of an inherited relation has its own lens.
      const heir = relation.declaredIn === entity.id ? '' : `${entity.name}: `;
      const parts = [heir + countInTests(run.groupsOf(of), lazyLoadCount), isCaught && 'N+1'];
      return {
        line,
        parts,
        isStale: run.linesOf(source.file)?.isUnchanged(line, endLine) === false,
        run,
        of,
      };
    }),
  );
}

function onTests({ source }: Document, run: FollowedRun): Lens[] {
  const { file } = source;
  const testsIn = (summary: RunSummary | undefined): TestSummary[] =>
    summary?.tests.filter((test) => test.file === file) ?? [];
  const [latest, previous] = [testsIn(run.latest.summary), testsIn(run.previous)];
  const calls = latest.length > 0 ? testCallsIn(source) : [];
  const exact = calls.filter(({ isExact }) => isExact);
  return calls.flatMap(({ line, endLine, name, isExact }) => {
    const isOwn = (test: TestSummary): boolean =>
      name.test(test.name) && (isExact || !exact.some((other) => other.name.test(test.name)));
    const [now, before] = [latest.filter(isOwn), previous.filter(isOwn)];
    if (now.length === 0) return [];
    const [count, earlier] = [now, before].map((tests) => total(tests.map(({ queries }) => queries))) as [
      number,
      number,
    ];
    const change = before.length > 0 ? count - earlier : 0;
    const direction = change > 0 ? 'more' : 'fewer';
    const parts = [
      queryCount(count) + (now.length > 1 ? ` in ${now.length} tests` : ''),
      change !== 0 && `${plural(Math.abs(change), direction, direction)} than the previous run`,
    ];
    const of: Lens['of'] = { kind: 'tests', file, names: now.map((test) => test.name) };
    return { line, parts, isStale: run.linesOf(file)?.isUnchanged(line, endLine) === false, run, of };
  });
}
