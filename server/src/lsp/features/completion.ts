import { CompletionItemKind, type CompletionItem, type CompletionParams } from 'vscode-languageserver';
import type { Workspace } from '../../engine/workspace';
import type { Member } from '../../model/member';
import { isRelation, membersOf, typeNameOf } from '../../model/navigate';
import { concreteEntities } from '../../rules/support/per-graph';
import { locate } from '../convert';
import { distinctBy } from '../distinct-by';
import { finishedTexts } from '../names/finished-texts';
import { mentionAt } from '../names/lookup';
import type { EntityMention, MemberMention } from '../names/mention';
import type { Cursor, Session } from '../session';

const NAME_START = /[\p{ID_Continue}$]*$/u;
const NAME_END = /^[\p{ID_Continue}$]*/u;
const MAX_NAME_LENGTH = 200;

export function completion(params: CompletionParams, session: Session): CompletionItem[] {
  const cursor = session.cursorAt(params);
  if (!cursor) return [];
  const { source, offset, workspace } = cursor;
  const lengthOf = (part: RegExp, from: number, to: number): number =>
    part.exec(source.text.slice(Math.max(0, from), to))?.[0].length ?? 0;
  const start = offset - lengthOf(NAME_START, offset - MAX_NAME_LENGTH, offset);
  const end = offset + lengthOf(NAME_END, offset, offset + MAX_NAME_LENGTH);
  const { range } = locate(workspace, { file: source.file, start, end });
  const canPreselect = session.client.textDocument?.completion?.completionItem?.preselectSupport;
  return itemsInHalfTyped(cursor, start, end).map((item, index) => ({
    ...item,
    preselect: canPreselect ? item.preselect : undefined,
    sortText: String(index).padStart(5, '0'),
    textEdit: { range, newText: item.label },
  }));
}

function itemsInHalfTyped(cursor: Cursor, start: number, end: number): CompletionItem[] {
  const { project, workspace, source } = cursor;
  const isBroken = workspace.hasSyntaxErrors(source.file);
  const asWritten = isBroken ? undefined : itemsAt(cursor);
  if (asWritten) return asWritten;
  for (const text of finishedTexts(source, start, end, isBroken)) {
    const items = project.supposing(source.file, text, () => itemsAt({ ...cursor, offset: start }));
    if (items) return items;
  }
  return [];
}

/** The best first. Absent where nothing is being named. */
function itemsAt(cursor: Cursor): CompletionItem[] | undefined {
  const mention = mentionAt(cursor);
  if (mention?.accepts === 'entity') return entityItems(mention, cursor.workspace);
  return mention && memberItems(mention, cursor.workspace);
}

function entityItems({ from }: EntityMention, workspace: Workspace): CompletionItem[] {
  const { packages } = workspace.program().layout;
  const reach = packages.reachOf(packages.of(from.span.file));
  const inReach = concreteEntities(workspace.graph()).filter(
    ({ setting, span, local }) =>
      setting.orm === from.setting.orm && reach.has(packages.of(span.file)) && (from.local || !local),
  );
  return distinctBy(inReach, ({ name }) => name)
    .sort((a, b) => a.name.localeCompare(b.name))
    .map(({ name, table }) => ({ label: name, kind: CompletionItemKind.Class, detail: table?.value }));
}

function memberItems(
  { entity: id, prefix, accepts, fitting }: MemberMention,
  workspace: Workspace,
): CompletionItem[] {
  const entity = workspace.graph().entities.get(id);
  if (!entity) return [];
  const isAccepted = (member: Member): boolean => {
    if (accepts !== 'relation') return accepts === 'member' || member.kind === 'column';
    return isRelation(member) || entity.relations.some(({ path }) => path.startsWith(`${member.path}.`));
  };
  const best = fitting?.() ?? [];
  const rank = ({ path }: Member): number => (best.includes(path) ? best.indexOf(path) : best.length);
  return membersOf(entity)
    .filter(({ path }) => path.startsWith(prefix) && !path.includes('.', prefix.length))
    .filter(isAccepted)
    .sort((a, b) => rank(a) - rank(b))
    .map((member) => ({
      label:
        (accepts === 'column-name' && member.kind === 'column' && member.name?.value) ||
        member.path.slice(prefix.length),
      kind: isRelation(member) ? CompletionItemKind.Reference : CompletionItemKind.Field,
      detail: member.kind === 'column' ? typeNameOf(member) : `${member.kind} ${member.target.name}`,
      preselect: member.path === best[0] || undefined,
    }));
}
