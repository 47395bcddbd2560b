// A problem and its network, converted from SI a page at a time.
import type { Junction, Link, Point } from '../../../core/network/problem.js';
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
import { networkOf, type NetworkView } from '../../network-view.js';
import type * as Sources from '../../sources.js';

/** A run's exact inputs. */
export async function problemOf(context: Context, run: RunRow): Promise<Sources.Problem> {
  const { terms } = await load(context, 'ScenarioVersion', run.scenarioVersionId);
  return { ...variedTerms(terms, run), network: { ...(await networkOf(context, run)), variation: run } };
}

function shownJunction(network: NetworkView, junction: Junction): Sources.Junction {
  return { ...convertJunction(variedJunction(junction, network.variation), network.fromSi), network };
}

export async function findJunction(network: NetworkView, id: string): Promise<Sources.Junction | null> {
  const content = await network.content();
  const junction = (content.junctionsById ??= new Map(content.junctions.map((each) => [each.id, each]))).get(id);
  return junction ? shownJunction(network, junction) : null;
}

export async function findLink(network: NetworkView, id: string): Promise<Link | null> {
  const content = await network.content();
  const link = (content.linksById ??= new Map(content.links.map((each) => [each.id, each]))).get(id);
  return link ? convertLink(link, network.fromSi) : null;
}

function elements<List extends ListName, Node>(
  list: List,
  shown: (network: NetworkView, element: Elements[List][number]) => Node,
): (network: NetworkView, request: PageRequest) => Connection<Node> {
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
    limits: ({ limits, network }) => convertPart('limits', limits, network.fromSi) ?? null,
    loadings: ({ loadings, network }) => convertPart('loadings', loadings, network.fromSi),
    servicePressure: ({ servicePressure = 'EVERYWHERE' }) => servicePressure,
    checkedFor: ({ network }) => scopeOf(network.operation),
    breakRates: ({ breakRates, network }) => convertPart('breakRates', breakRates, network.fromSi),
  },
  NetworkModel: {
    name: ({ title }) => title,
    sources: elements('sources', (network, source) => ({ ...convertSource(source, network.fromSi), network })),
    junctions: elements('junctions', shownJunction),
    links: elements('links', ({ fromSi }, link) => convertLink(link, fromSi)),
    pumps: elements('pumps', ({ fromSi }, pump) => convertPump(pump, fromSi)),
    valves: elements('valves', ({ fromSi }, valve) => convertValve(valve, fromSi)),
    junction: (network, { id }) => findJunction(network, id),
    link: (network, { id }) => findLink(network, id),
  },
  EnergyPricing: { useTariffs: (energy) => energy.useTariffs ?? false },
  Source: { position },
  Junction: { position },
  Link: {
    allowParallel: (link) => link.allowParallel ?? false,
    closed: (link) => link.closed ?? false,
    required: (link) => link.required ?? false,
    checkValve: (link) => link.checkValve ?? false,
  },
  Pump: { closed: (pump) => pump.closed ?? false },
  Loading: { junctions: (loading, args) => fixedPage(loading.junctions ?? [], args) },
};
