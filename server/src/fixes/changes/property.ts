import ts from 'typescript';
import { unclear } from '../../orms/spelling';
import type { Held, Patch } from '../patch';
import type { Draft } from '../text/draft';
import { addDeclare, definiteMarkIn, isDeclared, setMark } from '../text/properties';

export interface Property {
  draft: Draft;
  node: ts.PropertyDeclaration;
}

/** The class field behind a member. That of a schema lies in the class that the schema names. */
export function propertyOf(patch: Patch, { member }: Held): Property {
  const span = member.style === 'schema' ? (member.type?.span ?? unclear('no class')) : member.span;
  const draft = patch.draft(span.file);
  const node = ts.findAncestor(draft.nodeAt(span), (each) => ts.isClassElement(each) || ts.isParameter(each));
  return node && ts.isPropertyDeclaration(node) ? { draft, node } : unclear('an accessor or a parameter');
}

/** Tells the compiler that the ORM gives the property its value. */
export function leaveToOrm(patch: Patch, held: Held): void {
  const { draft, node } = propertyOf(patch, held);
  const { behaviour, compiler } = held.entity.setting;
  if (isDeclared(node) || node.initializer) return;
  if (behaviour.usesPrototypeAccessors && compiler.useDefineForClassFields !== false) addDeclare(draft, node);
  else if (!node.questionToken && !node.exclamationToken)
    setMark(draft, node, definiteMarkIn(node.parent, compiler.strictNullChecks !== false, node));
}

export function removeValue({ draft, node }: Property, annotation = ''): void {
  const { name, type, questionToken, initializer } = node;
  if (initializer)
    draft.splice({ start: (type ?? questionToken ?? name).end, end: initializer.end, text: annotation });
}
