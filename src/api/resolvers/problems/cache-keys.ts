// Keys under which clients may cache elements, whose own ids repeat between versions. One key never has two values.
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { load } from '../../loaders.js';
import { networkView } from '../../network-view.js';
import type * as Sources from '../../sources.js';

export async function modelOf(context: Context, networkVersionId: string): Promise<Sources.NetworkModel> {
  return { ...(await networkView(context, networkVersionId)), scope: networkVersionId };
}

/** The network of a scenario version, or of anything that was made from one. */
export async function modelUnder(context: Context, row: { scenarioVersionId: string }): Promise<Sources.NetworkModel> {
  return modelOf(context, (await load(context, 'ScenarioVersion', row.scenarioVersionId)).networkVersionId);
}

function inNetwork(type: string): { cacheKey: (element: { id: string; network: Sources.NetworkModel }) => string } {
  return { cacheKey: ({ id, network }) => `${type}:${network.scope}:${id}` };
}

export const cacheKeys: Resolvers = {
  Problem: { id: ({ scope }) => `Problem_${scope}` },
  Source: inNetwork('Source'),
  // A study's run scales the demands of the version's junctions.
  Junction: {
    cacheKey: ({ id, network }) => `Junction:${network.scope}:${network.variation.demandFactor ?? ''}:${id}`,
  },
  Link: inNetwork('Link'),
  Pump: inNetwork('Pump'),
  Valve: inNetwork('Valve'),
  Pattern: inNetwork('Pattern'),
  Rule: inNetwork('Rule'),
  Loading: { cacheKey: ({ scope }) => `Loading:${scope}` },
  LoadingJunction: { cacheKey: ({ scope, id }) => `LoadingJunction:${scope}:${id}` },
};
