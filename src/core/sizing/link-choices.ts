// The cost and head loss of each way to build one link, at known flows.
import { frictionGradient, HAZEN_WILLIAMS, lossPerLength, pipeArea } from '../hydraulics/head-loss.js';
import type { NodeLoading } from '../network/loadings.js';
import type { Model } from '../network/model.js';
import type { LaidSegment } from '../network/plan.js';
import type { HeadLossLaw, Link, PipeSize } from '../network/problem.js';
import type { LinkSize } from '../network/renewals.js';

/** One way to build a link, at known flows. */
export interface LinkChoice {
  /** Absent: the existing pipe alone. */
  size?: LinkSize;
  cost: number;
  /** By loading, from `from` to `to`. */
  losses: number[];
  /** How far it exceeds a velocity or gradient limit, as a share of the limit; 0 within them. */
  overload: number;
}

const SPLIT_ITERATIONS = 50;

/** Every way to build the link with one size, when it carries these flows under the model's loadings. */
export function linkChoices({ problem, sizes, loadings }: Model, index: number, flows: number[]): LinkChoice[] {
  const link = problem.links[index];
  const law = problem.headLoss;
  const choice = (size: LinkSize | undefined): LinkChoice => {
    let overload = 0;
    const losses = flows.map((flow, loading) => {
      const newFlow = size ? newPipeFlow(law, link, size, flow) : 0;
      if (size) overload = Math.max(overload, overloadOf(law, loadings[loading], size, newFlow));
      if (link.existing)
        overload = Math.max(overload, overloadOf(law, loadings[loading], link.existing, flow - newFlow));
      const perLength = size
        ? lossPerLength(law, link, size, newFlow)
        : lossPerLength(law, link, link.existing as PipeSize, flow);
      return Math.sign(flow) * perLength * link.length;
    });
    return { size, cost: (size?.cost ?? 0) * link.length, losses, overload };
  };
  return [...(link.existing ? [choice(undefined)] : []), ...sizes[index].map(choice)];
}

/** The part of a link's flow that a new pipe of this size takes, beside any existing pipe that stays. */
export function newPipeFlow(
  law: HeadLossLaw,
  link: Link,
  size: PipeSize & Pick<LinkSize, 'renewal'>,
  flow: number,
): number {
  const { existing } = link;
  if (!existing || size.renewal || flow === 0) return flow;
  const conveyance = (pipe: PipeSize, rate: number): number =>
    rate / lossPerLength(law, link, pipe, rate) ** (1 / HAZEN_WILLIAMS.flowExponent);
  let share = 0.5;
  for (let iteration = 0, change = 1; iteration < SPLIT_ITERATIONS && change > 1e-12; iteration++) {
    const next = 1 / (1 + conveyance(existing, (1 - share) * flow) / conveyance(size, share * flow));
    [share, change] = [next, Math.abs(next - share)];
  }
  return share * flow;
}

/** Head lost along a new pipe, never negative. */
export function pipeLoss(law: HeadLossLaw, link: Link, pipe: readonly LaidSegment[], flow: number): number {
  let loss = 0;
  for (const piece of pipe) loss += piece.length * lossPerLength(law, link, piece, flow);
  return loss;
}

/**
 * Head lost along the link with this pipe in it and any existing pipe that stays, as power laws through this flow, and
 * the share of the flow that the pipe takes. The loss is infinite where the link then has no pipe at all.
 */
export function linkLoss(
  law: HeadLossLaw,
  link: Link,
  pipe: readonly LaidSegment[],
  flow: number,
  exponent: number,
): { loss: number; share: number } {
  const laid = pipe.length > 0 ? pipeLoss(law, link, pipe, flow) : Infinity;
  if (!link.existing || pipe.at(0)?.renewal) return { loss: laid, share: 1 };
  const existing = link.length * lossPerLength(law, link, link.existing, flow);
  const [own, beside] = [laid ** (-1 / exponent), existing ** (-1 / exponent)];
  return { loss: (own + beside) ** -exponent, share: own / (own + beside) };
}

function overloadOf(law: HeadLossLaw, { maxVelocity, maxGradient }: NodeLoading, size: PipeSize, flow: number): number {
  const velocity = Math.abs(flow) / pipeArea(size.diameter);
  const gradient = maxGradient === Infinity ? 0 : frictionGradient(law, size, flow);
  return Math.max(0, velocity / maxVelocity - 1, gradient / maxGradient - 1);
}
