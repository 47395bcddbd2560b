import { makeExecutableSchema } from '@graphql-tools/schema';
import type { GraphQLSchema } from 'graphql';
import { readFileSync } from 'node:fs';
import { closeToOutsiders } from './outsiders.js';
import { withListsPaidFor } from './list-work.js';
import * as resolvers from './resolvers/all.js';

export const schema: GraphQLSchema = withListsPaidFor(
  makeExecutableSchema({
    typeDefs: readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'),
    resolvers: Object.values(resolvers).flat(),
  }),
);

closeToOutsiders(schema);
