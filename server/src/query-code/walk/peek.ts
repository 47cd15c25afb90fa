import ts from 'typescript';
import { unwrap } from '../../facts/extract/extraction';
import { rowsOfLink, wrappersOf } from '../orm/relations';
import { ITEM } from '../outside/shape';
import { step } from './resolve';
import { isReplaceable, type Held } from './values';
import { valueOf } from './variables';
import type { Walk } from './walk';

// Looks at values without acting on them: nothing counts as read, tested or loaded.

const { SyntaxKind } = ts;

/** What a constant, a name or a chain of properties holds. */
export function peek(written: ts.Expression, walk: Walk): Held {
  const node = unwrap(written);
  if (ts.isIdentifier(node)) return valueOf(node.text, walk.variable(node.text), walk);
  if (ts.isPropertyAccessExpression(node)) {
    const part = partOf(peek(node.expression, walk), node.name.text, walk);
    return part?.kind === 'link' ? { ...part, span: walk.token(node.name) } : part;
  }
  if (ts.isStringLiteralLike(node)) return { kind: 'constant', value: node.text };
  if (ts.isNumericLiteral(node)) return { kind: 'constant', value: Number(node.text) };
  if (node.kind === SyntaxKind.ThisKeyword) return walk.frame.self;
  if (node.kind === SyntaxKind.NullKeyword) return { kind: 'constant', value: null };
  const isBoolean = node.kind === SyntaxKind.TrueKeyword || node.kind === SyntaxKind.FalseKeyword;
  return isBoolean ? { kind: 'constant', value: node.kind === SyntaxKind.TrueKeyword } : undefined;
}

/** A property of a value, or with `ITEM` its items. A relation gets an empty span, which the caller may set. */
export function partOf(held: Held, name: string, walk: Walk): Held {
  switch (held?.kind) {
    case 'unresolved':
      return step(held, name);
    case 'self':
      return held.members(name, held);
    case 'constant':
      return held.value === undefined || held.value === null
        ? { kind: 'constant', value: undefined }
        : undefined;
    case 'object':
      if (isReplaceable(held, name)) return undefined;
      if (held.entries.has(name)) return held.entries.get(name)?.value;
      return held.complete ? { kind: 'constant', value: undefined } : undefined;
    case 'list':
      return name === ITEM ? held.item : undefined;
    case 'array':
      return name === ITEM && held.complete && held.items.length === 1 ? held.items[0] : undefined;
    case 'link': {
      const rows = rowsOfLink(held);
      return wrappersOf(held, walk)?.unwrappers.includes(name) ? rows : partOf(rows, name, walk);
    }
    case 'row': {
      const member = walk.outside.member(held.entity, name);
      if (member?.target === undefined) return member?.kind === 'column' ? { kind: 'other' } : undefined;
      return { kind: 'link', row: held, member, span: { file: walk.outside.facts.file, start: 0, end: 0 } };
    }
    default:
      return undefined;
  }
}
