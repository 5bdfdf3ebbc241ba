import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { builtinRules } from 'eslint/use-at-your-own-risk';
import tseslint from 'typescript-eslint';

const WORDING = '/^(message|explanation|cause|remark|label|note)$/';
const SEARCH =
  'CallExpression[callee.property.name=/^(includes|startsWith|endsWith|indexOf|search|match|matchAll|split)$/]';
const TEST = 'CallExpression[callee.property.name=/^(test|exec)$/]';
const SEARCHES = [
  `${SEARCH}[callee.object.name=${WORDING}]`,
  `${SEARCH}[callee.object.property.name=${WORDING}]`,
  `${TEST}[arguments.0.name=${WORDING}]`,
  `${TEST}[arguments.0.property.name=${WORDING}]`,
];

export default defineConfig(
  { ignores: ['dist', 'out', 'bench/data', 'bench/node_modules'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { process: 'readonly', console: 'readonly' } } },
  {
    files: ['bin/*.js'],
    languageOptions: { sourceType: 'commonjs', globals: { __dirname: 'readonly' } },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.{ts,cts}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      eqeqeq: 'error',
    },
  },
  {
    // Only the ends touch the clock, and only `fetch` the network.
    files: ['src/**/*.ts'],
    ignores: ['src/{host,store,sources,desk,nightly,commands,cli}/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        "NewExpression[callee.name='Date'][arguments.length=0]",
        "MemberExpression[property.name='now'][object.name=/^(Date|performance)$/]",
        "MemberExpression[object.name='process']",
        "CallExpression[callee.name='fetch']",
      ],
    },
  },
  {
    // Decisions are taken on codes and fields.
    files: ['src/**/*.ts'],
    ignores: ['src/store/legacy.ts'],
    plugins: { wording: { rules: { 'never-searched': builtinRules.get('no-restricted-syntax') } } },
    rules: {
      'wording/never-searched': [
        'error',
        ...SEARCHES.map((selector) => ({ selector, message: 'Give the fact a code or a field.' })),
      ],
    },
  },
  {
    // No float in a settlement price.
    files: ['src/{pricing,curves,day}/**/*.ts'],
    rules: {
      'no-restricted-globals': ['error', 'parseFloat'],
      'no-restricted-properties': [
        'error',
        ...['pow', 'exp', 'log', 'round'].map((property) => ({ object: 'Math', property })),
        { property: 'toNumber' },
      ],
    },
  },
);
