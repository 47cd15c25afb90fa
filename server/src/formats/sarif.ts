import { createHash } from 'node:crypto';
import { pathToFileURL } from 'node:url';
import type { Log, PhysicalLocation, ReportingDescriptor, Result } from 'sarif';
import { version } from '../../../package.json';
import type { Place } from '../findings/finding';
import { catalog } from '../rules/catalog';
import { readPage } from '../rules/pages';
import { joinPath, relativePath } from '../source/paths';
import { checkoutOf, type Report } from './report';

const LEVELS = { error: 'error', warning: 'warning', info: 'note' } as const;

export function formatSarif(report: Report): string {
  const { findings, root } = report;
  const folder = checkoutOf(report);
  const ids = [...new Set(findings.map(({ rule }) => rule))].sort();
  const locate = ({ file, line, column, endLine, endColumn }: Place): PhysicalLocation => ({
    artifactLocation: {
      uri: relativePath(folder, file).split('/').map(encodeURIComponent).join('/'),
      uriBaseId: 'SRCROOT',
    },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  });
  const repeats = new Map<string, number>();
  const results = findings.map((finding): Result => {
    // Like a baseline's entry, it has no position, and does not depend on the current folder.
    const identity = [finding.rule, relativePath(root, finding.file), finding.subject].join('\0');
    repeats.set(identity, (repeats.get(identity) ?? 0) + 1);
    return {
      ruleId: finding.rule,
      ruleIndex: ids.indexOf(finding.rule),
      level: LEVELS[finding.severity],
      message: { text: plain(finding.message) },
      locations: [{ physicalLocation: locate(finding) }],
      relatedLocations: finding.related.map((other, id) => ({
        id,
        physicalLocation: locate(other),
        message: { text: plain(other.message) },
      })),
      properties: finding.measurement && { ...finding.measurement },
      partialFingerprints: {
        'ormlens/v1': `${createHash('sha256').update(identity).digest('hex').slice(0, 32)}:${repeats.get(identity)}`,
      },
    };
  });
  const log: Log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'ormlens', version, rules: ids.map(describe) } },
        originalUriBaseIds: { SRCROOT: { uri: pathToFileURL(joinPath(folder, '')).href } },
        columnKind: 'utf16CodeUnits',
        results,
      },
    ],
  };
  return `${JSON.stringify(log, undefined, 2)}\n`;
}

function describe(id: string): ReportingDescriptor {
  const { summary = id, severity = 'warning' } = catalog.get(id) ?? {};
  const page = readPage(id);
  return {
    id,
    shortDescription: { text: summary },
    help: { text: page, markdown: page },
    defaultConfiguration: { level: LEVELS[severity] },
  };
}

/** In SARIF's plain text, `[text](target)` is a link and `{0}` a placeholder. */
function plain(text: string): string {
  const unlinked = text.includes('](') ? text.replace(/[[\]\\]/g, '\\$&') : text;
  return unlinked.replace(/\{\d+\}/g, '{$&}');
}
