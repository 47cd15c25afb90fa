import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import type { Span } from '../../findings/finding';
import type { ChangeOf } from '../../findings/fix';
import type { Relation } from '../../model/member';
import { unclear } from '../../orms/spelling';
import type { Held, Patch } from '../patch';
import type { Draft } from '../text/draft';
import { removal } from '../text/lines';
import { isMethodCall, isUndefined } from '../text/nodes';
import { asArray } from '../text/objects';
import { isDeclared } from '../text/properties';
import { leaveToOrm, propertyOf, removeValue } from './property';
import { alternativesOf, elementOf } from './type-nodes';

export function initializeCollection(patch: Patch, change: ChangeOf<'initialize-collection'>): void {
  const held = patch.relation(change.member);
  const { entity, member } = held;
  const { draft, node } = propertyOf(patch, held);
  const { name, type, initializer, exclamationToken } = node;
  if (isDeclared(node) || (initializer && !isEmpty(initializer)))
    unclear('it has, or can have, no plain value');
  const isCollection = member.type?.wrappers[0] === 'Collection';
  const [written] = type && isCollection ? alternativesOf(type) : [];
  const typeArguments = written && ts.isTypeReferenceNode(written) ? written.typeArguments : undefined;
  const items = typeArguments?.map((each) => each.getText()).join(', ') ?? itemTypeOf(patch, held, node);
  const collection = (file: string): string => patch.names(file).ofLibrary('Collection', entity.setting);
  const value = `new ${collection(draft.file)}<${items}>(this)`;
  const kept = (isCollection && type) || name;
  draft.splice(
    ...(kept === type && exclamationToken ? [{ start: name.end, end: exclamationToken.end, text: '' }] : []),
    { start: kept.end, end: (initializer ?? type ?? node.questionToken ?? name).end, text: ` = ${value}` },
  );
  for (const { place, value: given, span } of member.initializers) {
    if (given !== 'array' && given !== 'nothing') continue;
    if (place === 'constructor') removeAssignment(patch.draft(span.file), span, false);
    else if (span.file !== draft.file || !initializer) unclear('a subclass gives it a value');
  }
}

export function removeInitializer(patch: Patch, change: ChangeOf<'remove-initializer'>): void {
  const held = patch.relation(change.member);
  const { span } = change;
  const draft = patch.draft(span.file);
  const node = ts.findAncestor(draft.nodeAt(span), ts.isClassElement);
  if (node && ts.isPropertyDeclaration(node)) {
    if (node !== propertyOf(patch, held).node) unclear('a subclass gives it a value');
    removeValue({ draft, node }, node.type ? '' : `: ${inferredTypeOf(patch, held, node)}`);
  } else {
    removeAssignment(draft, span, true);
  }
  leaveToOrm(patch, held);
}

/** Takes out `this.items = []`, or the fallback of `this.items = items ?? []`. */
function removeAssignment(draft: Draft, span: Span, keepsGiven: boolean): void {
  const statement = ts.findAncestor(draft.nodeAt(span), ts.isExpressionStatement);
  if (!statement || !ts.isBinaryExpression(statement.expression) || !ts.isBlock(statement.parent))
    unclear('not a statement of its own');
  const { left, right } = statement.expression;
  if (isEmpty(right)) return draft.splice(removal(draft.text, statement.getStart(), statement.end));
  const value = unwrap(right);
  const hasFallback = ts.isBinaryExpression(value) && /^(?:\?\?|\|\|)$/.test(value.operatorToken.getText());
  if (!keepsGiven || !hasFallback || !isEmpty(value.right) || value.left.getText().includes('('))
    unclear('a value would be lost');
  const given = value.left.getText();
  draft.replace(statement.expression, `if (${given}) ${left.getText()} = ${given}`);
}

/** `[]`, `new Array()`, a promise of one, null or undefined. */
function isEmpty(written: ts.Expression): boolean {
  const node = unwrap(written);
  if (isMethodCall(node)) return node.expression.name.text === 'resolve' && node.arguments.every(isEmpty);
  if (ts.isNewExpression(node)) return node.expression.getText() === 'Array' && !node.arguments?.length;
  return asArray(node)?.elements.length === 0 || isUndefined(node) || node.kind === ts.SyntaxKind.NullKeyword;
}

function itemTypeOf(patch: Patch, { member }: Held<Relation>, { type }: ts.PropertyDeclaration): string {
  const element = type && member.type?.many ? elementOf(type, member.type.wrappers) : undefined;
  return element?.getText() ?? patch.names(member.span.file).ofEntity(patch.entity(member.target.id), 'type');
}

function inferredTypeOf(patch: Patch, held: Held<Relation>, node: ts.PropertyDeclaration): string {
  const { initializer } = node;
  if (initializer && ts.isAssertionExpression(initializer)) return initializer.type.getText();
  const list = `${itemTypeOf(patch, held, node)}[]`;
  return initializer && isMethodCall(initializer) ? `Promise<${list}>` : list;
}
