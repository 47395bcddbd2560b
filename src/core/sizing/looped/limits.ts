// Limits on flow as slacks in metres, and the capacity of a pipe within them.
import { frictionGradient, pipeArea } from '../../hydraulics/head-loss.js';
import { FLOW_LIMIT_METRES } from '../../hydraulics/period/margins.js';
import type { NodeLoading } from '../../network/loadings.js';
import type { HeadLossLaw, PipeSize } from '../../network/problem.js';

export type LimitKind = 'MIN_HEAD' | 'MAX_HEAD' | 'NEW_PIPE_FLOW' | 'EXISTING_PIPE_FLOW' | 'SUPPLY';

/** Well inside what the final check allows. */
export const SLACK_TOLERANCE = 1e-4;

export function flowSlack(flow: number, capacity: number): number {
  return FLOW_LIMIT_METRES * (1 - flow / capacity);
}

/** The most that a pipe may carry within a loading's velocity and gradient limits. */
export class Capacities {
  readonly areLimited: boolean;
  private readonly known = new Map<number, { roughness: number; capacity: number }>();

  constructor(
    private readonly law: HeadLossLaw,
    private readonly limits: Pick<NodeLoading, 'maxVelocity' | 'maxGradient'>,
  ) {
    this.areLimited = limits.maxVelocity < Infinity || limits.maxGradient < Infinity;
  }

  of(size: PipeSize): number {
    if (!this.areLimited) return Infinity;
    const known = this.known.get(size.diameter);
    if (known?.roughness === size.roughness) return known.capacity;
    const capacity = Math.min(this.limits.maxVelocity * pipeArea(size.diameter), this.flowAtMaxGradient(size));
    this.known.set(size.diameter, { roughness: size.roughness, capacity });
    return capacity;
  }

  /** Of pipes in series. */
  ofAll(pieces: readonly PipeSize[]): number {
    let least = Infinity;
    for (const piece of pieces) least = Math.min(least, this.of(piece));
    return least;
  }

  private flowAtMaxGradient(size: PipeSize): number {
    const { maxGradient } = this.limits;
    if (maxGradient === Infinity) return Infinity;
    let flow = pipeArea(size.diameter);
    // Every law lies between linear and quadratic in flow, so this at least halves the error each time.
    for (let step = 0; step < 40; step++) flow *= Math.sqrt(maxGradient / frictionGradient(this.law, size, flow));
    return flow;
  }
}
