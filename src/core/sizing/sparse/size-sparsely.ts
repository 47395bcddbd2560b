// Sizes a network for many cases, or one too large for dense rows, by sequential convex programming: explore on smooth
// prices while links come and go, settle on the catalogue's sizes, round, and mend until every case holds.
import { preferred, type Assessment, type Simulator } from '../looped/simulator.js';
import type { SizingSearch } from '../looped/sizing-search.js';
import type { Sizing } from '../sizing.js';
import { SparseDescent } from './descent.js';
import { exploreLayouts, SETTLING_SHARE, SMOOTH_RADIUS } from './explore-layouts.js';
import type { Linearised } from './linearise.js';
import type { LayoutRule } from './link-changes.js';
import { splitStep } from './split-step.js';
import { wholeStep } from './whole-step.js';

/** With a time limit, a fixed layout gets several times the smooth and sharp steps, and any the whole ones. */
const STEPS = { warming: 3, smooth: 20, sharp: 9, whole: 8, mending: 25, timedFactor: 4 };
/** The first step may have to widen a pipe many times over. Sharp steps shrink to a share of their first. */
const RADIUS = { first: 7, sharp: 0.6, lastShare: 0.2, mending: 2 };
const WHOLE = { sweeps: 100, heat: 0.15, stepsToHalve: 4, time: 2 };
/** In metres: the first margin of mending, which grows while limits stay broken. */
const MARGIN = { first: 0.002, growth: 1.5 };

/**
 * The best sizing that held in every case, or else the last, with an infinite violation. With a `rule`, links are laid
 * and taken up too.
 */
export function sizeSparsely(simulator: Simulator, start: Sizing, search: SizingSearch, rule?: LayoutRule): Assessment {
  const descent = new SparseDescent(simulator, search);
  let at = descent.scan(start, 'ALL', search.grace);
  if (!at) return { sizing: start, cost: Infinity, violation: Infinity };
  const rounding = search.single ? WHOLE.time * STEPS.whole : 0;
  const factor = !rule && search.budget.isTimed ? STEPS.timedFactor : 1;
  const [smooth, sharp] = [rule ? STEPS.warming : factor * STEPS.smooth, factor * STEPS.sharp];

  for (let step = 0; step < smooth && descent.affords(STEPS.sharp + rounding, SETTLING_SHARE); step++) {
    at = descent.step(at, 'SMOOTH', Math.max(SMOOTH_RADIUS, RADIUS.first / (1 + step)));
  }
  if (rule) at = exploreLayouts(descent, at, rule, STEPS.sharp + rounding);
  for (let step = 0; step < sharp && descent.affords(1 + rounding, (2 * SETTLING_SHARE) / 3); step++) {
    at = descent.step(at, 'SHARP', RADIUS.sharp * RADIUS.lastShare ** (step / sharp));
  }
  const sizing = search.single ? rounded(descent, at) : at.sizing;
  const last = mended(descent, sizing);
  return descent.best ?? { sizing: last, cost: Infinity, violation: Infinity };
}

/** The cheapest of a chain of annealings on which no case that was solved broke, or else the last. */
function rounded(descent: SparseDescent, split: Linearised): Sizing {
  const { random, grace, budget } = descent.search;
  const steps = STEPS.whole * (budget.isTimed ? STEPS.timedFactor : 1);
  let [at, cheapest]: [Linearised, Linearised?] = [split];
  for (let step = 0; step === 0 || (step < steps && descent.affords(1)); step++) {
    const settings = {
      random,
      sweeps: WHOLE.sweeps,
      heat: WHOLE.heat / (1 + step / WHOLE.stepsToHalve),
      margin: MARGIN.first,
    };
    const [sizing, next] = descent.timed(() => {
      const annealed = wholeStep(descent.model, at, settings);
      return [annealed, descent.scan(annealed, 'TIGHT', grace)] as const;
    });
    if (!next) return cheapest?.sizing ?? sizing;
    at = next;
    if (at.violation === 0) cheapest = preferred(at, cheapest);
  }
  return (cheapest ?? at).sizing;
}

/** Solves only the tight cases until they hold, and then all. */
function mended(descent: SparseDescent, start: Sizing): Sizing {
  const { single, random, grace } = descent.search;
  let sizing = start;
  for (let step = 0; step < STEPS.mending && sizing !== descent.best?.sizing; step++) {
    const tight = descent.scan(sizing, 'TIGHT', grace);
    const at = tight?.violation === 0 ? descent.scan(sizing, 'ALL', grace) : tight;
    if (!at || at.violation === 0) break;
    const margin = MARGIN.first * MARGIN.growth ** step;
    sizing = single
      ? wholeStep(descent.model, at, { random, sweeps: 0, heat: 0, margin })
      : splitStep(descent.model, at, { kind: 'MENDING', radius: RADIUS.mending, margin, random });
  }
  return sizing;
}
