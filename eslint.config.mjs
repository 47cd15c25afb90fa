import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

// What each folder of server/src may import. Data flows down this list; see docs/architecture.md.
const MAY_IMPORT = {
  findings: [],
  model: ['findings'],
  config: ['findings', 'model', 'source'],
  source: ['findings', 'model'],
  facts: ['findings', 'model', 'source'],
  orms: ['findings', 'model', 'source', 'facts', 'config'],
  'query-code': ['findings', 'model', 'source', 'facts', 'orms'],
  'test-runs': ['findings', 'model', 'config', 'source'],
  collector: ['test-runs'],
  database: ['findings', 'model'],
  rules: ['findings', 'model', 'config', 'query-code', 'test-runs', 'database'],
  fixes: ['findings', 'model', 'source', 'facts', 'orms', 'query-code'],
  policy: ['findings', 'config', 'source', 'rules'],
  diagram: ['findings', 'model'],
  formats: ['findings', 'source', 'rules', 'test-runs'],
};
const CORE = Object.keys(MAY_IMPORT);
MAY_IMPORT.engine = CORE.filter((folder) => folder !== 'collector');
MAY_IMPORT.lsp = [...MAY_IMPORT.engine, 'engine'];
MAY_IMPORT.cli = [...CORE, 'engine', 'lsp'];

const layers = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const banned = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [];
  if (banned.length > 0) {
    const message = `${folder}/ may import only: ${allowed.join(', ') || 'itself'}.`;
    patterns.push({ regex: `^(\\.\\./)+(${banned.join('|')})/`, message });
  }
  if (folder !== 'lsp') patterns.push({ regex: '^vscode', message: 'Only lsp/ knows the protocol.' });
  if (folder === 'collector') {
    patterns.push({
      regex: '^(?!node:|\\.)',
      message: "The collector runs in the user's process: built-ins only.",
    });
  }
  return { files: [`server/src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  globalIgnores(['dist', '.cache', '**/.ormlens', '**/scratch-*']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['server/src/**/*.ts', 'client/src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layers,
);
