import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const commands = ['audit', 'init', 'doctor', 'cli'];

/** Which of our folders each folder must not import. docs/architecture.md has the same table, put positively. */
const forbiddenImports = {
  server: ['harness'],
  'harness/trace': ['devices', 'report', 'wdio', ...commands],
  'harness/devices': ['report', 'wdio', ...commands],
  'harness/report': ['devices', 'wdio', ...commands],
  'harness/wdio': commands,
  'harness/{audit,init,doctor}': ['cli'],
};

const layering = Object.entries(forbiddenImports).map(([folder, forbidden]) => {
  const message = `${folder} may not import that folder: see docs/architecture.md.`;
  const patterns = [{ regex: `^(\\.\\./)+(harness/)?(${forbidden.join('|')})/`, message }];
  if (folder === 'harness/trace') patterns.push({ regex: '^(\\.\\./)+server/', message, allowTypeImports: true });
  return {
    files: [`${folder}/**/*.ts`],
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['dist', '**/target', 'backcourt-results'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['{common,server,harness}/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/consistent-type-imports': ['error', { disallowTypeAnnotations: false }],
    },
  },
  {
    files: ['**/browser/*.ts'],
    languageOptions: { parserOptions: { projectService: false, project: 'tsconfig.browser.json' } },
  },
  layering,
);
