// Paths are from the root of the repository, where `make lint-js` runs.
import js from '@eslint/js';
import globals from 'globals';
import { bundleable } from './bundleable.js';

export default [
  // module.js is a template of the first release, kept as it was.
  { ignores: ['build*/', '**/node_modules/', 'tests/promises/v1/templates/module.js'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.browser },
    rules: {
      eqeqeq: 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['tests/**', 'src/npm/**'],
    languageOptions: { globals: globals.node },
  },
  {
    files: ['templates/**'],
    plugins: { warpc: { rules: { bundleable } } },
    rules: { 'warpc/bundleable': 'error' },
  },
];
