// The ways to build a link, each with a head loss that is never more than the true one.
import {
  frictionGradient,
  HAZEN_WILLIAMS,
  LAMINAR_REYNOLDS,
  lossPerLength,
  reynoldsNumber,
} from '../hydraulics/head-loss.js';
import { pumpLift } from '../hydraulics/pump-curve.js';
import { kilowattPresentValue, kilowattsDrawn } from '../hydraulics/pumping-cost.js';
import { HEAD_TOLERANCE } from '../hydraulics/verify.js';
import type { Model } from '../network/model.js';
import type { HeadLossLaw, PipeSize } from '../network/problem.js';
import { Capacities } from '../sizing/looped/limits.js';
import { cheapestSize } from '../sizing/sizing.js';
import type { Moment } from './moments.js';
import { addsHead } from './parts.js';

/** EPANET's constants are in feet, so its losses differ from ours in the fifth digit. */
const AGREEMENT = 1 - 1e-4;
/** Between the flows at which Darcy-Weisbach's law is sampled. */
const FLOW_RATIO = 1.03;
/** In metres: more than any pump lifts. */
const UNLIMITED_HEAD = 1e5;

/** For a metre of link. A pipe of several sizes loses no less than the same mixture of these, even beside an old one. */
export interface Way {
  /** Above the cheapest way. */
  extraCost: number;
  /** It loses at least this times the flow to the power `exponent`. */
  resistance: number;
  capacity: number;
  /** Absent where two pipes share the flow. */
  pipe?: PipeSize;
}

/** A way to pass a known flow. */
export interface Passage {
  cost: number;
  drop: number;
}

/** Of a metre of the link, if it is built. */
export function leastPrice({ sizes, rules }: Model, link: number): number {
  return rules.present[link] || sizes[link].length === 0 ? 0 : cheapestSize(sizes[link]).cost;
}

export class LinkWays {
  readonly exponent: number;
  private readonly capacities: Capacities;
  private readonly mostFlow: number;
  private readonly known = new Map<string, Way[]>();
  private readonly resistances = new Map<string, number>();

  constructor(
    private readonly model: Model,
    private readonly moment: Moment,
  ) {
    const law = model.problem.headLoss;
    this.exponent = law.formula === 'CHEZY_MANNING' ? 2 : HAZEN_WILLIAMS.flowExponent;
    this.capacities = new Capacities(law, moment);
    this.mostFlow = moment.demand.reduce((sum, flow) => sum + Math.max(0, flow), 0);
  }

  /** Links that have the same ways share one list. */
  of(link: number): Way[] {
    const { existing, allowParallel, allowReplace, allowLining, allowedDiameters, costFactor } =
      this.model.problem.links[link];
    const key = [
      existing?.diameter,
      existing?.roughness,
      allowParallel,
      allowReplace,
      allowLining,
      costFactor,
      allowedDiameters,
    ].join();
    const ways = this.known.get(key) ?? this.waysOf(link);
    this.known.set(key, ways);
    return ways;
  }

  /**
   * Through a bridge that carries at least this flow into `node`. None where no size does so within the limits, and
   * undefined where the head beyond has no known bound.
   */
  passages(edge: number, node: number, flow: number): Passage[] | undefined {
    const { problem, graph } = this.model;
    if (flow < 0) return undefined;
    if (addsHead(this.model, edge)) return graph.to[edge] === node ? this.lifts(edge, flow) : undefined;
    if (edge >= graph.linkCount) return [{ cost: 0, drop: 0 }];
    const link = problem.links[edge];
    const gradientOf = ({ pipe, resistance }: Way): number =>
      pipe ? AGREEMENT * lossPerLength(problem.headLoss, link, pipe, flow) : resistance * flow ** this.exponent;
    return this.of(edge)
      .filter(({ capacity }) => flow <= capacity)
      .map((way) => ({ cost: way.extraCost * link.length, drop: gradientOf(way) * link.length }));
  }

  private lifts(edge: number, flow: number): Passage[] | undefined {
    const { problem, graph, loadings } = this.model;
    const pump = problem.pumps.at(edge - graph.linkCount);
    if (!pump || this.moment.isOperated || flow === 0) return undefined;
    const { site } = pump;
    if (!site) return [{ cost: 0, drop: -pumpLift(pump, flow) - HEAD_TOLERANCE }];
    const hours = loadings.find(({ id }) => id === this.moment.loadingId)?.hoursPerYear ?? 0;
    const head = site.maxHead ?? UNLIMITED_HEAD;
    const cost =
      kilowattsDrawn(site, flow, head) * (site.costPerKilowatt + kilowattPresentValue(problem.energy, hours));
    return [
      { cost: 0, drop: 0 },
      { cost: cost * AGREEMENT, drop: -head },
    ];
  }

  private waysOf(link: number): Way[] {
    const { existing } = this.model.problem.links[link];
    const least = leastPrice(this.model, link);
    const alone = (pipe: PipeSize, cost: number): Way => ({
      extraCost: cost - least,
      resistance: this.resistanceOf(pipe),
      capacity: this.capacities.of(pipe),
      pipe,
    });
    const old = existing && alone(existing, 0);
    const laid = this.model.sizes[link].map((size) => {
      const way = alone(size, size.cost);
      if (!old || size.renewal) return way;
      const resistance =
        (way.resistance ** (-1 / this.exponent) + old.resistance ** (-1 / this.exponent)) ** -this.exponent;
      return { extraCost: way.extraCost, resistance, capacity: way.capacity + old.capacity };
    });
    return old ? [old, ...laid] : laid;
  }

  private resistanceOf(pipe: PipeSize): number {
    const key = `${pipe.diameter} ${pipe.roughness}`;
    const resistance =
      this.resistances.get(key) ??
      AGREEMENT * leastResistance(this.model.problem.headLoss, pipe, this.mostFlow, this.exponent);
    this.resistances.set(key, resistance);
    return resistance;
  }
}

/** Loss over flow never falls as the flow grows, which bounds it between the samples, and below them where it is laminar. */
function leastResistance(law: HeadLossLaw, pipe: PipeSize, mostFlow: number, exponent: number): number {
  if (law.formula !== 'DARCY_WEISBACH') return frictionGradient(law, pipe, 1);
  let [flow, least] = [LAMINAR_REYNOLDS / reynoldsNumber(law, pipe.diameter, 1), Infinity];
  do least = Math.min(least, frictionGradient(law, pipe, flow) / flow ** exponent);
  while ((flow *= FLOW_RATIO) <= mostFlow);
  return least / FLOW_RATIO ** (exponent - 1);
}
