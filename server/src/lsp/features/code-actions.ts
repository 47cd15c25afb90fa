import { CodeActionKind, type CodeAction, type CodeActionParams, type Command } from 'vscode-languageserver';
import { editsOf, safeEditsOf, silenceEdit } from '../../engine/fixing';
import type { TextEdit } from '../../findings/fix';
import { otherSideOf, targetOf } from '../../model/navigate';
import { refOf } from '../../rules/support/names';
import { distinctBy } from '../distinct-by';
import { relationAround } from '../names/lookup';
import type { ShownFinding } from '../runs/measured-findings';
import type { Cursor, Session } from '../session';
import { workspaceEditOf } from '../workspace-edit';
import { APPLY_EDIT } from './commands';
import { diagnosticOf, shownFindings } from './diagnostics';

const FIX_ALL = `${CodeActionKind.SourceFixAll}.ormlens`;
export const ACTION_KINDS = [CodeActionKind.QuickFix, CodeActionKind.RefactorRewrite, FIX_ALL];

interface Action {
  title: string;
  kind: string;
  edits: TextEdit[] | undefined;
  finding?: ShownFinding;
  isPreferred?: boolean;
}

export function codeActions(params: CodeActionParams, session: Session): (CodeAction | Command)[] {
  const { textDocument, range, context } = params;
  const cursor = session.cursorAt({ textDocument, position: range.start });
  if (!cursor) return [];
  const isAskedFor = (kind: string): boolean | undefined =>
    context.only?.some((wanted) => wanted === '' || `${kind}.`.startsWith(`${wanted}.`));
  // A range's end is exclusive: a selection of whole lines ends at the start of the next.
  const lastLine = Math.max(range.start.line, range.end.line - Number(range.end.character === 0));
  // Some editors ask only at the cursor, so a finding anywhere on the line counts.
  const findings = shownFindings(cursor.project, session).filter(
    ({ file, line, endLine }) =>
      file === cursor.source.file && line <= lastLine + 1 && range.start.line < endLine,
  );
  const actions = [
    ...(isAskedFor(CodeActionKind.QuickFix) === false ? [] : quickFixes(cursor, findings)),
    ...(isAskedFor(CodeActionKind.RefactorRewrite) === false ? [] : addInverse(cursor)),
    ...(isAskedFor(FIX_ALL) ? [fixAll(cursor)] : []),
  ];
  return actions.flatMap((action) => inClientsForm(action, cursor, session) ?? []);
}

function quickFixes(cursor: Cursor, findings: ShownFinding[]): Action[] {
  const kind = CodeActionKind.QuickFix;
  const fixes = findings.flatMap((finding) =>
    finding.fixes.map((fix) => ({
      title: fix.title,
      kind,
      edits: editsOf(cursor.workspace, fix),
      finding,
      isPreferred: fix.safe || finding.fixes.length === 1,
    })),
  );
  const byRuleAndLine = distinctBy(findings, ({ rule, line }) => `${rule}:${line}`);
  const silencers = byRuleAndLine.map((finding) => ({
    title: `Silence ${finding.rule} on this line`,
    kind,
    edits: silence(cursor, finding),
    finding,
  }));
  return [...fixes, ...silencers];
}

/** What a run measured in a loop would show by itself once the loop's own finding is silenced. */
function silence({ workspace }: Cursor, finding: ShownFinding): TextEdit[] {
  const { measured } = finding;
  if (measured?.file === finding.file && measured.line === finding.line)
    return [silenceEdit(workspace, { ...finding, rule: `${finding.rule}, ${measured.rule}` })];
  return (measured ? [finding, measured] : [finding]).map((each) => silenceEdit(workspace, each));
}

function addInverse(cursor: Cursor): Action[] {
  const { entity, relation } = relationAround(cursor) ?? {};
  if (!entity || !relation || relation.inverse || relation.inverseUnreadable) return [];
  const graph = cursor.workspace.graph();
  const target = targetOf(graph, relation);
  if (!target || otherSideOf(graph, entity, relation)) return [];
  const edits = editsOf(cursor.workspace, {
    changes: [{ kind: 'add-other-side', member: refOf(entity, relation) }],
  });
  return [{ title: `Add the inverse side to ${target.name}`, kind: CodeActionKind.RefactorRewrite, edits }];
}

function fixAll({ project, workspace, source }: Cursor): Action {
  const fixes = project.review().findings.flatMap(({ file, fixes }) => (file === source.file ? fixes : []));
  // It may run on save, which must not leave other files changed and unsaved.
  const edits = safeEditsOf(workspace, fixes, (file) => file === source.file);
  return { title: 'Apply all safe ORM Lens fixes', kind: FIX_ALL, edits };
}

function inClientsForm(
  action: Action,
  { workspace }: Cursor,
  session: Session,
): CodeAction | Command | undefined {
  const { title, kind, edits, finding, isPreferred } = action;
  if (!edits?.length) return undefined;
  const edit = workspaceEditOf(workspace, edits, session);
  const { codeActionLiteralSupport, isPreferredSupport } = session.client.textDocument?.codeAction ?? {};
  if (!codeActionLiteralSupport)
    return session.client.workspace?.applyEdit
      ? { title, command: APPLY_EDIT, arguments: [edit] }
      : undefined;
  const diagnostics = finding && [diagnosticOf(finding, session)];
  return { title, kind, edit, diagnostics, isPreferred: isPreferredSupport ? isPreferred : undefined };
}
