import ts from 'typescript';

export const MAX_NESTING = 200;

const { SyntaxKind } = ts;
const OPENERS = [SyntaxKind.OpenParenToken, SyntaxKind.OpenBracketToken, SyntaxKind.OpenBraceToken];
const CLOSERS = [SyntaxKind.CloseParenToken, SyntaxKind.CloseBracketToken, SyntaxKind.CloseBraceToken];

/** Whether brackets nest past the limit, under which the parser's recursion is safe. */
export function nestsTooDeeply(text: string): boolean {
  return charactersNestTooDeeply(text) && tokensNestTooDeeply(text);
}

/** Quick, but counts the brackets in strings and comments too. */
function charactersNestTooDeeply(text: string): boolean {
  for (let at = 0, depth = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '(' || character === '[' || character === '{') {
      if (++depth > MAX_NESTING) return true;
    } else if (depth > 0 && (character === ')' || character === ']' || character === '}')) depth--;
  }
  return false;
}

function tokensNestTooDeeply(text: string): boolean {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, ts.LanguageVariant.Standard, text);
  for (let depth = 0; scanner.scan() !== SyntaxKind.EndOfFileToken;) {
    if (OPENERS.includes(scanner.getToken()) && ++depth > MAX_NESTING) return true;
    if (CLOSERS.includes(scanner.getToken()) && depth > 0) depth--;
  }
  return false;
}
