// Ways to zone a branch, each with its least cost against the head that the branch is given.
import { CostCurve, HEAD_NOISE } from '../../sizing/tree-pricing/cost-curve.js';

/** Reducers on the inlets of the group that begins at a node. */
export interface Cut {
  node: number;
  level: number;
  feeds: 'LINK' | 'JUNCTION';
  isTank: boolean;
}

/** Shared between options, and so never copied. */
type Cuts = Cut | [Cuts, Cuts] | undefined;

export interface Option {
  /** It never rises with the head, and goes on far beyond any. */
  curve: CostCurve;
  cuts: Cuts;
}

const FAR_HEAD = 1e6;
const MOST_OPTIONS = 6;
const SAMPLES = 24;
const LONG_CURVE = 3 * 24;
/** Of a curve's cost: what one thinning may add. */
const THINNING = 1e-5;

export function alone(leastHead: number, cost: number): Option {
  return { curve: new CostCurve().setLine(Math.max(leastHead, -FAR_HEAD), FAR_HEAD, cost, 0), cuts: undefined };
}

/** Two branches at one node. */
export function together(a: Option, b: Option): Option {
  const [lowest, highest] = [Math.max(a.curve.lowest, b.curve.lowest), Math.min(a.curve.highest, b.curve.highest)];
  const curve = new CostCurve().setSum(a.curve, b.curve, lowest, highest);
  if (curve.length > LONG_CURVE) curve.thin(THINNING * curve.costAt(highest), NaN);
  return { curve, cuts: a.cuts && b.cuts ? [a.cuts, b.cuts] : (a.cuts ?? b.cuts) };
}

/** Seen from above an edge. */
export function behind(edge: CostCurve, { curve, cuts }: Option): Option {
  return { curve: new CostCurve().setSeries(curve, curve.lowest, curve.highest, edge), cuts };
}

const VALVE = new CostCurve();

/** Seen from above a valve that passes no more than the level. */
export function reduced(options: Option[], level: number, price: number, cut?: Cut): Option[] {
  VALVE.setLine(0, FAR_HEAD, price, 0);
  return options.flatMap(({ curve, cuts }) =>
    curve.lowest > level + HEAD_NOISE
      ? []
      : {
          curve: new CostCurve().setSeries(curve, curve.lowest, level, VALVE),
          cuts: cut && cuts ? [cut, cuts] : (cut ?? cuts),
        },
  );
}

export function costAt({ curve }: Option, head: number): number {
  return curve.lowest > head + HEAD_NOISE ? Infinity : curve.costAt(head);
}

/** The earliest of those that cost least. */
export function cheapestAt(options: Option[], head: number): Option | undefined {
  let best: Option | undefined;
  let least = Infinity;
  for (const option of options) {
    const cost = costAt(option, head);
    if (cost < least * (1 - 1e-12)) [best, least] = [option, cost];
  }
  return best;
}

/** A few that are cheapest at some head up to the top: there, at the least head of each, and at even steps between. */
export function undominated(options: Option[], top: number): Option[] {
  const feasible = options.filter(({ curve }) => curve.lowest <= top + HEAD_NOISE);
  if (feasible.length < 2) return feasible;
  const lows = feasible.map(({ curve }) => curve.lowest);
  const lowest = Math.min(...lows);
  const steps = Array.from({ length: SAMPLES }, (_, step) => top - ((top - lowest) * step) / SAMPLES);
  const kept = new Set([top, lowest, ...steps, ...lows].map((head) => cheapestAt(feasible, head)));
  return [...kept].filter((option) => option !== undefined).slice(0, MOST_OPTIONS);
}

export function cutsOf(option: Option): Cut[] {
  const [found, pending]: [Cut[], Cuts[]] = [[], [option.cuts]];
  for (const cuts of pending) {
    if (Array.isArray(cuts)) pending.push(...cuts);
    else if (cuts) found.push(cuts);
  }
  return found;
}
