// Lints the current folder with the plugin's recommended rules alone, and no type information.
import { ESLint } from 'eslint';
import recommended from 'eslint-plugin-typeorm-typescript/recommended';
import tseslint from 'typescript-eslint';

const eslint = new ESLint({
  overrideConfigFile: true,
  allowInlineConfig: false,
  overrideConfig: [
    { ignores: ['**/*.{js,mjs,cjs}', '**/*.d.ts', '**/.*/'] },
    { ...recommended, files: ['**/*.{ts,tsx,mts,cts}'], languageOptions: { parser: tseslint.parser } },
  ],
});
console.log(`${(await eslint.lintFiles('.')).length} files`);
