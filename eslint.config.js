import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import imports from './scripts/import-rules.js';

// Imports point one way. Each layer lists the layers that it may use.
const MAY_IMPORT = {
  core: [],
  formats: ['core'],
  db: ['core'],
  services: ['db', 'formats', 'core'],
  api: ['services', 'db', 'formats', 'core'],
  worker: ['services', 'db', 'formats', 'core'],
  cli: ['api', 'worker', 'services', 'db', 'formats', 'core'],
  web: [],
};
// Inside these layers each folder imports only those after it, and no file lies loose.
const FOLDER_ORDER = {
  core: [
    'design',
    'explanation',
    'thesis',
    'layout',
    'reliability',
    'sizing',
    'hydraulics',
    'search',
    'network',
    'graph',
  ],
  services: [
    'setup',
    'search',
    'deletions',
    'transfers',
    'studies',
    'analyses',
    'comparisons',
    'downloads',
    'scenarios',
    'networks',
    'price-lists',
    'runs',
    'designs',
    'problems',
    'projects',
    'sharing',
    'openid',
    'teams',
    'accounts',
    'shared',
  ],
  formats: [
    'import',
    'export',
    'report',
    'pdf',
    'comparison',
    'streets',
    'terrain',
    'gis',
    'geojson',
    'epanet',
    'map',
    'results',
    'tables',
    'problem-file',
    'crs',
    'shared',
  ],
};
const OUTSIDE_WORLD = {
  regex: '^(node:(fs|net|http|child_process)|@prisma/|graphql|@apollo/)',
  message: 'core does no I/O and knows neither Prisma nor GraphQL.',
};

const layerRules = Object.entries(MAY_IMPORT).map(([layer, allowed]) => {
  const barred = Object.keys(MAY_IMPORT).filter((other) => other !== layer && !allowed.includes(other));
  const upward = { regex: `^(\\.\\./)+(${barred.join('|')})/`, message: `${layer} may not import from that layer.` };
  return {
    files: [`src/${layer}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns: layer === 'core' ? [upward, OUTSIDE_WORLD] : [upward] }] },
  };
});

const folderRules = Object.entries(FOLDER_ORDER).map(([layer, order]) => ({
  files: [`src/${layer}/**`],
  rules: { 'imports/folder-order': ['error', { parent: `src/${layer}`, order }] },
}));

export default defineConfig(
  globalIgnores(['dist', 'coverage', '.pipewright', '**/generated']),
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.{ts,tsx}'],
    extends: [tseslint.configs.recommendedTypeChecked],
    plugins: { imports },
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      'imports/no-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  { files: ['src/web/**/*.{ts,tsx}'], extends: [reactHooks.configs.flat.recommended] },
  layerRules,
  folderRules,
);
