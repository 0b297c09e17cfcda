import { existsSync, readFileSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import tseslint from 'typescript-eslint';

const folder = (name) => `(^|/)${name}/`;
const SQLITE = '^better-sqlite3$';
const ELECTRON = '^electron$';
const NODE = '^node:';
const OPTION_TERMS = '/^(strike|right|exercise|volatility|correlation|.*option)$/';
const OUTSIDE_SHARED = [folder('main'), folder('renderer'), NODE, ELECTRON, SQLITE];
const ABOVE_DOMAIN = [folder('contract'), folder('views')];

/** One arrow of docs/architecture.md: what the files of a layer may not import. */
const layer = (files, forbidden, ignores = []) => ({
  files: [files],
  ignores,
  rules: {
    'no-restricted-imports': [
      'error',
      { patterns: forbidden.map((regex) => ({ regex, message: 'This crosses a layer: see docs/architecture.md.' })) },
    ],
  },
});
const inMain = (...folders) => [...[...folders, 'renderer'].map((name) => `^(\\.\\./)+${name}/`), ELECTRON];

/** The files that one imports, for types too: the usual plugins pass those over. */
function importsOf(file) {
  const text = existsSync(file) ? readFileSync(file, 'utf8') : '';
  return [...text.matchAll(/ from '(\.[^']+)'/g)].map(([, path]) => resolve(dirname(file), path));
}

const noCycle = {
  create: (context) => ({
    ImportDeclaration({ source }) {
      if (!source.value.startsWith('.')) return;
      const reached = new Set([resolve(dirname(context.filename), source.value)]);
      for (const file of reached) for (const next of importsOf(file)) reached.add(next);
      const message = `This leads back to ${relative('.', context.filename)}.`;
      if (reached.has(context.filename)) context.report({ node: source, message });
    },
  }),
};

export default defineConfig(
  globalIgnores(['dist', 'release', 'coverage']),
  js.configs.recommended,
  {
    files: ['{main,renderer,scripts,shared}/**/*.{ts,tsx}', '*.config.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'max-lines': ['error', 350],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['test/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommended],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'ExpressionStatement > CallExpression[callee.object.name=fc][callee.property.name=assert]',
          message: 'Await it, or the property cannot fail its test.',
        },
      ],
    },
  },
  { files: ['renderer/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['main/quant/**'],
    rules: {
      // Indices into typed arrays are in range by construction, and a guard on each would slow the hot loops.
      '@typescript-eslint/no-non-null-assertion': 'off',
      'no-restricted-globals': ['error', 'Date', 'performance', 'process', 'console'],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
  {
    files: ['main/**'],
    ignores: ['main/store/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector:
            'MemberExpression[property.name=/^(prepare|exec|pragma)$/]:matches([object.name=db], [object.property.name=db])',
          message: 'SQL belongs in main/store.',
        },
      ],
    },
  },
  {
    files: ['main/quant/risk/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: `MemberExpression[property.name=${OPTION_TERMS}], ObjectPattern > [key.name=${OPTION_TERMS}], BinaryExpression > Literal[value=${OPTION_TERMS}]`,
          message: 'Risk sees a PricedPortfolio. Ask main/quant/pricing about a position’s terms.',
        },
      ],
    },
  },
  {
    files: ['shared/**'],
    plugins: { layers: { rules: { 'no-cycle': noCycle } } },
    rules: { 'layers/no-cycle': 'error' },
  },
  layer('shared/**', OUTSIDE_SHARED),
  layer('shared/contract/**', [...OUTSIDE_SHARED, folder('views')]),
  layer('shared/domain/**', [...OUTSIDE_SHARED, ...ABOVE_DOMAIN]),
  layer('renderer/**', [folder('main'), NODE, ELECTRON, SQLITE]),
  layer('main/quant/**', [
    ...inMain('hosts', 'services', 'store', 'jobs', 'files', 'reports'),
    ...ABOVE_DOMAIN,
    NODE,
    SQLITE,
  ]),
  layer('main/files/**', [...inMain('hosts', 'services', 'store', 'jobs', 'reports'), ...ABOVE_DOMAIN, SQLITE]),
  layer('main/reports/**', [...inMain('hosts', 'services', 'store', 'jobs', 'files'), SQLITE]),
  layer('main/store/**', [...inMain('hosts', 'services', 'jobs', 'files', 'reports'), ...ABOVE_DOMAIN]),
  layer('main/services/**', [...inMain('hosts', 'jobs'), SQLITE]),
  layer('main/jobs/**', [...inMain('hosts', 'quant'), SQLITE]),
  layer('main/hosts/**', [folder('renderer'), folder('quant'), folder('store'), SQLITE]),
);
