// What drives a design's cost: the duals of the linear program that sizes it, taken at the design with its layout held.
import { kilowattPresentValue, kilowattsDrawn } from '../hydraulics/pumping-cost.js';
import { HAZEN_WILLIAMS, pipeArea } from '../hydraulics/head-loss.js';
import { FLOW_LIMIT_METRES } from '../hydraulics/period/margins.js';
import { flagsOf } from '../graph/forests.js';
import type { Design } from '../network/design.js';
import { LIMITS_KEPT, type PricedLimit } from '../network/explanation.js';
import type { Model } from '../network/model.js';
import { ratingOf } from '../network/pipe-classes.js';
import type { Budget } from '../search/budget.js';
import { buildRulesOf } from '../search/options.js';
import { contingenciesOf, sitesOf } from '../sizing/looped/contingencies.js';
import { OperatingCase } from '../sizing/looped/operating-case.js';
import { Simulator } from '../sizing/looped/simulator.js';
import type { Binding } from '../sizing/looped/step-program.js';
import { bindingLimits } from '../sizing/looped/successive-lp.js';
import { builtEdges, type Sizing } from '../sizing/sizing.js';
import type { Subject } from './moments.js';

/** How far a link's resistance may move. Whole sizes leave head unused, which the program must be able to spend. */
const RADIUS = { SLOPE: 0.3, TREND: 1 };
/** In metres: a failure or a fire with more to spare does not bind. */
const NEAR = { SLOPE: 0.1, TREND: 1 };
/** Each is a solver of its own, so their count times the network's size is limited. */
const CASES_TIMES_NODES = 3e5;
/** Of the design's cost, for a metre: less is the solver's noise. */
const NEGLIGIBLE_PRICE = 1e-8;
/** In metres, over all limits: by more, our solver is not in the state that EPANET passed. */
const DISAGREEMENT = 0.5;
const MOST_VALVES_IN_SERIES = 10;
/** Below this conductance, a valve that passes water is holding a head. */
const HOLDING = 1e-6;

/** The design with its prices, or with the reason for none. */
export async function withCostDrivers(
  subject: Subject,
  design: Design,
  sizing: Sizing,
  budget: Budget,
): Promise<Design> {
  const { options } = subject;
  const isStepped = options.sizing === 'SINGLE' || Object.values(buildRulesOf(options)).some(Boolean);
  const basis = isStepped ? 'TREND' : 'SLOPE';
  const model = withSizesOffered(subject, sizing);
  const simulator = new Simulator(model, flagsOf(builtEdges(model, sizing), model.graph));
  if (simulator.assess(sizing).violation > DISAGREEMENT)
    return { ...design, costDrivers: { basis: 'UNSOLVED', limits: [] } };
  const bindings =
    addTightCases(subject, design, simulator, sizing, NEAR[basis], budget) &&
    (await bindingLimits(simulator, sizing, RADIUS[basis], budget));
  if (!bindings) return { ...design, costDrivers: { basis: 'TOO_LARGE', limits: [] } };

  const { graph } = model;
  const byNode = (): Float64Array[] => model.loadings.map(() => new Float64Array(graph.nodeCount));
  const [pressurePrices, demandPrices, limits] = [byNode(), byNode(), [] as PricedLimit[]];
  for (const operatingCase of simulator.cases) {
    const { loading, contingency } = operatingCase;
    const binding = bindings.get(operatingCase) ?? { limits: [], prices: [] };
    if (contingency && binding.limits.length === 0) continue;
    demandPricesIn(model, sizing, operatingCase, binding).forEach(
      (price, node) => (demandPrices[loading][node] += price * (contingency?.demandShare ?? 1)),
    );
    binding.limits.forEach((limit, at) => {
      if (binding.prices[at] < NEGLIGIBLE_PRICE * design.cost.total) return;
      limits.push(pricedLimit(model, sizing, operatingCase, limit, binding.prices[at]));
      if (limit < graph.nodeCount && contingency?.kind !== 'FIRE') pressurePrices[loading][limit] += binding.prices[at];
    });
  }

  const floor = NEGLIGIBLE_PRICE * design.cost.total;
  const states = design.states.map((state, loading) => ({
    ...state,
    junctions: state.junctions.map((junction) => {
      const node = graph.nodeIndex.get(junction.id) ?? 0;
      const demandPrice = Math.abs(demandPrices[loading][node]) > 1e3 * floor ? demandPrices[loading][node] : 0;
      return { ...junction, pressurePrice: pressurePrices[loading][node], demandPrice };
    }),
  }));
  const pressurePrice = pressurePrices.reduce((sum, prices) => prices.reduce((a, b) => a + b, sum), 0);
  const isPressure = ({ kind }: PricedLimit): number => Number(kind.endsWith('PRESSURE'));
  limits.sort((a, b) => isPressure(b) - isPressure(a) || b.price - a.price);
  return { ...design, states, costDrivers: { basis, pressurePrice, limits: limits.slice(0, LIMITS_KEPT) } };
}

/** A link keeps its pressure class, and goes no narrower than the options allow. */
function withSizesOffered({ model, options }: Subject, { pipes }: Sizing): Model {
  const sizes = model.sizes.map((offered, link) => {
    if (pipes[link].length === 0) return offered;
    const rating = Math.min(...pipes[link].map(ratingOf));
    const narrowest = Math.min(options.minDiameter, pipes[link][0].diameter);
    return offered.filter((size) => ratingOf(size) >= rating && size.diameter >= narrowest);
  });
  return { ...model, sizes };
}

