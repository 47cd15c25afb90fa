import { relativePath } from '../source/paths';
import type { Report } from './report';

export function formatJson({ findings, summary, folder }: Report): string {
  const all = findings.map(
    ({ rule, severity, message, file, line, column, endLine, endColumn, related, measurement }) => ({
      rule,
      severity,
      message,
      file: relativePath(folder, file),
      line,
      column,
      endLine,
      endColumn,
      related: related.map((other) => ({
        file: relativePath(folder, other.file),
        line: other.line,
        column: other.column,
        message: other.message,
      })),
      ...measurement,
    }),
  );
  return `${JSON.stringify({ version: 1, findings: all, summary }, undefined, 2)}\n`;
}
