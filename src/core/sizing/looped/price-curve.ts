// A link's cost against its resistance.
import { lossPerLength } from '../../hydraulics/head-loss.js';
import type { Model } from '../../network/model.js';
import type { LinkSize } from '../../network/renewals.js';
import { pipeLoss } from '../link-choices.js';
import { pipeOfShares, type Pipe } from '../sizing.js';
import { lowerHull } from '../tree-pricing/cost-curve.js';

interface Corner {
  size: LinkSize;
  cost: number;
  /** Its resistance, as a multiple of the present pipe's. */
  drop: number;
}

/** A stretch of the curve on one side of the present pipe: a range of change in resistance, and its price a unit. */
export interface Stretch {
  range: [number, number];
  price: number;
}

/** The least that a link can cost at each resistance: the lower hull of its sizes, since neighbours on it can be mixed. */
export class PriceCurve {
  private readonly corners: Corner[];
  private readonly length: number;

  constructor({ problem }: Model, link: number, sizes: LinkSize[], present: Pipe, flow: number) {
    const street = problem.links[link];
    this.length = street.length;
    const presentLoss = pipeLoss(problem.headLoss, street, present, flow) / street.length;
    this.corners = lowerHull(
      sizes
        .filter(({ renewal }) => renewal === present[0].renewal)
        .map((size) => ({
          size,
          cost: size.cost * street.length,
          drop: lossPerLength(problem.headLoss, street, size, flow) / presentLoss,
        })),
    );
  }

  /** Covers resistances within this factor of the present one. */
  stretches(factor: number): Stretch[] {
    return this.corners.slice(1).flatMap((corner, index) => {
      const low = Math.max(this.corners[index].drop, 1 / factor);
      const high = Math.min(corner.drop, factor);
      const price = this.slope(this.corners[index], corner);
      const [wider, narrower] = [Math.min(high, 1) - low, high - Math.max(low, 1)];
      return [
        ...(wider > 1e-9 ? [{ range: [-wider, 0], price } satisfies Stretch] : []),
        ...(narrower > 1e-9 ? [{ range: [0, narrower], price } satisfies Stretch] : []),
      ];
    });
  }

  /**
   * The same reach on a curve without corners, at its slope here. The price doubles and halves about a corner, which
   * holds a link there long after the flows have moved away.
   */
  smoothStretches(factor: number): Stretch[] {
    const { corners } = this;
    if (corners.length < 3) return this.stretches(factor);
    const middles = corners.slice(1).map((corner, index) => ({
      drop: Math.sqrt(corner.drop * corners[index].drop),
      price: this.slope(corners[index], corner),
    }));
    const next = Math.max(1, (middles.findIndex(({ drop }) => drop >= 1) + middles.length) % middles.length);
    const [a, b] = [middles[next - 1], middles[next]];
    const price = a.price * (b.price / a.price) ** (Math.log(a.drop) / Math.log(a.drop / b.drop));
    const [low, high] = [Math.max(corners[0].drop, 1 / factor), Math.min(corners[corners.length - 1].drop, factor)];
    return [{ range: [Math.min(0, low - 1), Math.max(0, high - 1)], price: price || 0 }];
  }

  pipeAt(resistance: number): Pipe {
    const { corners } = this;
    const next = corners.findIndex((corner) => corner.drop >= resistance);
    if (next <= 0) return pipeOfShares([corners[next === 0 ? 0 : corners.length - 1].size], [1], this.length);
    const [wide, narrow] = [corners[next - 1], corners[next]];
    const share = (resistance - wide.drop) / (narrow.drop - wide.drop);
    return pipeOfShares([wide.size, narrow.size], [1 - share, share], this.length);
  }

  private slope(a: Corner, b: Corner): number {
    return (b.cost - a.cost) / (b.drop - a.drop);
  }
}
