import { readdirSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import typescript from 'typescript-eslint';

const ENGINE_DEPENDENT =
  'exp expm1 log log1p log2 log10 pow sin cos tan asin acos atan atan2 sinh cosh tanh hypot cbrt';

// From the top down, as docs/architecture.md draws them. A folder imports only from lower rows.
const LAYERS = [
  ['run'],
  ['report', 'accuracy'],
  ['plot'],
  ['output'],
  ['implicit'],
  ['march', 'steady'],
  ['engine'],
  ['ranks', 'checkpoint'],
  ['state'],
  ['problem'],
  ['case'],
  ['boltzmann'],
  ['velocity', 'meshing'],
  ['mesh', 'gas'],
  ['node', 'browser'],
  ['runtime'],
  ['math', 'messages'],
  ['generated'],
];

const unplaced = readdirSync(new URL('src', import.meta.url)).filter(
  (name) => !name.endsWith('.ts') && !LAYERS.flat().includes(name),
);
if (unplaced.length > 0) throw new Error(`Give src/${unplaced[0]} a row in LAYERS.`);

const zones = LAYERS.flatMap((row, depth) =>
  row.map((folder) => ({
    target: `src/${folder}`,
    from: 'src',
    except: [folder, ...LAYERS.slice(depth + 1).flat()],
    message: 'Imports run down the LAYERS of eslint.config.js.',
  })),
);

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
  {
    files: ['src/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: { 'import-x/resolver-next': [createTypeScriptImportResolver()] },
    rules: {
      'import-x/no-restricted-paths': [
        'error',
        { zones: [...zones, { target: 'src', from: ['cli', 'web'] }] },
      ],
    },
  },
  // Nothing that is drawn feeds back into a solution.
  { files: ['src/plot/**/*.ts'], rules: { 'no-restricted-properties': 'off' } },
);
