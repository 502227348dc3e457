import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

const ENGINE_DEPENDENT =
  'exp expm1 log log1p log2 log10 pow sin cos tan asin acos atan atan2 sinh cosh tanh hypot cbrt';

export default defineConfig(
  { ignores: ['dist', 'build', 'results', 'src/generated'] },
  js.configs.recommended,
  { files: ['**/*.js'], languageOptions: { globals: globals.node } },
  // To TypeScript, all of AssemblyScript's number types are one; asc checks their types.
  { files: ['assembly/**/*.ts'], extends: [typescript.configs.strict] },
  {
    files: ['src/**/*.ts', 'cli/**/*.ts', 'web/**/*.ts'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/node/**'],
    rules: {
      'no-restricted-imports': ['error', { patterns: ['node:*'] }],
      'no-restricted-properties': [
        'error',
        ...ENGINE_DEPENDENT.split(' ').map((property) => ({
          object: 'Math',
          property,
          message: "Engines round it differently. Use the kernels' version.",
        })),
      ],
    },
  },
  // Nothing that is drawn feeds back into a solution.
  { files: ['src/plot/**/*.ts'], rules: { 'no-restricted-properties': 'off' } },
);
