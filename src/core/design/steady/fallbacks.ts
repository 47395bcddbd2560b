// What else EPANET is shown, where it refuses a method's draft or the model's own sizes are cheaper.
import { stalledPumps } from '../../hydraulics/second-state.js';
import type { Design } from '../../network/design.js';
import type { HydraulicState, Violation } from '../../network/hydraulic-state.js';
import type { Model } from '../../network/model.js';
import type { Job } from '../../search/job.js';
import { repair } from '../../sizing/looped/repair.js';
import { pipeCost, type Sizing } from '../../sizing/sizing.js';
import { simulatorFor, type Draft } from '../draft.js';
import { blended, givenDrafts, withShutLinks } from '../given-sizes.js';

export interface Verdict {
  design?: Design;
  /** What the design was written from. */
  draft?: Draft;
  /** By edge, where the design was checked for a run: the greatest flow. */
  runFlows?: Float64Array;
  violations: Violation[];
  /** Those in which the violations were found. */
  states?: HydraulicState[];
}

/** Of the way from a draft that EPANET refuses to the model's own sizes. */
const RETREATS = [0.25, 0.6];

/** The cheapest design among them, or else the verdict on the draft. */
export async function bestVerdict(job: Job, draft: Draft, judge: (draft: Draft) => Promise<Verdict>): Promise<Verdict> {
  const { model, options, grace } = job;
  const { unsurvivable } = draft;
  let best = await judge(draft);
  const costOf = ({ design }: Verdict): number => design?.cost.total ?? Infinity;
  const isCheaper = (sizing: Sizing): boolean =>
    withShutLinks(job, sizing).pipes.reduce((sum, pipe) => sum + pipeCost(pipe), 0) < costOf(best);
  const offer = async (tree: number[], sizing: Sizing): Promise<boolean> => {
    if (!isCheaper(sizing)) return false;
    const verdict = await judge({ tree, sizing, unsurvivable });
    if (costOf(verdict) >= costOf(best)) return false;
    best = verdict;
    return true;
  };
  const offerMended = async (within: Model, { tree, sizing }: Draft): Promise<void> => {
    const mended = repair(simulatorFor(job, within, sizing, unsurvivable), sizing, options.sizing === 'SPLIT', grace);
    if (mended.violation === 0 && mended.sizing !== sizing) await offer(tree, mended.sizing);
  };

  const stalled = stalledPumps(model, best.states ?? []);
  if (stalled.length > 0) await offerMended(withEdgesShut(model, stalled), draft);

  const [isRefused, given] = [!best.design, givenDrafts(job)];
  let working: Draft | undefined;
  for (const each of given) if (await offer(each.tree, each.sizing)) working = each;
  // Mending for every failure takes too long to try merely for a lower cost.
  const mayMend = !best.design || options.redundancy !== 'SUPPLY';
  for (const each of given) if (mayMend && isCheaper(each.sizing)) await offerMended(model, each);
  for (const share of RETREATS) {
    if (!isRefused || !working || grace.isSpent()) break;
    if (await offer(working.tree, blended(model, draft.sizing, working.sizing, share))) break;
  }
  return best;
}

function withEdgesShut(model: Model, edges: number[]): Model {
  const open = model.rules.open.map((isOpen, edge) => (edges.includes(edge) ? 0 : isOpen));
  return { ...model, rules: { ...model.rules, open } };
}
