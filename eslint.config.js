import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', 'artifacts/'] },
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'max-len': ['error', { code: 120 }],
      'no-nested-ternary': 'error',
      'no-return-assign': ['error', 'always'],
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({
          property,
          message: 'Labels and markers must stay text.',
        })),
      ],
    },
  },
  { files: ['src/EdgeEmo.Daemon/Web/Static/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['src/EdgeEmo.Daemon/Web/Static/**'], languageOptions: { globals: globals.node } },
];
