import { makeExecutableSchema } from '@graphql-tools/schema';
import type { GraphQLSchema } from 'graphql';
import { readFileSync } from 'node:fs';
import { accounts } from './resolvers/accounts.js';
import { hydraulics } from './resolvers/analyses/hydraulic-analyses.js';
import { periodAnalyses } from './resolvers/analyses/period-analyses.js';
import { comparisons } from './resolvers/comparisons.js';
import { designs } from './resolvers/designs/designs.js';
import { periods } from './resolvers/designs/period-summaries.js';
import { networks } from './resolvers/networks.js';
import { nodes } from './resolvers/nodes.js';
import { operations } from './resolvers/problems/operations.js';
import { problems } from './resolvers/problems/problems.js';
import { projects } from './resolvers/projects.js';
import { runs } from './resolvers/runs.js';
import { scalars } from './resolvers/scalars.js';
import { scenarios } from './resolvers/scenarios.js';
import { studies } from './resolvers/studies.js';
import { teams } from './resolvers/teams.js';

export const schema: GraphQLSchema = makeExecutableSchema({
  typeDefs: readFileSync(new URL('../../schema.graphql', import.meta.url), 'utf8'),
  resolvers: [
    scalars,
    ...nodes,
    accounts,
    teams,
    projects,
    networks,
    scenarios,
    problems,
    operations,
    runs,
    designs,
    hydraulics,
    periods,
    periodAnalyses,
    comparisons,
    studies,
  ],
});
