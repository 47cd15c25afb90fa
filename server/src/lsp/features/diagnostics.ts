import { DiagnosticSeverity, type Diagnostic } from 'vscode-languageserver';
import type { Finding, Notice, Place, Severity } from '../../findings/finding';
import { pagePath } from '../../rules/pages';
import type { SourceText } from '../../source/source-text';
import { locationOf, pointAt, rangeOf, uriOf } from '../convert';
import type { Project } from '../projects/project';
import type { ShownFinding } from '../runs/measured-findings';
import type { Session } from '../session';

/** A finding, or a word about a file that comes from no rule. */
export type Remark = Place & Pick<Finding, 'severity' | 'message' | 'related'> & { rule?: string };

const SEVERITIES: Record<Severity, DiagnosticSeverity> = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  info: DiagnosticSeverity.Information,
};

export function shownFindings(project: Project, { settings }: Session): ShownFinding[] {
  const { findings } = project.review();
  return settings.showInfo ? findings : findings.filter(({ severity }) => severity !== 'info');
}

export function remarksOn(project: Project, session: Session): Remark[] {
  const { notices, faults } = project.review();
  return [
    ...shownFindings(project, session),
    ...notices.flatMap(remarkOnSkipped),
    ...[...faults].map(([file, message]) => remarkOnFault(file, message, project.workspace.text(file))),
  ];
}

export function diagnosticOf(remark: Remark, { client }: Session): Diagnostic {
  const { rule, severity, message, related } = remark;
  const { relatedInformation, codeDescriptionSupport } = client.textDocument?.publishDiagnostics ?? {};
  return {
    range: rangeOf(remark),
    severity: SEVERITIES[severity],
    source: 'ormlens',
    code: rule,
    codeDescription: rule && codeDescriptionSupport ? { href: uriOf(pagePath(rule)) } : undefined,
    message,
    relatedInformation:
      relatedInformation && related.length > 0
        ? related.map((other) => ({ location: locationOf(other), message: other.message }))
        : undefined,
  };
}

function remarkOnSkipped({ file, message }: Notice): Remark[] {
  return file ? [{ ...pointAt(file), severity: 'info', message: `ORM Lens ${message}.`, related: [] }] : [];
}

/** The message starts with the file, and goes on with a position or quotes the offending key or value. */
function remarkOnFault(file: string, whole: string, source: SourceText | undefined): Remark {
  const [, line = 1, column = 1, cause = whole] =
    /^(?::(\d+):(\d+))?: (.*)/s.exec(whole.replace(file, '')) ?? [];
  const quoted = /"[^"]*"/.exec(cause)?.[0];
  const start = quoted && source ? source.text.indexOf(quoted) : -1;
  const place =
    quoted && source && start >= 0
      ? source.placeOf({ file, start, end: start + quoted.length })
      : pointAt(file, Number(line), Number(column));
  return { ...place, severity: 'error', message: `ORM Lens ignores this file: ${cause}`, related: [] };
}
