// The rule by which moves are judged, as the annealer sets it from moment to moment.
import { Random } from '../search/random.js';

export class Metropolis {
  random = new Random(0);
  temperature = 0;
  /** What an exposed link adds to the merit. */
  exposurePrice = 0;
  /** An anchor feeds at least this many demands. `Infinity` prices every move exactly. */
  leastAnchor = Infinity;
  /** Moves are judged by their estimates alone, and the curves are left behind. */
  isRelaxed = false;
  /** Moves that got past the screen. */
  treesPriced = 0;

  /** The rise in merit that the next move may cause. */
  allowance(): number {
    return -this.temperature * Math.log(1 - this.random.fraction());
  }
}
