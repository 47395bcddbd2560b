import { designHistory, runHistory, type HistoryScope } from '../../services/designs/history.js';
import type { TeamDesignsArgs, TeamRunsArgs } from '../../services/generated/types.js';
import { isNodeType, VISIBLE } from '../../services/shared/access.js';
import { signedIn } from '../../services/shared/caller.js';
import { globalId, typeOfId } from '../../services/shared/ids.js';
import type { NodeType, Rows } from '../../services/shared/rows.js';
import { storedPage, type Connection } from '../connections.js';
import type { Context } from '../context.js';
import type { Resolvers } from '../generated/resolvers.js';
import { findById, load, loadAuthor } from '../loaders.js';

type Field<Source, Value, Args = unknown> = (source: Source, args: Args, context: Context) => Value | Promise<Value>;

interface History {
  runs: Field<{ id: string }, Connection<Rows['Run']>, TeamRunsArgs>;
  designs: Field<{ id: string }, Connection<Rows['Design']>, TeamDesignsArgs>;
}

// Fields that many types have.
export const author: Field<{ authorId: string }, Rows['User']> = (row, _, context) => loadAuthor(context, row.authorId);
export const team: Field<{ teamId: string }, Rows['Team']> = (row, _, context) => load(context, 'Team', row.teamId);
export const project: Field<{ projectId: string }, Rows['Project']> = (row, _, context) =>
  load(context, 'Project', row.projectId);
export const scenarioVersion: Field<{ scenarioVersionId: string }, Rows['ScenarioVersion']> = (row, _, context) =>
  load(context, 'ScenarioVersion', row.scenarioVersionId);

export function history(scope: HistoryScope): History {
  return {
    runs: ({ id }, args, context) => storedPage(context, runHistory(scope, args), id, args),
    designs: ({ id }, args, context) => storedPage(context, designHistory(scope, args), id, args),
  };
}

/** GraphQL tells the type of a `Node` by its `__typename`. */
export async function findNode(context: Context, id: string): Promise<Rows[NodeType] | null> {
  signedIn(context);
  const type = typeOfId(id);
  const row = isNodeType(type) ? await findById(context, type, id) : null;
  return row && Object.assign({ __typename: type }, row);
}

function byId<Type extends NodeType>(
  type: Type,
): (root: unknown, args: { id: string }, context: Context) => Promise<Rows[Type] | null> {
  return (_, { id }, context) => findById(context, type, id);
}

const lookups: Resolvers = {
  Query: {
    node: (_, { id }, context) => findNode(context, id),
    team: byId('Team'),
    project: byId('Project'),
    priceList: byId('PriceList'),
    network: byId('Network'),
    networkVersion: byId('NetworkVersion'),
    scenario: byId('Scenario'),
    scenarioVersion: byId('ScenarioVersion'),
    run: byId('Run'),
    candidateTree: byId('CandidateTree'),
    design: byId('Design'),
    study: byId('Study'),
    failureAnalysis: byId('FailureAnalysis'),
    fireFlowAnalysis: byId('FireFlowAnalysis'),
  },
};

const ids = Object.keys(VISIBLE)
  .filter(isNodeType)
  .map((type): Resolvers => ({ [type]: { id: (row: { id: string }) => globalId(type, row.id) } }));

export const nodes: Resolvers[] = [lookups, ...ids];
