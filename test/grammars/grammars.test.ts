import { expect, test } from 'vitest';
import cases from './cases.cjs';
import { markerFor } from './tokenizer.cjs';

// Just enough of a host. The editor suite runs the same cases in VS Code's own TypeScript grammar.
const mark = markerFor({
  scopeName: 'source.ts',
  patterns: [
    { name: 'comment.block.documentation.ts', begin: '/\\*\\*', end: '\\*/' },
    { name: 'comment.line.ts', match: '//.*' },
    { name: 'string.ts', begin: '([\'"`])', end: '\\1' },
    { match: '\\w+|\\S' },
  ],
  repository: {
    'template-substitution-element': { name: 'meta.template.expression.ts', begin: '\\$\\{', end: '\\}' },
  },
});

test.each(cases)('$name: $marked', async (given) => expect(await mark(given)).toBe(given.marked));
