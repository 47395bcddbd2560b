// A problem and its network, converted from SI a page at a time.
import type { Junction, Point } from '../../../core/network/problem.js';
import {
  convertJunction,
  convertLink,
  convertPump,
  convertSource,
  convertValve,
} from '../../../formats/problem-file/convert.js';
import { scopeOf } from '../../../services/designs/scope.js';
import { convertPart } from '../../../services/problems/convert-part.js';
import { variedJunction, variedTerms } from '../../../services/problems/variation.js';
import type { Elements, ListName } from '../../../services/shared/packing.js';
import type { PageRequest } from '../../../services/shared/pages.js';
import type { RunRow } from '../../../services/shared/rows.js';
import { fixedPage, type Connection } from '../../connections.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { found, load } from '../../loaders.js';
import type * as Sources from '../../sources.js';
import { modelUnder } from './cache-keys.js';

/** A run's exact inputs. */
export async function problemOf(context: Context, run: RunRow): Promise<Sources.Problem> {
  const { terms } = await load(context, 'ScenarioVersion', run.scenarioVersionId);
  const scope = run.demandFactor === null && run.minPressure === null ? run.scenarioVersionId : run.id;
  return { ...variedTerms(terms, run), scope, network: { ...(await modelUnder(context, run)), variation: run } };
}

function shownJunction(network: Sources.NetworkModel, junction: Junction): Sources.Junction {
  return { ...convertJunction(variedJunction(junction, network.variation), network.fromSi), network };
}

export async function findJunction(network: Sources.NetworkModel, id: string): Promise<Sources.Junction | null> {
  const content = await network.content();
  const junction = (content.junctionsById ??= new Map(content.junctions.map((each) => [each.id, each]))).get(id);
  return junction ? shownJunction(network, junction) : null;
}

export async function findLink(network: Sources.NetworkModel, id: string): Promise<Sources.Link | null> {
  const content = await network.content();
  const link = (content.linksById ??= new Map(content.links.map((each) => [each.id, each]))).get(id);
  return link ? { ...convertLink(link, network.fromSi), network } : null;
}

function elements<List extends ListName, Node>(
  list: List,
  shown: (network: Sources.NetworkModel, element: Elements[List][number]) => Node,
): (network: Sources.NetworkModel, request: PageRequest) => Connection<Node> {
  return (network, request) => {
    const items = async (): Promise<Elements[List][number][]> => (await network.content())[list];
    return fixedPage({ items, length: network.counts[list] }, request, (element) => shown(network, element));
  };
}

function position({ id, network }: Sources.Source | Sources.Junction): Promise<Point> {
  return network.positions().then((positions) => found(positions.get(id) ?? null));
}

export const problems: Resolvers = {
  Problem: {
    catalogue: ({ catalogue, network }) => convertPart('catalogue', catalogue, network.fromSi),
    linings: ({ linings = [], network }) => convertPart('catalogue', linings, network.fromSi),
    limits: ({ limits, network }) => convertPart('limits', limits, network.fromSi) ?? null,
    fire: ({ fire, network }) => convertPart('fire', fire, network.fromSi) ?? null,
    loadings: ({ loadings, network, scope }) =>
      convertPart('loadings', loadings, network.fromSi).map((loading, at) => ({ ...loading, scope: `${scope}:${at}` })),
    servicePressure: ({ servicePressure = 'EVERYWHERE' }) => servicePressure,
    checkedFor: ({ network }) => scopeOf(network.operation),
    breakRates: ({ breakRates, network }) => convertPart('breakRates', breakRates, network.fromSi),
  },
  NetworkModel: {
    name: ({ title }) => title,
    map: ({ map }) => (map ? { ...map, credits: map.credits ?? [] } : null),
    sources: elements('sources', (network, source) => ({ ...convertSource(source, network.fromSi), network })),
    junctions: elements('junctions', shownJunction),
    links: elements('links', (network, link) => ({ ...convertLink(link, network.fromSi), network })),
    pumps: elements('pumps', (network, pump) => ({ ...convertPump(pump, network.fromSi), network })),
    valves: elements('valves', (network, valve) => ({ ...convertValve(valve, network.fromSi), network })),
    junction: (network, { id }) => findJunction(network, id),
    link: (network, { id }) => findLink(network, id),
  },
  EnergyPricing: { useTariffs: (energy) => energy.useTariffs ?? false },
  Source: { position },
  Junction: { position },
  Link: {
    allowParallel: (link) => link.allowParallel ?? false,
    allowReplace: (link) => link.allowReplace ?? false,
    allowLining: (link) => link.allowLining ?? false,
    closed: (link) => link.closed ?? false,
    required: (link) => link.required ?? false,
    forbidden: (link) => link.forbidden ?? false,
    checkValve: (link) => link.checkValve ?? false,
  },
  Pump: { closed: (pump) => pump.closed ?? false },
  Loading: {
    junctions: ({ junctions = [], scope }, args) => fixedPage(junctions, args, (junction) => ({ ...junction, scope })),
  },
};
