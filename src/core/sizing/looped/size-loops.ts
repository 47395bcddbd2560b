// Sizes looped networks: local optima from several starts, restarts from the best, and then whole sizes if wanted.
import type { Sizing } from '../sizing.js';
import { relayout, type Relayout } from './relayout.js';
import { repair } from './repair.js';
import { rerouted } from './reroute.js';
import { isClearGain, preferred, type Simulator, type Sized } from './simulator.js';
import { patienceFor, type SizingSearch } from './sizing-search.js';
import { refine } from './successive-lp.js';
import { narrowedByVelocity } from './velocity-sizing.js';
import { annealed, improveWholeSizes, inWholeSizes } from './whole-sizes.js';

export interface Start {
  simulator: Simulator;
  sizing: Sizing;
  /** The tree that the sizing was made for. */
  tree: number[];
}

export type SizedStart = Start & Sized;

export interface LoopSearch extends SizingSearch {
  /** Where links may be added and dropped: whether a set of them connects the demands as well as it must. */
  isAllowed?: Relayout['isAllowed'];
  /** The sizes that the user's model has, which are likely to work as they are. */
  given: Start[];
  /** The start with every link that it may have, at no less than this share of the way up its sizes. */
  widenedStart: (start: Start, share: number) => Start;
}

const ROUGH = { steps: 25, tolerance: 1e-4 };
const STEPS_BEFORE_RELAYING = 10;
const FINE = { steps: 50, tolerance: 1e-7 };
/** Of the time: for the split design where whole sizes are to follow, and of that for the starts. */
const SPLIT_SHARE = 0.45;
const STARTS_SHARE = 0.6;
/** Of the time that is left, for making the given sizes and then the first start feasible. */
const MENDING_SHARE = { given: 0.3, first: 0.5 };
/** For thinning the given sizes: where nothing else is feasible, and where the first start is. */
const THINNING_SHARE = { alone: 0.8, otherwise: 0.1 };
const AMPLE_SHARES = [0.3, 0.6, 1];
/** One restart in so many is by annealing: where some changes are all or nothing, and elsewhere. */
const ANNEALING_PERIOD = { withJumps: 2, otherwise: 5 };

/** `starts` yields at least one, the most promising first. */
export async function sizeLoops(starts: AsyncIterator<Start, void>, search: LoopSearch): Promise<SizedStart> {
  const asGiven = bestGiven(search);
  const { value: first } = await starts.next();
  if (!first) throw new Error('There is no layout to size.');
  const splitSearch = { ...search, budget: search.budget.share(search.single ? SPLIT_SHARE : 0.9) };
  // With a feasible design in hand, no other start needs more than its share of the time.
  const mending = asGiven?.violation === 0 ? search.budget.share(MENDING_SHARE.first) : search.grace;
  const repaired = { ...first, ...repair(first.simulator, first.sizing, true, mending) };
  const thinning = search.budget.share(repaired.violation > 0 ? THINNING_SHARE.alone : THINNING_SHARE.otherwise);
  const given = asGiven && { ...asGiven, ...narrowedByVelocity(asGiven.simulator, asGiven, !search.single, thinning) };
  const incumbents = new Incumbents(given ?? repaired, search);
  if (given) incumbents.offer(repaired);
  // Widening step by step can stall where coming down from above does not.
  for (const share of AMPLE_SHARES) {
    if (incumbents.usable.violation === 0 || search.grace.isSpent()) break;
    const ample = search.widenedStart(first, share);
    incumbents.offer(
      { ...ample, ...repair(ample.simulator, ample.sizing, !search.single, search.grace) },
      search.grace,
    );
  }

  const startsBudget = splitSearch.budget.share(STARTS_SHARE);
  const waiting = given && given !== incumbents.split ? [given] : [];
  if (incumbents.split !== repaired) await descend(incumbents.split, incumbents, splitSearch);
  let start: Start | void = repaired;
  for (
    let idle = 0;
    start && !search.budget.isSpent() && !isFree(incumbents.usable);
    start = waiting.pop() ?? (await starts.next()).value
  ) {
    const before = incumbents.split;
    await descend(start, incumbents, splitSearch);
    idle = isClearGain(incumbents.split, before) ? 0 : idle + 1;
    // A start that is only sized takes a small part of the time of one that is also laid out again.
    if (startsBudget.isSpent() || idle >= patienceFor(incumbents.split, startsBudget) / (search.isAllowed ? 2 : 1))
      break;
  }
  await restart(incumbents, splitSearch);

  const { split, usable } = incumbents;
  if (isFree(usable)) return usable;
  if (search.single) return { ...usable, ...(await improveWholeSizes(usable.simulator, usable, search)) };
  if (search.budget.isSpent() || patienceFor(split, search.budget) === 0) return split;
  return preferred(split, {
    ...split,
    ...(await refine(split.simulator, split.sizing, { ...FINE, budget: search.budget })),
  });
}

