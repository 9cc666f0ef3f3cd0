import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import globals from 'globals';
import ts from 'typescript-eslint';

/** From the top down. A layer may import only those after it. */
const LAYERS = [
  'cli',
  'scene',
  'language',
  'operations',
  'formats',
  'modeling',
  'analysis',
  'subdivision',
  'splines',
  'surface',
  'mesh',
  'numerics',
];

const zones = [
  { target: './src', from: ['./extension', './webview'] },
  { target: './webview', from: './extension' },
  { target: './extension', from: './webview' },
  ...LAYERS.slice(1).map((layer, index) => ({
    target: `./src/${layer}`,
    from: ['./src/index.ts', ...LAYERS.slice(0, index + 1).map((above) => `./src/${above}`)],
  })),
];

const noVscode = { name: 'vscode', message: 'Only extension/ talks to VS Code.' };
const noFiles = {
  group: ['fs', 'fs/*', 'node:fs', 'node:fs/*'],
  message: 'Only extension/ and src/cli/ touch the file system.',
};

export default ts.config(
  { ignores: ['dist', '.cache', '.vscode-test', '**/*.generated.ts'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { eqeqeq: 'error' } },
  {
    files: ['src/**/*.ts', 'extension/**/*.ts', 'webview/**/*.ts'],
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
    },
  },
  {
    files: ['src/**/*.ts', 'webview/**/*.ts'],
    rules: { 'no-restricted-imports': ['error', { paths: [noVscode], patterns: [noFiles] }] },
  },
  { files: ['src/cli/**/*.ts'], rules: { 'no-restricted-imports': ['error', { paths: [noVscode] }] } },
);
