// Paths are from the root of the repository, where `make lint-js` runs.
import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['build*/', '**/node_modules/'] },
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
    files: ['tests/**'],
    languageOptions: { globals: globals.node },
  },
  {
    // A template and the parts that it includes share one scope. tsc checks the names across them.
    files: ['templates/**'],
    rules: { 'no-undef': 'off', 'no-unused-vars': ['error', { vars: 'local' }] },
  },
  {
    files: ['templates/*/*.js'],
    ignores: ['templates/engines/{three,p5,babylon}.js'],
    languageOptions: { sourceType: 'script' },
  },
];
