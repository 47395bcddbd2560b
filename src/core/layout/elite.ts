// The elite set: the best layouts found that differ enough from each other.
import type { Layout, RankedLayout } from './layout-state.js';

/** Merits closer than this share of themselves are one, summed in another order. */
const MERIT_NOISE = 1e-10;

export function isBetterMerit(merit: number, than: number): boolean {
  return merit + Math.abs(merit) * MERIT_NOISE < than;
}

/** The best few layouts, best first, no two of which build nearly the same edges. */
export class Elite {
  layouts: RankedLayout[] = [];

  constructor(
    private readonly size: number,
    /** How many edges that one builds and another does not make two layouts distinct. */
    private readonly distance = 1,
  ) {}

  get best(): RankedLayout {
    return this.layouts[0];
  }

  /** Spares the making of a layout that would be turned away. */
  wants(merit: number): boolean {
    return this.layouts.length < this.size || isBetterMerit(merit, this.layouts[this.size - 1].merit);
  }

  /** Whether it is the new best. */
  offer(layout: RankedLayout): boolean {
    if (!this.wants(layout.merit)) return false;
    const built = new Set([...layout.tree, ...layout.cover]);
    const alike = this.layouts.filter((other) => isWithin(this.distance, built, other));
    if (alike.some((other) => !isBetterMerit(layout.merit, other.merit))) return false;
    const others = this.layouts.filter((other) => !alike.includes(other));
    const rank = others.filter((other) => !isBetterMerit(layout.merit, other.merit)).length;
    this.layouts = others.toSpliced(rank, 0, layout).slice(0, this.size);
    return rank === 0;
  }
}

/** Whether each builds fewer than `distance` edges that the other does not. */
function isWithin(distance: number, built: Set<number>, { tree, cover }: Layout): boolean {
  let differences = Math.max(0, built.size - tree.length - cover.length);
  for (const edge of cover) if (!built.has(edge) && ++differences >= distance) return false;
  for (const edge of tree) if (!built.has(edge) && ++differences >= distance) return false;
  return differences < distance;
}
