// Paths are from the root of the repository, where `make lint-js` runs.
import js from '@eslint/js';
import globals from 'globals';

export default [
  // Templates are text with placeholders.
  { ignores: ['build*/', '**/node_modules/', 'templates/'] },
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
    files: ['tests/**', 'src/npm/**', 'src/vscode/**'],
    languageOptions: { globals: globals.node },
  },
];
