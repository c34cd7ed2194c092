import js from '@eslint/js';
import tseslint from 'typescript-eslint';

const forbid = (group, message) => ({
  'no-restricted-imports': ['error', { patterns: [{ group, message }] }],
});

export default tseslint.config(
  { ignores: ['dist/', 'out/'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  {
    files: ['model/**/*.ts'],
    rules: forbid(
      ['**/checker/**', '**/proofs/**', 'node:*'],
      'The model is pure and imports no other folder.',
    ),
  },
  {
    files: ['checker/witness/**/*.ts'],
    rules: forbid(['**/search/**'], 'Replay shares nothing with the searches.'),
  },
);
