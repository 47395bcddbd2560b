// Emitters, leaks and regulating valves, whose flows and losses the sizing of a tree does not know beforehand.
import { bridgesOf } from '../../graph/bridges.js';
import { orificesOf } from '../../hydraulics/orifices.js';
import { withHigherMinimums, type Model } from '../../network/model.js';
import type { Valve } from '../../network/problem.js';

/** In metres: keeps a sustaining valve clear of its setting, where it would begin to starve what lies beyond. */
const ABOVE_SETTING = 0.002;
/** In metres: an emitter or a leak is taken to have at least this pressure. */
const LEAST_PRESSURE = 1;

/** Whether a tree's price is only an estimate, so that sizing must end on the network's true hydraulics. */
export function hasSelfRegulation(model: Model): boolean {
  const regulates = ({ type, status }: Valve): boolean => !status && type !== 'PRV' && type !== 'TCV';
  return model.problem.valves.some(regulates) || orificesOf(model).length > 0;
}

/** For pricing trees: each emitter and leak draws what it would at its minimum pressure, as a fixed demand. */
export function withFixedFlows(model: Model): Model {
  if (!hasSelfRegulation(model)) return model;
  const { problem, hasDemand } = model;
  const orifices = orificesOf(model).filter(({ node }) => hasDemand[node]);
  const loadings = model.loadings.map((loading) => {
    const demand = loading.demand.slice();
    for (const { node, elevation, coefficient, exponent } of orifices)
      demand[node] += coefficient * Math.max(LEAST_PRESSURE, loading.minHead[node] - elevation) ** exponent;
    return { ...loading, demand };
  });
  const junctions = problem.junctions.map((junction) => ({ ...junction, emitter: undefined }));
  const operation = problem.operation && { ...problem.operation, leaks: undefined };
  return withSoleFeedsOpen({ ...model, problem: { ...problem, junctions, operation }, loadings });
}

/**
 * A sustaining valve that alone feeds fixed demands cannot throttle them: there is no steady flow unless it stands
 * open. Its setting becomes a minimum head, which unlike no solution tells a search how far it is from one.
 */
export function withSoleFeedsOpen(model: Model): Model {
  const { problem, graph } = model;
  const feeds = soleFeeds(model).filter(({ beyond }) =>
    beyond.every((node) => !problem.junctions[node - graph.sourceCount].emitter?.coefficient),
  );
  if (feeds.length === 0) return model;
  const valves = problem.valves.map((valve): Valve =>
    feeds.some((feed) => feed.valve === valve) ? { ...valve, status: 'OPEN' } : valve,
  );
  return withSettingsAsMinimums({ ...model, problem: { ...problem, valves } }, feeds);
}

interface Feed {
  valve: Valve;
  inlet: number;
  /** The nodes that have no other way in. */
  beyond: number[];
}

function soleFeeds(model: Model): Feed[] {
  const { problem, graph } = model;
  const sustains = ({ type, status }: Valve): boolean => type === 'PSV' && !status;
  if (!problem.valves.some(sustains)) return [];
  const bridges = bridgesOf(model, () => true);
  return problem.valves.flatMap((valve, index) => {
    const edge = graph.edgeCount - problem.valves.length + index;
    const isFeed = sustains(valve) && graph.from[edge] >= graph.sourceCount && bridges.demandsCutOff[edge] > 0;
    return isFeed ? { valve, inlet: graph.from[edge], beyond: bridges.nodesCutOff(edge) } : [];
  });
}

function withSettingsAsMinimums(model: Model, feeds: Feed[]): Model {
  const { problem, graph, loadings } = model;
  return withHigherMinimums(model, (loading, node) => {
    const { demand, minHead } = loadings[loading];
    const lacks = feeds
      .filter(({ inlet, beyond }) => inlet === node && beyond.some((each) => demand[each] > 0))
      .map(({ valve: { setting = 0 } }) => {
        const { elevation } = problem.junctions[node - graph.sourceCount];
        return elevation + setting + ABOVE_SETTING - minHead[node];
      });
    return Math.max(0, ...lacks);
  });
}
