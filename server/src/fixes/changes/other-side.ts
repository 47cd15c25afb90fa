import type { ChangeOf } from '../../findings/fix';
import type { Relation, RelationKind } from '../../model/member';
import { hasRows } from '../../model/navigate';
import { unclear, type OtherSide } from '../../orms/spelling';
import { isEsModule } from '../imports/specifier';
import type { Held, Patch } from '../patch';
import { addToClass, addToSchema, lateType } from './declare-side';
import { nameOtherSide } from './other-side-name';
import { propertyOf } from './property';
import { nameInverse } from './sides';
import { stateType } from './types';

export function addOtherSide(patch: Patch, change: ChangeOf<'add-other-side'>): void {
  const held = holderOf(patch, patch.relation(change.member));
  const { entity, member: relation } = held;
  const host = patch.entity(relation.target.id);
  if (
    relation.owner === undefined ||
    relation.style === 'wrapper' ||
    host.style === 'wrapper' ||
    host.kind !== 'table'
  )
    unclear('a wrapper, or a target without a table');
  const formsCycle = host.span.file !== entity.span.file && relation.target.form !== 'string';
  if (formsCycle && entity.ancestors.includes(host.id)) unclear('a class cannot import its subclass');
  if (entity.local && !host.local) unclear("a test's entity is no part of the application");
  const kind = relation.kind.split('-').reverse().join('-') as RelationKind;
  const owner = !relation.owner || (kind === 'many-to-many' && relation.keyAttributes.length > 0);
  const pivot = patch.graph.entities.get(relation.joinTable?.pivot?.id ?? '');
  const side: OtherSide = { kind, owner, host, source: { entity, relation }, pivot };
  const name = nameOtherSide(side, change.property);

  if (formsCycle) prepareForCycle(patch, held);
  if (relation.keyAttributes.length === 0) nameInverse(patch, held, name);
  if (host.style === 'schema') addToSchema(patch, side, name);
  else addToClass(patch, side, name);
}

/** An inherited or embedded relation can have an inverse only if one entity stands for all that have it. */
function holderOf(patch: Patch, { member }: Held<Relation>): Held<Relation> {
  const isSame = ({ span }: Relation): boolean =>
    span.file === member.span.file && span.start === member.span.start;
  const holders = [...patch.graph.entities.values()]
    .filter(hasRows)
    .flatMap((entity) => entity.relations.filter(isSame).map((each) => ({ entity, member: each })));
  const speaksFor = (root: Held, other: Held): boolean =>
    root === other || other.entity.ancestors.includes(root.entity.id);
  return (
    holders.find((root) => holders.every((other) => speaksFor(root, other))) ??
    unclear('several entities have it')
  );
}

/** The two files will import each other, so the target's class may not be there yet when metadata is recorded. */
function prepareForCycle(patch: Patch, held: Held<Relation>): void {
  const { entity, member } = held;
  if (member.type?.reflected !== 'class' || member.style === 'schema') return;
  stateType(patch, held);
  if (!entity.setting.compiler.emitDecoratorMetadata || !isEsModule(member.span.file, patch.program.layout))
    return;
  const { draft, node } = propertyOf(patch, held);
  if (node.type) draft.replace(node.type, lateType(patch, draft.file, entity, node.type.getText()));
}
