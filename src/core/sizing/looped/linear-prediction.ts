// The slacks that solved cases are predicted to have as moves are applied one after another.
import FlatQueue from 'flatqueue';
import { SLACK_TOLERANCE } from './limits.js';
import type { OperatingCase } from './operating-case.js';
import type { RepairMove } from './repair-moves.js';

/** Linear predictions fall a little short, and another round costs more than this. */
const OVERSHOOT = 1.02;

export interface Effect {
  /** As much of the move as mends the limits that it helps most. */
  share: number;
  /** The violation that this share removes. */
  benefit: number;
}

export class LinearPrediction {
  /** Of all the cases, end to end. */
  private readonly slacks: Float64Array;
  /** What all of the move last tried adds to each. */
  private readonly gains: Float64Array;

  constructor(private readonly cases: OperatingCase[]) {
    this.slacks = Float64Array.from(cases.flatMap(({ slacks }) => [...slacks]));
    this.gains = new Float64Array(this.slacks.length);
  }

  /** Most benefit for the price first, counting all that each adds to the limits that are not met. */
  ranked(moves: RepairMove[]): FlatQueue<RepairMove> {
    const benefits = new Float64Array(moves.length);
    for (const each of this.cases) {
      const sensitivities = each.sensitivities(
        [...each.slacks.keys()].filter((limit) => each.slacks[limit] < -SLACK_TOLERANCE),
      );
      moves.forEach((move, index) => {
        if (move.edges.every((edge) => sensitivities[edge] === 0)) return;
        move.shifts(each).forEach((shift, at) => (benefits[index] += shift * sensitivities[move.edges[at]]));
      });
    }
    const queue = new FlatQueue<RepairMove>();
    moves.forEach((move, index) => {
      if (benefits[index] > SLACK_TOLERANCE / 100) queue.push(move, -benefits[index] / move.cost);
    });
    return queue;
  }

  tryOut(move: RepairMove): Effect {
    const { slacks, gains } = this;
    let at = 0;
    for (const each of this.cases) {
      const predicted = each.predictedSlacks(move.edges, move.shifts(each));
      for (let limit = 0; limit < predicted.length; limit++) gains[at++] = predicted[limit] - each.slacks[limit] || 0;
    }
    const share = move.divisible ? this.shareNeeded() : 1;
    let benefit = 0;
    for (at = 0; at < slacks.length; at++)
      benefit += Math.min(0, slacks[at] + share * gains[at]) - Math.min(0, slacks[at]);
    return { share, benefit };
  }

  /** Of the move last tried. */
  apply(share: number): void {
    const { slacks, gains } = this;
    for (let at = 0; at < slacks.length; at++) slacks[at] += share * gains[at];
  }

  private shareNeeded(): number {
    const { slacks, gains } = this;
    let [largestGain, share] = [0, 0];
    for (let at = 0; at < slacks.length; at++)
      if (slacks[at] < -SLACK_TOLERANCE && gains[at] > largestGain) largestGain = gains[at];
    for (let at = 0; at < slacks.length; at++) {
      if (slacks[at] < -SLACK_TOLERANCE && gains[at] > largestGain / 2)
        share = Math.max(share, -slacks[at] / gains[at]);
    }
    return Math.min(1, OVERSHOOT * share);
  }
}
