// Sizes a design again within other bounds, from its own sizes and on its own links.
import { repair } from '../../sizing/looped/repair.js';
import { refine } from '../../sizing/looped/successive-lp.js';
import { improveWholeSizes, inWholeSizes } from '../../sizing/looped/whole-sizes.js';
import { preferred } from '../../sizing/looped/simulator.js';
import { withPracticalLengths } from '../../sizing/practical-lengths.js';
import { builtEdges, type Sizing } from '../../sizing/sizing.js';
import { sizeSparsely } from '../../sizing/sparse/size-sparsely.js';
import { needsRun } from '../../network/period.js';
import type { Job } from '../../search/job.js';
import { simulatorFor, sizingSearchOf, type Draft, type WholeJob } from '../draft.js';
import { confirmPeriod } from '../period/confirm.js';
import { resizePeriod } from '../period/search.js';
import { withStandbys } from '../standby.js';
import { confirm } from '../steady/confirm.js';
import { hasSelfRegulation, withSoleFeedsOpen } from '../steady/equipment.js';
import type { Verdict } from '../steady/fallbacks.js';
import { hasContingencies, hasManyLoadings, suitsSparseRows } from '../steady/sparse.js';
import { bestSplitTree } from '../steady/split-trees.js';
import { bestWholeSizeTree } from '../steady/whole-size-trees.js';
import { inSizesOf } from './size-bounds.js';

const REFINEMENT = { steps: 25, tolerance: 1e-4 };

/** Once the budget is spent, the design is only mended. */
export async function resize(asked: WholeJob, draft: Draft): Promise<Verdict> {
  const job: WholeJob = { ...asked, options: { ...asked.options, searchLayout: false } };
  const start = inSizesOf(job, draft.sizing);
  if (needsRun(job.problem)) {
    const pipes = start.pipes.map((pipe) => withPracticalLengths(pipe, job.options));
    return confirmPeriod(job, await resizePeriod(job, withStandbys(job.problem, job.standby), { ...start, pipes }));
  }
  const sizing = await resizeSteady({ ...job, model: withSoleFeedsOpen(job.model) }, { ...draft, sizing: start });
  return confirm(job, { ...draft, sizing, treeProvenOptimal: false });
}

async function resizeSteady(job: Job, { sizing: start, tree, unsurvivable }: Draft): Promise<Sizing> {
  const { model, budget, grace } = job;
  const search = sizingSearchOf(job);
  const isTree = builtEdges(model, start).length === tree.length;
  if (isTree && !hasContingencies(job) && !hasSelfRegulation(model) && !hasManyLoadings(model)) {
    const sized = await (search.single ? bestWholeSizeTree : bestSplitTree)(model, [tree], {
      ...search,
      mayExchange: false,
    });
    if (sized.isFeasible) return sized.sizing;
  }
  const simulator = simulatorFor(job, model, start, unsurvivable);
  if (suitsSparseRows(job, start) && !budget.isSpent()) {
    const sized = sizeSparsely(simulator, start, search);
    if (sized.violation === 0) return sized.sizing;
  }
  const mended = repair(simulator, start, !search.single, grace);
  if (budget.isSpent() || suitsSparseRows(job, start)) return mended.sizing;
  const split = await refine(simulator, mended.sizing, {
    ...REFINEMENT,
    budget: budget.share(search.single ? 0.4 : 1),
  });
  if (!search.single) return preferred(mended, split).sizing;
  const whole = preferred(mended, inWholeSizes(simulator, split.sizing, budget));
  return (await improveWholeSizes(simulator, whole, search)).sizing;
}
