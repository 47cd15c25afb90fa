import type { Entity } from '../../model/entity';
import type { EntityGraph } from '../../model/graph';
import type { Column, JoinColumn, Relation } from '../../model/member';
import { findMember, isRelation, labelOf, otherSideOf, targetOf, typeNameOf } from '../../model/navigate';
import type { Project } from '../projects/project';
import { countInTests, lazyLoadCount } from '../runs/counts';
import type { Named } from './mention';

/** Sets off a name from the user's code, which must stay text. */
type Code = (name: string) => string;

/** A heading, then one fact per line. What is not known is left out. */
export function describe({ entity, member }: Named, project: Project, code: Code): string[] {
  if (!member)
    return [`${code(entity.name)}: ${entity.table ? `table ${code(entity.table.value)}` : entity.kind}`];
  const label = code(labelOf(entity, member));
  if (member.kind === 'column') return [`${label}: ${describeColumn(entity, member, code)}`];
  if (!isRelation(member)) return [`${label}: embedded ${code(member.target.name)}`];
  const graph = project.workspace.graph();
  const other = otherSideOf(graph, entity, member);
  const target = targetOf(graph, member);
  const otherLabel = other && target && code(labelOf(target, other));
  const [owner, owning] = member.owner === false && other && target ? [target, other] : [entity, member];
  return [
    `${label}: ${member.kind}${member.target.name && ` to ${code(member.target.name)}`}`,
    ownership(member, otherLabel),
    storage(graph, owner, owning, code),
    owning.effectiveOnDelete && `On delete: ${owning.effectiveOnDelete}`,
    loading(member),
    cascades(member),
    lastRun(project, entity, member),
  ].filter((line) => line !== undefined);
}

function describeColumn(entity: Entity, member: Column, code: Code): string {
  const { name, nullable, primary } = member;
  const type = typeNameOf(member);
  const column = name ? `column ${qualified(entity, name.value, code)}` : 'column';
  return [column, type && code(type), primary ? 'primary key' : nullability(nullable)]
    .filter(Boolean)
    .join(', ');
}

function ownership(
  { owner, inverse, inverseUnreadable }: Relation,
  other: string | undefined,
): string | undefined {
  if (owner === undefined) return other && `The other side is ${other}`;
  if (!owner)
    return other ? `Inverse side: ${other} owns the relation` : 'Inverse side, with no owner in sight';
  if (other) return `Owning side; the other side is ${other}`;
  return inverse || inverseUnreadable ? 'Owning side' : 'Owning side, one-way';
}

function storage(graph: EntityGraph, owner: Entity, relation: Relation, code: Code): string | undefined {
  const { joinTable, joinColumns, keyAttributes, nullable } = relation;
  const namesOf = (columns: JoinColumn[]): string[] => columns.flatMap(({ name }) => name?.value ?? []);
  if (joinTable?.name) {
    const columns = namesOf([...joinTable.ownerColumns, ...joinTable.targetColumns]).map(code);
    return `Join table: ${code(joinTable.name.value)}${columns.length > 0 ? ` (${columns.join(', ')})` : ''}`;
  }
  // An association without another side still names the attribute that holds its key.
  const holder = graph.entities.get(keyAttributes[0]?.holder ?? '') ?? owner;
  const attribute = findMember(holder, keyAttributes[0]?.name ?? '');
  const names =
    attribute?.kind === 'column' && attribute.name ? [attribute.name.value] : namesOf(joinColumns);
  if (joinTable || names.length === 0) return undefined;
  const columns = names.map((name) => qualified(holder, name, code));
  return `Key column${names.length > 1 ? 's' : ''}: ${[...columns, nullability(nullable)].filter(Boolean).join(', ')}`;
}

function loading({ eager, lazy, opaque }: Relation): string | undefined {
  if (eager) return 'Loading: eager, with its entity';
  if (lazy) return 'Loading: lazy, by a query when it is first awaited';
  return opaque ? undefined : 'Loading: only when asked for';
}

function cascades({ cascade, orphanRemoval, opaque }: Relation): string | undefined {
  const passed: string[] = (['insert', 'update', 'remove'] as const).filter(
    (operation) => cascade[operation],
  );
  if (orphanRemoval) passed.push('orphan removal');
  return passed.length > 0 || !opaque ? `Cascades: ${passed.join(', ') || 'none'}` : undefined;
}

function lastRun({ runs }: Project, entity: Entity, relation: Relation): string | undefined {
  const name = labelOf(entity, relation);
  const groups = runs.loading(name, entity.span.file)?.groupsOf({ kind: 'relation', name });
  return groups && `Last test run: ${countInTests(groups, lazyLoadCount)}`;
}

function qualified({ table }: Entity, column: string, code: Code): string {
  return code(table ? `${table.value}.${column}` : column);
}

function nullability(nullable: boolean | undefined): string | undefined {
  return nullable === undefined ? undefined : nullable ? 'nullable' : 'not null';
}
