import ts from 'typescript';
import type { ChangeOf } from '../../findings/fix';
import { unclear } from '../../orms/spelling';
import type { Patch } from '../patch';
import { ormOf } from '../spellings';
import { isMethodCall } from '../text/nodes';

export function useLoaded(patch: Patch, { loader, member: ref }: ChangeOf<'use-loaded'>): void {
  const { entity, member } = patch.relation(ref);
  const draft = patch.draft(loader.file);
  const call = ts.findAncestor(draft.nodeAt(loader), isMethodCall) ?? unclear('not a call');
  const { name, expression: row } = call.expression;
  const { wrappers, entityMethods } = ormOf(entity.setting).queries;
  const method = entityMethods.get(name.text);
  const instead = (method?.does === 'load' ? method.loader : wrappers?.loaders.get(name.text))?.instead;
  if (instead !== 'property') return draft.replace(name, instead ?? unclear('it always queries'));
  if (ts.isPropertyAccessExpression(call.parent)) unclear('it is used as a promise');

  const awaited = ts.isAwaitExpression(call.parent) ? call.parent : call;
  const whole = awaited !== call && ts.isParenthesizedExpression(awaited.parent) ? awaited.parent : awaited;
  const mark = member.type?.admitsUndefined && entity.setting.compiler.strictNullChecks !== false ? '!' : '';
  draft.splice(
    { start: whole.getStart(), end: row.getStart(), text: '' },
    { start: name.getStart(), end: whole.end, text: member.path + mark },
  );
}
