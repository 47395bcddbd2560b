// A plan opened in EPANET once, to be solved under many conditions.
import { indexOf, NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import { FLOW_UNITS } from '../../network/units.js';
import { flowLimitOf } from '../pump-curve.js';
import { emptySolution, type Solution } from '../solution.js';
import { epanetModel, type EpanetModel } from './epanet-model.js';
import { LinkProperty, NodeProperty, Option, Toolkit } from './toolkit.js';

export interface Conditions {
  /** By the model's nodes. */
  demand: Float64Array;
  /** By pump site's id. */
  siteHeads: Map<string, number>;
  /** The model's edge that is out of service. A standby pipe along it is not. */
  failedEdge?: number;
  /** Only a few demands differ from the last solve's, so EPANET starts from its flows. */
  isNearLast?: boolean;
}

const LITRE = FLOW_UNITS.LPS;
/**
 * Tried in turn. Where little flows, rounding alone can keep the change in flow above the first accuracy; the limit on
 * each link's head error, in metres, is what keeps the heads exact.
 */
const ATTEMPTS = [
  { accuracy: 1e-5, headError: 1e-6, dampLimit: 0, trials: 60 },
  { accuracy: 1e-3, headError: 1e-5, dampLimit: 0, trials: 100 },
  { accuracy: 1e-1, headError: 1e-5, dampLimit: 1, trials: 500 },
];
/** From the flows of a solution nearby. If it does not settle, the attempts above follow. */
const WARM_ATTEMPT = { accuracy: 1e-3, headError: 2e-5, dampLimit: 0, trials: 20 };
/** In cubic metres a second: more than this is water that EPANET forced through a shut valve. */
const IMBALANCE = 1e-5;

export class EpanetSolver {
  /** By node: what EPANET was last told that it draws, or NaN where it was dry. */
  private readonly demands: number[] = [];
  private isSolved = false;

  static async open(model: Model, plan: Plan): Promise<EpanetSolver> {
    const built = epanetModel(model, plan);
    return new EpanetSolver(model, built, await Toolkit.open(built.inp));
  }

  private constructor(
    private readonly model: Model,
    private readonly built: EpanetModel,
    private readonly toolkit: Toolkit,
  ) {}

  get version(): string {
    return this.toolkit.version;
  }

  /** Undefined where EPANET finds no solution. */
  solve({ demand, siteHeads, failedEdge, isNearLast }: Conditions): Solution | undefined {
    const { graph, rules, owners, kinds, network, reach } = this.built;
    const isOut = (edge: number): boolean =>
      this.model.rules.open[owners[edge]] === 0 || (owners[edge] === failedEdge && kinds[edge] !== 'STANDBY');
    const inService = rules.open.map((open, edge) => (isOut(edge) ? 0 : open));
    reach.update(inService, demand);
    const { wet } = reach;
    // EPANET would draw a dry part's demand through the closed link, so that part is shut throughout and draws nothing.
    const shut = [...graph.edges.keys()].filter(
      (edge) => rules.open[edge] && !(inService[edge] && wet[graph.from[edge]] && wet[graph.to[edge]]),
    );
    const shutCheckValves = shut.filter((edge) => network.links.at(edge)?.checkValve);
    this.setDemands(demand, wet);
    this.toolkit.setCheckValves(shutCheckValves, false);
    // A valve or pump may keep the state that the last solve left it in, where another is right too.
    const isWarm = isNearLast === true && this.isSolved && !reach.hasOneWayEdges && network.valves.length === 0;
    this.isSolved = this.run(shut, siteHeads, isWarm);
    const solution = this.isSolved ? this.read(wet) : undefined;
    this.toolkit.setCheckValves(shutCheckValves, true);
    return solution && this.conservesWater(solution) && this.obeysFlowValves(solution) ? solution : undefined;
  }

  private setDemands(demand: Float64Array, wet: Uint8Array): void {
    const { graph, slots } = this.built;
    this.model.problem.junctions.forEach(({ emitter }, index) => {
      const node = graph.sourceCount + index;
      const drawn = wet[node] ? demand[node] : NaN;
      if (slots[node] === NONE || Object.is(drawn, this.demands[node])) return;
      this.demands[node] = drawn;
      this.toolkit.setNode(slots[node], NodeProperty.BaseDemand, (wet[node] * demand[node]) / LITRE);
      if (emitter) this.toolkit.setNode(slots[node], NodeProperty.Emitter, (wet[node] * emitter.coefficient) / LITRE);
    });
  }

  private run(shut: number[], siteHeads: Map<string, number>, isWarm: boolean): boolean {
    const { toolkit, built } = this;
    return [...(isWarm ? [WARM_ATTEMPT] : []), ...ATTEMPTS].some((attempt) => {
      const { accuracy, headError, dampLimit, trials } = attempt;
      toolkit.setOption(Option.Accuracy, accuracy);
      toolkit.setOption(Option.HeadError, headError);
      toolkit.setOption(Option.DampLimit, dampLimit);
      toolkit.setOption(Option.Trials, trials);
      toolkit.reset(attempt === WARM_ATTEMPT);
      for (const [id, head] of siteHeads)
        toolkit.setLink(indexOf(built.graph.edgeIndex, id), LinkProperty.Setting, head);
      for (const edge of shut) toolkit.setLink(edge, LinkProperty.Status, 0);
      return toolkit.run();
    });
  }

  private read(wet: Uint8Array): Solution {
    const { network, slots, owners, kinds, siteValves, graph, datum } = this.built;
    const solution = emptySolution(this.model);
    const junctions = [...solution.heads.keys()].filter((node) => node >= graph.sourceCount && wet[node]);
    solution.heads.set(network.sources.map((source) => source.head));
    const heads = this.toolkit.nodeValues(NodeProperty.Head);
    for (const node of junctions) solution.heads[node] = datum + heads[slots[node]];
    const demands = this.toolkit.nodeValues(NodeProperty.Demand);
    for (const node of junctions) solution.delivered[node] = demands[slots[node]] * LITRE;
    // A link's flow is read at its start, so what leaks at its joints counts as drawn at its end.
    owners.forEach((owner, edge) => {
      const joint = graph.from[edge];
      if (kinds[edge] === undefined || joint === this.model.graph.from[owner] || !wet[joint]) return;
      solution.delivered[this.model.graph.to[owner]] += demands[slots[joint]] * LITRE;
    });

    const flows = this.toolkit.linkValues(LinkProperty.Flow);
    owners.forEach((owner, edge) => {
      const isLaterSegment = kinds[edge] !== undefined && graph.from[edge] !== this.model.graph.from[owner];
      if (owner === NONE || isLaterSegment) return;
      const flow = flows[edge] * (siteValves[edge] ? -LITRE : LITRE);
      solution.flows[owner] += flow;
      if (kinds[edge] === 'NEW') solution.newPipeFlows[owner] = flow;
      if (kinds[edge] === 'STANDBY') solution.standbyFlows[owner] = flow;
    });
    return solution;
  }

  /** EPANET meets a demand behind a flow valve whatever its setting, at heads of minus thousands of metres. */
  private obeysFlowValves({ flows }: Solution): boolean {
    const { valves } = this.model.problem;
    return valves.every(
      (valve, index) => flows[flows.length - valves.length + index] <= flowLimitOf(valve) + IMBALANCE,
    );
  }

  private conservesWater({ flows, delivered }: Solution): boolean {
    const { graph } = this.model;
    const excess = delivered.slice();
    flows.forEach((flow, edge) => {
      excess[graph.from[edge]] += flow;
      excess[graph.to[edge]] -= flow;
    });
    return excess.subarray(graph.sourceCount).every((flow) => Math.abs(flow) <= IMBALANCE);
  }
}
