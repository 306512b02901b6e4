// SPDX-License-Identifier: MIT
// Paths are from the top of the source tree.
import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['web/vendor/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'max-lines-per-function': ['error', { max: 60, skipComments: true }],
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['web/**'],
    languageOptions: { globals: globals.browser },
    rules: {
      'no-console': 'error',
      // Names and messages are always text.
      'no-restricted-syntax': ['error', {
        selector: ':matches(Identifier[name=/(inner|outer|Adjacent)HTML/i], ' +
          'TemplateElement[value.raw=/innerHTML/i])',
        message: 'Never turn text into markup.',
      }],
    },
  },
  { files: ['tests/**'], languageOptions: { globals: globals.node } },
  // Some of their functions run in the page.
  { files: ['tests/browser/**'], languageOptions: { globals: globals.browser } },
];
