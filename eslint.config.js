import { readdirSync, readFileSync } from 'node:fs';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** Where SQL and TypeORM may be used. `query` writes the conditions of lists, for repositories to run, and `rig` runs servers. */
const DATABASE_CODE = [
  '**/*.{entity,repository}.ts',
  'libs/*/src/repositories/**',
  'libs/platform/src/{database,queue}/**',
  'libs/{query,rig}/src/**',
];

/** A table belongs to the library that has its entity. */
const TABLES = readdirSync(`${import.meta.dirname}/libs`, { recursive: true })
  .filter((file) => file.endsWith('.entity.ts'))
  .map((file) => ({
    owner: file.split('/')[0],
    name: /@Entity\('(\w+)'/.exec(readFileSync(`${import.meta.dirname}/libs/${file}`, 'utf8'))?.[1],
  }));

const textLike = (regex) => `:matches(Literal[value=${regex}], TemplateElement[value.raw=${regex}])`;
const IN_A_REPOSITORY = 'The database is used only in a *.repository.ts, in the library that owns the table.';
const OTHERS_ENTITIES = { regex: '^#', importNamePattern: 'Entity$', message: IN_A_REPOSITORY };

const noDatabase = {
  files: ['{apps/gateway,libs/*}/src/**/*.ts'],
  ignores: DATABASE_CODE,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          OTHERS_ENTITIES,
          { regex: '^(typeorm|pg|@nestjs/typeorm)(/|$)', message: IN_A_REPOSITORY },
          { regex: '^#query$', importNames: ['fetchPage'], message: IN_A_REPOSITORY },
        ],
      },
    ],
    'no-restricted-syntax': [
      'error',
      ...[
        'CallExpression[callee.property.name=/^(query|prepared)$/]',
        ':matches(MemberExpression[property.name=manager], ObjectPattern > Property[key.name=/^(manager|prepared)$/])',
        textLike(/\b(SELECT\s|INSERT INTO|DELETE FROM|UPDATE \w+ SET)/),
      ].map((selector) => ({ selector, message: IN_A_REPOSITORY })),
    ],
  },
};

const ownTablesOnly = readdirSync(`${import.meta.dirname}/libs`).map((library) => ({
  files: DATABASE_CODE.map((pattern) => [pattern, `libs/${library}/src/**`]),
  rules: {
    'no-restricted-imports': ['error', { patterns: [OTHERS_ENTITIES] }],
    'no-restricted-syntax': [
      'error',
      ...TABLES.filter(({ owner }) => owner !== library).map(({ owner, name }) => ({
        // In SQL, or as the name that TypeORM takes in place of an entity.
        selector: [
          textLike(new RegExp(String.raw`\b(from|join|into|update|using|table)\s+(public\.)?"?${name}\b`, 'i')),
          `CallExpression > Literal[value=/^${name}$/]`,
        ].join(', '),
        message: `The table ${name} belongs to libs/${owner}. Ask a repository there.`,
      })),
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', '.data', '**/*.generated.ts'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['{apps,libs}/*/src/**/*.{ts,tsx}', 'migrations/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true, allowBoolean: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      // DTO classes are shapes that carry decorators. They have no methods, and are never instantiated.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      'max-lines': ['error', { max: 320, skipBlankLines: true, skipComments: true }],
    },
  },
  noDatabase,
  ownTablesOnly,
  {
    rules: {
      'no-undef': 'off',
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true, argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/test/**'],
    rules: { '@typescript-eslint/no-explicit-any': 'off', '@typescript-eslint/no-non-null-assertion': 'off' },
  },
);
