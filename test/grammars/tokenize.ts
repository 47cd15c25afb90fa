import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { expect } from 'vitest';
import manifest from '../../package.json';
import { unmark } from '../support/marks';

// Just enough of a host. The editor suite checks the injections in VS Code's own TypeScript grammar.
const TYPESCRIPT = {
  scopeName: 'source.ts',
  patterns: [
    { name: 'comment.block.documentation.ts', begin: '/\\*\\*', end: '\\*/' },
    { name: 'comment.line.ts', match: '//.*' },
    { name: 'string.ts', begin: '([\'"`])', end: '\\1' },
    { name: 'variable.ts', match: '\\w+' },
    { name: 'punctuation.ts', match: '\\S' },
  ],
  repository: {
    'template-substitution-element': { name: 'meta.template.expression.ts', begin: '\\$\\{', end: '\\}' },
  },
};

const require = createRequire(import.meta.url);
const { grammars } = manifest.contributes;
const registry = new textmate.Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  loadGrammar: async (scope) =>
    scope === 'source.ts'
      ? TYPESCRIPT
      : require(`../../${grammars.find(({ scopeName }) => scopeName === scope).path}`),
  getInjections: (scope) =>
    grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) => scopeName),
});

/** The text, with `«…»` around each stretch of a line that has a scope starting with `scope`. */
export async function markScope(text, scope, language = 'source.ts') {
  const grammar = await registry.loadGrammar(language);
  let stack = textmate.INITIAL;
  const lines = text.split('\n').map((line) => {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
    stack = ruleStack;
    const parts = tokens.map(({ startIndex, endIndex, scopes }) => {
      const part = line.slice(startIndex, endIndex);
      return part && scopes.some((each) => each.startsWith(scope)) ? `«${part}»` : part;
    });
    return parts.join('').replaceAll('»«', '');
  });
  return lines.join('\n');
}

/** Exactly the marked stretches must have the scope. */
export async function expectScope(scope, marked, language) {
  expect(await markScope(unmark(marked).text, scope, language)).toBe(marked);
}
