// The cost of each edge against the drop in head along it, with flow and drop both taken away from the root.
// After the graph's edges comes one for each source, which joins it to a common root at head 0.
import { flowLimitOf, liftAtKnownFlow, valveLoss } from '../../hydraulics/pump-curve.js';
import { kilowattPresentValue, kilowattsDrawn } from '../../hydraulics/pumping-cost.js';
import type { Model } from '../../network/model.js';
import type { Pump, Valve } from '../../network/problem.js';
import { costScale } from '../cost.js';
import { linkChoices, type LinkChoice } from '../link-choices.js';
import { FLOW_NOISE } from '../tree-flows.js';
import { CostCurve, lowerHull } from './cost-curve.js';
import { HEAD_RANGE, isReducing, totalDemand, type DesignLoading } from './design-loading.js';
import { FLOW_EXPONENT, FlowPowers, PowerLaw } from './power-law.js';

/** The metres of violation that exceeding a flow limit by all of itself counts for. */
const OVERLOAD_METRES = 100;
const CACHED_CURVES = 2 ** 15;

export class EdgeCosts {
  /** The price of a metre of violation, which no saving outweighs. */
  readonly penalty: number;

  /** While finite, curves are quick and near: sizes that cost more than this for a metre of head saved are blurred. */
  steepest = Infinity;
  readonly powers: FlowPowers;
  readonly laws: (PowerLaw | undefined)[];
  private readonly followsLaw: Uint8Array;
  private readonly lengths: Float64Array;
  readonly totalFlow: number;
  private readonly scratch = new CostCurve();
  private readonly cache: ({ link: number; flow: number; curve: CostCurve } | undefined)[] = [];

  constructor(
    private readonly model: Model,
    private readonly loading: DesignLoading,
  ) {
    const { links, headLoss } = model.problem;
    const shared = new Map<string, PowerLaw>();
    const lists = new Map<object | undefined, number>();
    this.laws = links.map((link, index) => {
      if (!link.existing && model.sizes[index].length === 0) return undefined;
      const { existing, allowedDiameters, onSale, costFactor, minorLoss = 0 } = link;
      if (!lists.has(onSale)) lists.set(onSale, lists.size);
      const key = [existing?.diameter, existing?.roughness, costFactor, minorLoss / link.length, lists.get(onSale)];
      const name = `${key.join()} ${model.sizes[index].map(({ renewal }) => renewal ?? 'NEW').join()} ${allowedDiameters?.join()}`;
      if (!shared.has(name)) shared.set(name, new PowerLaw(headLoss, link, model.sizes[index], loading));
      return shared.get(name);
    });
    this.followsLaw = Uint8Array.from(links, (link) =>
      Number(headLoss.formula === 'HAZEN_WILLIAMS' && !link.minorLoss),
    );
    this.lengths = Float64Array.from(links, (link) => link.length);
    this.totalFlow = totalDemand(loading);
    this.powers = new FlowPowers(this.totalFlow);
    this.penalty = costScale(model);
  }

  /** Valid until the next call. `node` is the end further from the root. */
  curveOf(edge: number, node: number, flow: number): CostCurve {
    const { scratch } = this;
    const law = edge < this.laws.length ? this.laws[edge] : undefined;
    scratch.violation = this.backflow(edge, node, flow);
    if (!law) return this.plantCurve(edge, node, flow);
    const rate = Math.abs(flow);
    if (!this.followsLaw[edge]) {
      const curve = this.cachedCurve(edge, rate);
      scratch.violation += curve.violation;
      return scratch.setScaled(curve, Math.sign(flow), 1, this.steepest);
    }
    if (rate > law.maxFlow) scratch.violation += OVERLOAD_METRES * (rate / law.maxFlow - 1);
    const length = this.lengths[edge];
    const power = this.steepest === Infinity ? Math.sign(flow) * rate ** FLOW_EXPONENT : this.powers.of(flow);
    return scratch.setScaled(law.hullFor(rate), length * power, length, this.steepest);
  }

