// Head loss as a power of flow, in a form that is quick to evaluate.
import { frictionGradient, HAZEN_WILLIAMS, lossPerLength, pipeArea } from '../../hydraulics/head-loss.js';
import type { NodeLoading } from '../../network/loadings.js';
import type { HeadLossLaw, Link, PipeSize } from '../../network/problem.js';
import type { LinkSize } from '../../network/renewals.js';
import { newPipeFlow } from '../link-choices.js';
import { CostCurve, lowerHull } from './cost-curve.js';

export const FLOW_EXPONENT = HAZEN_WILLIAMS.flowExponent;

interface Option {
  /** Loss per length at unit flow. */
  drop: number;
  cost: number;
  maxFlow: number;
}

/**
 * A metre of link whose loss is a constant times a power of its flow, so that one hull serves for every flow.
 * That is so under Hazen-Williams without fittings; otherwise it is a fit at 1 m/s.
 */
export class PowerLaw {
  /** By the rising flow at which each breaks a velocity or gradient limit. */
  private readonly options: Option[];
  private readonly maxFlows: Float64Array;
  /** By how many options are ruled out. */
  private readonly hulls: (CostCurve | undefined)[];
  readonly maxFlow: number;

  constructor(law: HeadLossLaw, link: Link, sizes: LinkSize[], loading: NodeLoading) {
    const { existing } = link;
    const maxFlowOf = (pipe: PipeSize): number => {
      const area = pipeArea(pipe.diameter);
      const byGradient = (loading.maxGradient / frictionGradient(law, pipe, area)) ** (1 / FLOW_EXPONENT);
      return area * Math.min(loading.maxVelocity, byGradient);
    };
    const optionOf = (pipe: PipeSize, cost: number, beside?: PipeSize): Option => {
      const flow = pipeArea(pipe.diameter);
      const share = beside ? newPipeFlow(law, link, pipe, flow) / flow : 1;
      const maxFlow = Math.min(maxFlowOf(pipe) / share, beside ? maxFlowOf(beside) / (1 - share) : Infinity);
      return { drop: lossPerLength(law, link, pipe, share * flow) / flow ** FLOW_EXPONENT, cost, maxFlow };
    };
    this.options = sizes.map((size) => optionOf(size, size.cost, size.renewal ? undefined : existing));
    if (existing) this.options.push(optionOf(existing, 0));
    this.options.sort((a, b) => Number(a.maxFlow > b.maxFlow) - Number(a.maxFlow < b.maxFlow));
    this.maxFlows = Float64Array.from(this.options, (option) => option.maxFlow);
    this.maxFlow = this.maxFlows[this.maxFlows.length - 1];
    this.hulls = this.options.map(() => undefined);
  }

  /** Cost against loss at unit flow, of the options that may carry this flow; if none may, of the nearest. */
  hullFor(rate: number): CostCurve {
    let ruledOut = 0;
    while (rate > this.maxFlows[ruledOut] && ruledOut < this.maxFlows.length - 1) ruledOut++;
    return (this.hulls[ruledOut] ??= new CostCurve().setCorners(lowerHull(this.options.slice(ruledOut))));
  }
}

const TABLE_STEPS = 4096;

/** The signed power of a flow, to about four digits and several times faster than `**`. */
export class FlowPowers {
  private readonly table: Float64Array;
  private readonly scale: number;

  constructor(largestFlow: number) {
    // Even steps in the square root keep small flows accurate.
    this.scale = TABLE_STEPS / Math.sqrt(largestFlow || 1);
    this.table = Float64Array.from(
      { length: TABLE_STEPS + 2 },
      (_, step) => (step / this.scale) ** (2 * FLOW_EXPONENT),
    );
  }

  of(flow: number): number {
    const position = Math.sqrt(Math.abs(flow)) * this.scale;
    const step = position | 0;
    const power = this.table[step] + (position - step) * (this.table[step + 1] - this.table[step]);
    return flow < 0 ? -power : power;
  }
}
