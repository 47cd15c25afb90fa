import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';
import { ormOf } from '../spellings';
import { isMethodCall } from '../text/nodes';
import { joinInBuilder } from './builder';
import { loadInFinder } from './finder';
import { hopsOf } from './hops';

export function loadRelation(patch: Patch, { query, entity: id, path }: ChangeOf<'load-relation'>): void {
  const entity = patch.entity(id);
  const draft = patch.draft(query.file);
  const { end } = draft.rangeOf(query);
  const call = ts.findAncestor(draft.nodeAt(query), (node) => node.end === end && isMethodCall(node));
  if (!call || !isMethodCall(call)) unclear('not a call');
  const isBuilder =
    ormOf(entity.setting).queries.builderMethods.get(call.expression.name.text)?.does === 'run';
  const hops = hopsOf(patch, entity, path);
  if (isBuilder) joinInBuilder(draft, call, entity, hops);
  else loadInFinder(patch, call, entity, hops);
}