  /** The corners of a link's curve, each with the size that it stands for. */
  choicesOf(link: number, rate: number): (LinkChoice & { drop: number })[] {
    const choices = linkChoices({ ...this.model, loadings: [this.loading] }, link, [rate]);
    const leastOverload = Math.min(...choices.map((choice) => choice.overload));
    const allowed = choices.filter((choice) => choice.overload === leastOverload);
    return lowerHull(allowed.map((choice) => ({ ...choice, drop: choice.losses[0] })));
  }

  private backflow(edge: number, node: number, flow: number): number {
    const { rules, graph } = this.model;
    if (edge >= graph.edgeCount || !rules.oneWay[edge]) return 0;
    return this.excess(rules.oneWay[edge] * (graph.to[edge] === node ? -flow : flow));
  }

  private excess(flow: number): number {
    return flow > FLOW_NOISE ? (OVERLOAD_METRES * flow) / this.totalFlow : 0;
  }

  /** A search meets the same few flows in a link again and again, and friction factors are slow to work out. */
  private cachedCurve(link: number, flow: number): CostCurve {
    const slot =
      (Math.imul(link, 0x9e3779b1) + Math.floor((flow / (this.totalFlow || 1)) * 2 ** 30)) & (CACHED_CURVES - 1);
    if (this.cache.length === 0) for (let index = 0; index < CACHED_CURVES; index++) this.cache.push(undefined);
    const entry = (this.cache[slot] ??= { link: -1, flow, curve: new CostCurve() });
    if (entry.link !== link || entry.flow !== flow) {
      const choices = this.choicesOf(link, flow);
      entry.link = link;
      entry.flow = flow;
      entry.curve.setCorners(choices).violation = OVERLOAD_METRES * choices[0].overload;
    }
    return entry.curve;
  }

  private plantCurve(edge: number, node: number, flow: number): CostCurve {
    const { graph, problem } = this.model;
    if (edge >= graph.edgeCount) {
      const { head, raiseCost, maxSupply = Infinity } = problem.sources[node];
      this.scratch.violation = this.excess(flow - maxSupply);
      return this.liftCurve(head, raiseCost === undefined ? 0 : HEAD_RANGE, raiseCost ?? 0);
    }
    const direction = graph.to[edge] === node ? 1 : -1;
    const pump = edge - graph.linkCount;
    return pump < problem.pumps.length
      ? this.pumpCurve(problem.pumps[pump], Math.max(0, direction * flow), direction)
      : this.valveCurve(problem.valves[pump - problem.pumps.length], direction * flow, direction);
  }

  private pumpCurve(pump: Pump, flow: number, direction: number): CostCurve {
    const { site } = pump;
    if (!site) return this.scratch.setPoint(-direction * liftAtKnownFlow(pump, flow), 0);
    const { problem, loadings } = this.model;
    let pricePerKilowatt = site.costPerKilowatt;
    for (const loading of loadings) {
      const share = loadings.length === 1 ? 1 : totalDemand(loading) / (this.totalFlow || 1);
      pricePerKilowatt += share * kilowattPresentValue(problem.energy, loading.hoursPerYear);
    }
    const price = pricePerKilowatt * kilowattsDrawn(site, flow, 1);
    const maxHead = site.maxHead ?? HEAD_RANGE;
    return direction > 0 ? this.liftCurve(0, maxHead, price) : this.scratch.setLine(0, maxHead, 0, price);
  }

  private valveCurve(valve: Valve, flow: number, direction: number): CostCurve {
    this.scratch.violation += this.excess(flow - flowLimitOf(valve));
    const drop = direction * Math.sign(flow) * Math.abs(valveLoss(valve, flow));
    return this.scratch.setLine(drop, direction > 0 && isReducing(valve) ? HEAD_RANGE : drop, 0, 0);
  }

  private liftCurve(free: number, bought: number, price: number): CostCurve {
    return this.scratch.setLine(-free - bought, -free, bought * price, -price);
  }
}
