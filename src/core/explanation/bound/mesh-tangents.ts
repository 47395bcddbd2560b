// Looks for the price of energy, and the set of outlets, that bound a mesh's cost most tightly.
import type { Tangent } from './head-cost.js';
import type { MeshEnergy, Outlet } from './mesh-energy.js';

/** The price moves by these factors in turn, each for as long as that raises the bound. */
const STRIDES = [4, 2, 1.4];
const MOST_MOVES = 8;
/** Where links or pumps lie above the mesh, its head is not the sources', and other prices count too. */
const OTHER_PRICES = [0.25, 0.5, 2, 4, 8, 16];

export interface Aim {
  /** That of the sources, and the price at which more can be had. */
  head: number;
  raiseCost: number;
  isFedDirectly: boolean;
  /** A guess at what a metre of head is worth to the mesh. */
  headPrice: number;
  rounds: number;
}

export function meshTangents(mesh: MeshEnergy, outlets: Outlet[], aim: Aim): Tangent[] {
  const { head, raiseCost, rounds } = aim;
  const tangents: Tangent[] = [];
  const flowTo = (isServed: boolean[]): number =>
    outlets.reduce((sum, { flow }, at) => sum + (isServed[at] ? flow : 0), 0);
  const attempt = (wanted: number, isServed: boolean[]): Attempt => {
    const price = Math.min(wanted, raiseCost / flowTo(isServed));
    const { tangent, gains } = mesh.tangent(price, isServed, head, rounds);
    tangents.push(tangent);
    return { price, isServed, gains, bound: tangent.value - tangent.price * head };
  };
  /** An outlet with head to spare only lowers the bound. */
  const worthServing = ({ gains }: Attempt): boolean[] => {
    const most = gains.reduce((a, b) => Math.max(a, b));
    return gains.map((gain) => gain > 0 || gain === most);
  };

  const all = outlets.map(() => true);
  let best = attempt(aim.headPrice / flowTo(all), all);
  const improves = (next: Attempt): boolean => next.bound > best.bound && Boolean((best = next));
  for (const stride of STRIDES) {
    for (const factor of [stride, 1 / stride]) {
      let moves = 0;
      while (moves < MOST_MOVES && improves(attempt(best.price * factor, best.isServed))) moves++;
      if (moves > 0) break;
    }
    const isServed = worthServing(best);
    if (isServed.some((flag, at) => flag !== best.isServed[at])) improves(attempt(best.price, isServed));
  }
  if (!aim.isFedDirectly) for (const factor of OTHER_PRICES) attempt(best.price * factor, best.isServed);
  return tangents;
}

interface Attempt {
  price: number;
  isServed: boolean[];
  gains: number[];
  bound: number;
}
