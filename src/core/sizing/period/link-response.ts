// How a link answers to being laid with other pipe, with the rest of the network as its Thevenin equivalent.
import { HAZEN_WILLIAMS } from '../../hydraulics/head-loss.js';
import type { CheckedRun } from '../../hydraulics/period/checked-run.js';
import type { Model } from '../../network/model.js';
import type { LaidSegment } from '../../network/plan.js';
import { linkLoss } from '../link-choices.js';

/** In cubic metres a second. */
export const LEAST_FLOW = 1e-6;
const FLOW_EXPONENTS = { HAZEN_WILLIAMS: HAZEN_WILLIAMS.flowExponent, DARCY_WEISBACH: 1.9, CHEZY_MANNING: 2 };
const MOST_SHARE = 1 - 1e-7;
const MOST_ITERATIONS = 60;

/** Each link of one run as a power law through its greatest flow. */
export class LinkResponses {
  readonly exponent: number;
  /** By link. */
  readonly peakFlows: Float64Array;
  readonly peakLosses: Float64Array;
  /** By link: its share of all the conductance between its ends. It is 1 where nothing goes round it. */
  readonly shares: Float64Array;

  constructor(
    private readonly model: Model,
    { trace, extremes }: CheckedRun,
  ) {
    this.exponent = FLOW_EXPONENTS[model.problem.headLoss.formula];
    this.peakFlows = Float64Array.from(trace.pipes, (_, link) => Math.max(extremes.flow.values[link], LEAST_FLOW));
    this.peakLosses = Float64Array.from(trace.pipes, ({ laid }, link) => this.peakLossWith(link, laid));
    this.shares = new Float64Array(trace.pipes.length);
  }

  /**
   * The decision variable in which limits are linear. For a small change, or in a branch, it is the share by which the
   * resistance grows; in a loop it levels off, as the water takes the other way.
   */
  of(link: number, pipe: readonly LaidSegment[], resistanceFactor = 1): number {
    const ratio = (resistanceFactor * this.peakLossWith(link, pipe)) / this.peakLosses[link];
    if (ratio === 1 || this.peakLosses[link] === Infinity) return 0;
    const [exponent, share] = [this.exponent, Math.min(this.shares[link], MOST_SHARE)];
    if (ratio === Infinity) return exponent / (1 - share);
    let response = 0;
    for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
      const flow = this.flowShareAt(link, response);
      const power = ratio * flow ** (exponent - 1);
      const step = (power * flow - 1 - share * response) / (power * (1 - share) + share);
      response += step;
      if (Math.abs(step) <= 1e-9 * Math.abs(response)) break;
    }
    return response;
  }

  /** The link's greatest flow with this pipe in it. */
  peakFlowWith(link: number, pipe: readonly LaidSegment[]): number {
    return this.peakFlows[link] * this.flowShareAt(link, this.of(link, pipe));
  }

  private flowShareAt(link: number, response: number): number {
    return Math.max(0, 1 - (response * (1 - Math.min(this.shares[link], MOST_SHARE))) / this.exponent);
  }

  /** Infinite where the link then has no pipe at all. */
  private peakLossWith(link: number, pipe: readonly LaidSegment[]): number {
    const { headLoss, links } = this.model.problem;
    return linkLoss(headLoss, links[link], pipe, this.peakFlows[link], this.exponent).loss;
  }
}
