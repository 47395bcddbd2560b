// What may take the place of an existing pipe: a new one, or the same pipe cleaned and lined.
import type { RenewalKind } from './plan.js';
import type { CatalogueEntry, HeadLossFormula, Link, PipeSize, Problem } from './problem.js';

/** One way to lay a length of link. Without `renewal` it is new pipe, beside the existing one if there is one. */
export interface LinkSize extends CatalogueEntry {
  renewal?: RenewalKind;
}

/** Inches and millimetres name the same pipe up to this far apart. */
export const SAME_BORE = 0.97;
/** The viscous term of Swamee and Jain's friction factor in a street main. */
const VISCOUS_TERM = 1.5e-4;

/** The narrowest entry that is as wide as the pipe. */
export function liningFor({ linings = [] }: Pick<Problem, 'linings'>, pipe: PipeSize): CatalogueEntry | undefined {
  const fitting = linings.filter(({ diameter }) => diameter >= SAME_BORE * pipe.diameter);
  const gap = ({ diameter }: PipeSize): number => Math.abs(diameter - pipe.diameter);
  return fitting.sort((a, b) => gap(a) - gap(b)).at(0);
}

/**
 * The link's parallel sizes with its renewals among them, by how much the link then carries. `onSale` is at the link's
 * prices. A renewal that leaves the link no wider and no better is not offered.
 */
export function withRenewals(problem: Problem, link: Link, parallel: LinkSize[], onSale: LinkSize[]): LinkSize[] {
  const { existing, allowReplace, allowLining } = link;
  if (!existing) return parallel;
  const lining = allowLining ? liningFor(problem, existing) : undefined;
  const carried = (size: PipeSize): number => conveyance(problem.headLoss.formula, size);
  const renewals = [
    ...(lining ? [{ ...lining, diameter: existing.diameter, renewal: 'LINED' as const }] : []),
    ...(allowReplace ? onSale.map((size) => ({ ...size, renewal: 'REPLACED' as const })) : []),
  ].filter((size) => size.diameter > existing.diameter || carried(size) > carried(existing));
  if (renewals.length === 0) return parallel;
  const inAll = (size: LinkSize): number => carried(size) + (size.renewal ? 0 : carried(existing));
  return [...parallel, ...renewals].sort((a, b) => inAll(a) - inAll(b));
}

/** In proportion to the flow at a fixed gradient, and near enough to put sizes in order. */
function conveyance(formula: HeadLossFormula, { diameter, roughness }: PipeSize): number {
  if (formula === 'HAZEN_WILLIAMS') return roughness * diameter ** 2.63;
  if (formula === 'CHEZY_MANNING') return diameter ** (8 / 3) / roughness;
  return -Math.log10(roughness / diameter / 3.7 + VISCOUS_TERM) * diameter ** 2.5;
}
