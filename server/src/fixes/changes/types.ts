import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import type { Column, Relation } from '../../model/member';
import { isRelation, targetOf } from '../../model/navigate';
import { unclear } from '../../orms/spelling';
import { mappingOf } from '../mapping';
import type { Held, Patch } from '../patch';
import { spellingOf } from '../spellings';
import { quoted } from '../text/style';
import { propertyOf } from './property';
import { elementOf } from './type-nodes';

export function stateType(patch: Patch, held: Held<Column | Relation>): void {
  const target = isRelation(held.member) ? targetOf(patch.graph, held.member) : undefined;
  spellingOf(held.entity.setting).stateType(mappingOf(patch, held), target);
}

export function setType(patch: Patch, change: ChangeOf<'set-type'>): void {
  const held = patch.columnOrRelation(change.member);
  const { member } = held;
  // The column must stay as it is when its type no longer follows from the property's.
  if (member.kind === 'column' && member.untyped) stateType(patch, held);
  const { draft, node } = propertyOf(patch, held);
  const { type, initializer } = node;
  const name = change.entity
    ? patch.names(draft.file).ofEntity(patch.entity(change.entity), 'type')
    : change.type;
  const types = [
    type,
    ...(initializer && ts.isNewExpression(initializer) ? (initializer.typeArguments ?? []).slice(0, 1) : []),
  ];
  const splices = types
    .filter((each) => each !== undefined)
    .map((each) => elementOf(each, member.type?.wrappers ?? []) ?? unclear('the type is not one name'))
    .map((element) => ({ start: element.getStart(), end: element.end, text: name }));
  if (initializer && member.kind === 'column' && member.initializers[0]?.value !== 'nothing') {
    const number = /^-?[\d.]+$/.exec(initializer.getText())?.[0] ?? unclear('the value is of the old type');
    const text =
      name === 'string'
        ? quoted(number, draft.style)
        : name === 'bigint'
          ? `BigInt(${number})`
          : unclear('no such value');
    // Without an annotation, the value is what gives the type.
    splices.push({ start: initializer.getStart(), end: initializer.end, text });
  }
  draft.splice(...splices);
}
