// Batches of link changes between smooth steps. When they stall, links that do not quite pay are let in, so that others can go.
import type { SparseDescent } from './descent.js';
import { meritOf, type Linearised } from './linearise.js';
import { LinkChanger, type LayoutRule } from './link-changes.js';
import { linkWorths } from './link-worths.js';
import { splitStep } from './split-step.js';

export const SMOOTH_RADIUS = 2;
/** Batches in a row that may bring no gain, with a time limit and without. */
const PATIENCE = { timed: 400, untimed: 20 };
const LEAST_GAIN = 1e-4;
/** The heat grows by so much with each batch that gains nothing. */
const HEAT = { growth: 0.15, most: 0.7 };
/** It goes back to the best layout when it has been dearer by this share, over the root of the links, for so many batches. */
const STRAYING = { share: 0.05, batches: 4 };
/** While this share of all links can go at once, the mesh is dense and no drop reaches far. */
const PLENTY = 0.025;
/** With time for so many steps, a dense mesh is thinned with the same care as a thin one. */
const UNHURRIED_STEPS = 200;
/** Cases this many links from a drop are solved to see what it did, and so many steps follow. */
const AFTER_DROPS = { inPlenty: { reach: 0, steps: 0 }, otherwise: { reach: 3, steps: 2 } };
/** Of the time, the most that is kept back for the steps after the last batch. */
export const SETTLING_SHARE = 0.2;

/** Ends at the best that it met, with time left for `later` steps. */
export function exploreLayouts(descent: SparseDescent, start: Linearised, rule: LayoutRule, later: number): Linearised {
  const { budget, grace, random } = descent.search;
  const { graph } = descent.model;
  const hasFailures = descent.scanner.contingencies.some(({ kind }) => kind === 'FAILURE');
  const changer = new LinkChanger(descent.model, rule, hasFailures, random);
  const patience = budget.isTimed ? PATIENCE.timed : PATIENCE.untimed;
  const straying = 1 + STRAYING.share / Math.sqrt(graph.linkCount);
  let [at, leader] = [start, { sizing: start.sizing, merit: Infinity }];
  // Rows cannot be carried across a change of layout, so every case is solved.
  const backAtLeader = (): Linearised =>
    descent.scan(leader.sizing, 'ROUGH', grace, new Uint8Array(graph.nodeCount).fill(1)) ?? at;

  for (let idle = 0, astray = 0; idle < patience && descent.affords(later, SETTLING_SHARE); idle++) {
    at = afterBatch(descent, changer, at, Math.min(HEAT.most, HEAT.growth * (idle + 1))) ?? backAtLeader();
    const merit = meritOf(at);
    if (merit < leader.merit * (1 - LEAST_GAIN)) idle = 0;
    if (merit < leader.merit) leader = { sizing: at.sizing, merit };
    astray = merit > leader.merit * straying ? astray + 1 : 0;
    if (astray >= STRAYING.batches) [at, astray] = [backAtLeader(), 0];
  }
  return at.sizing === leader.sizing ? at : backAtLeader();
}

function afterBatch(
  descent: SparseDescent,
  changer: LinkChanger,
  before: Linearised,
  heat: number,
): Linearised | undefined {
  const { budget, random } = descent.search;
  const worths = linkWorths(descent.scanner, before.sizing, budget);
  if (!worths) return undefined;
  const changes = changer.propose(before.sizing, worths, heat);
  const drops = changes.filter(({ pipe }) => pipe.length === 0);
  const { reach, steps } =
    drops.length > PLENTY * before.sizing.pipes.length && !descent.affords(UNHURRIED_STEPS)
      ? AFTER_DROPS.inPlenty
      : AFTER_DROPS.otherwise;
  // Where no step follows, one goes with the changes, and one scan serves both.
  const sizing =
    steps > 0
      ? before.sizing
      : splitStep(descent.model, before, { kind: 'SMOOTH', radius: SMOOTH_RADIUS, margin: 0, random });
  const disturbed = Uint8Array.from(changer.surroundings(drops).depth, (links) => Number(links >= 0 && links <= reach));
  let at = descent.scan(changer.applied(sizing, changes), 'ROUGH', budget, disturbed);
  if (!at) changer.rest(changes);
  const upheld = at ? changer.upheld(sizing, changes, at) : changes;
  if (upheld.length < changes.length) at = descent.scan(changer.applied(sizing, upheld), 'ROUGH', budget);
  for (let step = 0; at && step < steps; step++) at = descent.step(at, 'SMOOTH', SMOOTH_RADIUS);
  return at;
}