function bestGiven({ given, single, budget, onFeasible }: LoopSearch): SizedStart | undefined {
  const mending = budget.share(MENDING_SHARE.given);
  const best = given
    .map((start) => ({ ...start, ...repair(start.simulator, start.sizing, !single, mending) }))
    .reduce<SizedStart | undefined>((best, found) => preferred(found, best), undefined);
  if (best?.violation === 0) onFeasible(best.cost);
  return best;
}

/** The network as it lies is good enough, and nothing beats that. */
function isFree({ cost, violation }: Sized): boolean {
  return cost + violation === 0;
}

/** The best split design so far, and the best that is of the kind wanted. */
class Incumbents {
  split: SizedStart;
  usable: SizedStart;

  constructor(
    first: SizedStart,
    private readonly search: SizingSearch,
  ) {
    this.split = first;
    this.usable = this.madeUsable(first, search.grace);
  }

  offer(found: SizedStart, budget = this.search.budget): void {
    this.split = preferred(this.split, found);
    // The best split design need not round to the best one in whole sizes, so each that could is rounded.
    if (preferred(this.usable, found) === found) this.usable = preferred(this.usable, this.madeUsable(found, budget));
  }

  private madeUsable(found: SizedStart, budget: SizingSearch['budget']): SizedStart {
    const usable = this.search.single ? { ...found, ...inWholeSizes(found.simulator, found.sizing, budget) } : found;
    if (usable.violation === 0) this.search.onFeasible(usable.cost);
    return usable;
  }
}

/** Goes down to the local optimum below a start. */
async function descend(start: Start, incumbents: Incumbents, { budget, isAllowed }: LoopSearch): Promise<void> {
  const steps = isAllowed ? STEPS_BEFORE_RELAYING : ROUGH.steps;
  const found = { ...start, ...(await refine(start.simulator, start.sizing, { ...ROUGH, steps, budget })) };
  incumbents.offer(found);
  if (!isAllowed) return;
  const onGain = (relaid: Sized): void => incumbents.offer({ ...start, ...relaid });
  await relayout(found, { budget, isAllowed, onGain, patience: Math.min(8, Math.max(1, patienceFor(found, budget))) });
}

async function restart(incumbents: Incumbents, search: SizingSearch): Promise<void> {
  const { budget, random } = search;
  const { model, cases } = incumbents.split.simulator;
  const hasParallelChoices = model.sizes.some((sizes, link) => sizes.length > 0 && model.rules.present[link]);
  // No run of small steps lays a parallel pipe, or narrows a pipe that is at its velocity limit.
  const hasJumps = hasParallelChoices || cases.some(({ capacities }) => capacities.areLimited);
  const period = hasJumps ? ANNEALING_PERIOD.withJumps : ANNEALING_PERIOD.otherwise;
  const patience = Math.max(patienceFor(incumbents.split, budget), Number(hasParallelChoices));
  for (let round = 0, idle = 0; idle < patience && !budget.isSpent() && !isFree(incumbents.usable); round++) {
    const before = incumbents.split;
    const { simulator, sizing } = before;
    const anneals = round % period === (hasJumps ? 0 : period - 1) && (hasParallelChoices || !search.single);
    const moved = anneals
      ? annealed(simulator, inWholeSizes(simulator, sizing, budget).sizing, Math.floor(round / period), search).sizing
      : rerouted(simulator, random.below(3) > 0 ? sizing : rerouted(simulator, sizing, random), random);
    if (moved !== sizing) incumbents.offer({ ...before, ...(await refine(simulator, moved, { ...ROUGH, budget })) });
    idle = isClearGain(incumbents.split, before) ? 0 : idle + 1;
  }
}
