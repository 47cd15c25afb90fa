const { readFileSync } = require('node:fs');
const oniguruma = require('vscode-oniguruma');
const textmate = require('vscode-textmate');
const { grammars } = require('../../package.json').contributes;

const onigLib = oniguruma
  .loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
  .then(() => oniguruma);

/**
 * Loads the contributed grammars beside a TypeScript grammar. The result takes a case of cases.cjs, and gives
 * its text marked anew: `«…»` around each stretch of a line that has the case's scope.
 */
exports.markerFor = (typescript) => {
  const registry = new textmate.Registry({
    onigLib,
    loadGrammar: async (scope) =>
      scope === 'source.ts'
        ? typescript
        : require(`../../${grammars.find(({ scopeName }) => scopeName === scope).path}`),
    getInjections: (scope) =>
      grammars.filter(({ injectTo }) => injectTo?.includes(scope)).map(({ scopeName }) => scopeName),
  });
  return async ({ scope, marked, language = 'source.ts' }) => {
    const grammar = await registry.loadGrammar(language);
    let stack = textmate.INITIAL;
    const lines = marked
      .replace(/[«»]/g, '')
      .split('\n')
      .map((line) => {
        const { tokens, ruleStack } = grammar.tokenizeLine(line, stack);
        stack = ruleStack;
        const parts = tokens.map(({ startIndex, endIndex, scopes }) => {
          const part = line.slice(startIndex, endIndex);
          return part && scopes.some((each) => each.startsWith(scope)) ? `«${part}»` : part;
        });
        return parts.join('').replaceAll('»«', '');
      });
    return lines.join('\n');
  };
};