/** The failures and fires that come near to a limit. False where there are too many, or time runs out. */
function addTightCases(
  { options }: Subject,
  { redundancy }: Design,
  simulator: Simulator,
  sizing: Sizing,
  near: number,
  budget: Budget,
): boolean {
  const { model, includedEdges, cases } = simulator;
  const excused = new Set(redundancy.unprotectedLinks.flatMap(({ linkId }) => model.graph.edgeIndex.get(linkId) ?? []));
  const supply = options.redundancy === 'SUPPLY' ? { demandShare: options.failureDemand, excused } : undefined;
  for (const contingency of contingenciesOf(model, supply)) {
    const caseOf = (): OperatingCase => new OperatingCase(model, contingency, includedEdges);
    const intact = caseOf();
    intact.solve(sizing);
    let struck = caseOf();
    for (const site of sitesOf(model, contingency, sizing)) {
      if (budget.isSpent() || cases.length * model.graph.nodeCount > CASES_TIMES_NODES) return false;
      struck.strike(site);
      struck.solve(sizing, intact);
      // One that falls short is a failure that the design was excused.
      if (Math.abs(struck.least) > near) continue;
      cases.push(struck);
      struck = caseOf();
    }
  }
  return true;
}

/** By node: the head that a unit of demand takes from the binding limits, at their prices, and the pumping that it adds. */
function demandPricesIn(
  model: Model,
  sizing: Sizing,
  operatingCase: OperatingCase,
  { limits, prices }: Binding,
): Float64Array {
  const { problem, graph, loadings } = model;
  const { solver, loading, contingency } = operatingCase;
  const byNode = operatingCase.inflowSensitivities(limits, prices);
  const add = (response: Float64Array, weight: number): void =>
    response.forEach((head, node) => (byNode[node] += weight * head));
  const responseTo = (...inflows: [node: number, flow: number][]): Float64Array => {
    const response = new Float64Array(graph.nodeCount);
    for (const [node, flow] of inflows) response[node] = flow;
    solver.solveJacobian(response);
    return response;
  };

  problem.pumps.forEach(({ site }, pump) => {
    const [edge, head] = [graph.linkCount + pump, sizing.pumpHeads[loading][pump]];
    if (!site || contingency || head === 0) return;
    const isLargest = sizing.pumpHeads.every((heads) => heads[pump] <= head);
    const perKilowatt =
      kilowattPresentValue(problem.energy, loadings[loading].hoursPerYear) + (isLargest ? site.costPerKilowatt : 0);
    add(
      responseTo([graph.to[edge], 1], [graph.from[edge], -1]),
      solver.conductances[edge] * kilowattsDrawn(site, 1, head) * perKilowatt,
    );
  });

  // What a valve passes to hold a head comes from its other side, and costs what it does there.
  const holds = problem.valves.flatMap(({ type, status }, valve) => {
    const edge = graph.edgeCount - problem.valves.length + valve;
    const isHolding =
      !status &&
      (type === 'PRV' || type === 'PSV') &&
      solver.conductances[edge] < HOLDING &&
      solver.flows[edge] > HOLDING;
    const [held, other] = type === 'PRV' ? [graph.to[edge], graph.from[edge]] : [graph.from[edge], graph.to[edge]];
    return isHolding ? { held, other, response: responseTo([held, 1]) } : [];
  });
  for (let pass = 0; pass < Math.min(holds.length, MOST_VALVES_IN_SERIES); pass++)
    for (const { held, other, response } of holds)
      if (response[held] > 0) add(response, (byNode[other] - byNode[held]) / response[held]);
  return byNode;
}

/** `perMetre` is the price of the limit's slack, in which a limit on flow counts as so many metres. */
function pricedLimit(
  { problem, graph, loadings }: Model,
  { pipes }: Sizing,
  operatingCase: OperatingCase,
  limit: number,
  perMetre: number,
): PricedLimit {
  const { contingency, site, limits, capacities } = operatingCase;
  const { kind, index } = operatingCase.describe(limit);
  const when = {
    loadingId: loadings[operatingCase.loading].id,
    ...(contingency?.kind === 'FAILURE' && { failedLinkId: graph.edges[site].id }),
    ...(contingency?.kind === 'FIRE' && { hydrantId: graph.nodeIds[site] }),
  };
  if (kind === 'MIN_HEAD' || kind === 'MAX_HEAD')
    return {
      kind: kind === 'MIN_HEAD' ? 'MIN_PRESSURE' : 'MAX_PRESSURE',
      id: graph.nodeIds[index],
      ...when,
      price: perMetre,
    };
  const perShare = perMetre * FLOW_LIMIT_METRES;
  if (kind === 'SUPPLY')
    return {
      kind: 'MAX_SUPPLY',
      id: graph.nodeIds[index],
      ...when,
      price: perShare / (problem.sources[index].maxSupply || Infinity),
    };
  const { id, existing } = problem.links[index];
  const pipe = kind === 'EXISTING_PIPE_FLOW' && existing ? existing : pipes[index][0];
  return capacities.of(pipe) < limits.maxVelocity * pipeArea(pipe.diameter)
    ? { kind: 'MAX_GRADIENT', id, ...when, price: perShare / (HAZEN_WILLIAMS.flowExponent * limits.maxGradient) }
    : { kind: 'MAX_VELOCITY', id, ...when, price: perShare / limits.maxVelocity };
}
