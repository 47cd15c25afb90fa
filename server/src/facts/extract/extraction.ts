import ts from 'typescript';
import type { Span } from '../../findings/finding';
import type { Written } from '../../model/member';
import { cached } from '../../source/cached';
import { startOf, syntaxErrorsOf } from '../../source/parse';
import type { FileFacts } from '../facts';

export const SETTING_NAMES = ['namingStrategy', 'metadataProvider', 'entityPrefix', 'define'];

const LANDMARK = new RegExp(`\\bclass\\s|\\b(?:columns|properties|${SETTING_NAMES.join('|')})\\s*:`, 'g');

/** The state of reading one file. */
export class Extraction {
  readonly facts: FileFacts;
  /** How many functions enclose the node being read. */
  depth = 0;
  readonly #syntaxErrors: number[];
  readonly #landmarks: number[];
  readonly #ids = new Map<string, number>();

  constructor(
    readonly tree: ts.SourceFile,
    file: string,
  ) {
    this.#syntaxErrors = syntaxErrorsOf(tree);
    this.#landmarks = Array.from(tree.text.matchAll(LANDMARK), ({ index }) => index);
    this.facts = {
      file,
      scope: { values: new Map() },
      exports: new Map(),
      classes: [],
      schemas: [],
      functions: new Map(),
      settings: [],
      hasSyntaxErrors: this.#syntaxErrors.length > 0,
    };
  }

  span(node: ts.Node): Span {
    return { file: this.facts.file, start: startOf(node, this.tree), end: node.end };
  }

  /** The span of a token, less its quotes. */
  token(node: ts.Node): Span {
    const span = this.span(node);
    if (ts.isStringLiteralLike(node) && span.end - span.start >= 2) {
      span.start++;
      span.end--;
    }
    return span;
  }

  name(node: ts.Node): Written<string> | undefined {
    const isPlain = ts.isIdentifier(node) || ts.isStringLiteralLike(node) || ts.isNumericLiteral(node);
    return isPlain && node.text !== '' ? { value: node.text, span: this.token(node) } : undefined;
  }

  /** An id that outlasts edits elsewhere in the file. */
  newId(name: string): string {
    const count = (this.#ids.get(name) ?? 0) + 1;
    this.#ids.set(name, count);
    return `${this.facts.file}#${name}${count > 1 ? `~${count}` : ''}`;
  }

  /** The id of a function, which is made at its first mention. Only its last `#` ends the file's path. */
  functionId(node: ts.Node, name: string): string {
    return cached(this.facts.functions, node.pos, () => this.newId(`${name.replaceAll('#', '%')}()`));
  }

  /** Whether a class, a schema or a setting may lie within, so that the node must be entered. */
  hasLandmark(node: ts.Node): boolean {
    return this.#landmarks.some((at) => at >= node.pos && at < node.end);
  }

  isDamaged(node: ts.Node): boolean {
    return this.#syntaxErrors.some((at) => at >= node.pos && at <= node.end + 1);
  }
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return (ts.canHaveModifiers(node) && node.modifiers?.some((modifier) => modifier.kind === kind)) === true;
}

const { SyntaxKind } = ts;
const WRAPPERS: ReadonlySet<ts.SyntaxKind> = new Set([
  SyntaxKind.ParenthesizedExpression,
  SyntaxKind.AsExpression,
  SyntaxKind.TypeAssertionExpression,
  SyntaxKind.SatisfiesExpression,
  SyntaxKind.NonNullExpression,
  SyntaxKind.ExpressionWithTypeArguments,
]);

/** The expression under parentheses and type assertions. */
export function unwrap(node: ts.Expression): ts.Expression {
  return WRAPPERS.has(node.kind) ? unwrap((node as ts.ParenthesizedExpression).expression) : node;
}
