// Generates the types of schema.graphql: plain ones for the services, and those of the resolvers.
import { readFileSync } from 'node:fs';

const schema = 'schema.graphql';
const shared = {
  scalars: { DateTime: 'Date', JSON: 'unknown' },
  avoidOptionals: { defaultValue: true },
  enumsAsTypes: true,
  skipTypename: true,
  useTypeImports: true,
};

const namesIn = (file, pattern) => [...readFileSync(file, 'utf8').matchAll(pattern)].map(([, name]) => name);

// What each type's resolvers are given: a row, a type of the same name in sources.ts, or a connection.
const rows = namesIn(schema, /^type (\w+) implements Node/gm).map((name) => [name, `Rows['${name}']`]);
const types = namesIn(schema, /^type (\w+)/gm);
const sources = namesIn('src/api/sources.ts', /^export (?:type|interface) (\w+)/gm)
  .filter((name) => types.includes(name))
  .map((name) => [name, `Sources.${name}`]);
const connections = namesIn(schema, /^type (\w+)Connection /gm).map((name) => [
  `${name}Connection`,
  `Connection<${name.endsWith('Id') ? 'string' : `ResolversParentTypes['${name}']`}>`,
]);

const imports = `
import type { Rows } from '../../services/shared/rows.js';
import type * as Api from '../../services/generated/types.js';
import type { Connection } from '../connections.js';
import type * as Sources from '../sources.js';`;

export default {
  schema,
  generates: {
    'src/services/generated/types.ts': { plugins: ['typescript'], config: shared },
    'src/api/generated/resolvers.ts': {
      plugins: [{ add: { content: imports } }, 'typescript-resolvers'],
      config: {
        ...shared,
        namespacedImportName: 'Api',
        contextType: '../context.js#Context',
        mappers: Object.fromEntries([...rows, ...sources, ...connections]),
      },
    },
  },
};
