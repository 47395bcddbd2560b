// Sizes a network with loops whose pipes may be renewed, where it is too large to try every rung.
import type { Job } from '../../search/job.js';
import { repair } from '../../sizing/looped/repair.js';
import { builtEdges, emptySizing, withCheapestPipes } from '../../sizing/sizing.js';
import { worksAsSizes } from '../../sizing/works-as-sizes.js';
import { simulatorFor, type Draft, type Work } from '../draft.js';
import { designLooped } from './loops.js';
import { suitsSparseRows } from './sparse.js';

/** The rest is for mending what the stand-in sizes got wrong. */
const SEARCH_SHARE = 0.92;
/** Beyond so many, linear programs over the works find cheaper whole sizes than annealing over every rung does. */
const EDGES_FOR_EVERY_RUNG = 40;

/** A linear row cannot see an existing pipe go, so the rows are given the works as whole sizes of a new one. */
export async function designWithRenewals(job: Job, work: Work, links: 'FIXED' | 'FREE'): Promise<Draft> {
  const { model, options, grace } = job;
  if (!model.sizes.some((sizes) => sizes.some(({ renewal }) => renewal))) return designLooped(job, work, links);
  const works = worksAsSizes(model);
  const plain = { ...job, model: works.model };
  const { draft, layouts } = work;
  const start = draft?.sizing ?? withCheapestPipes(model, emptySizing(model), layouts[0].tree);
  const isLarge = options.sizing === 'SINGLE' && builtEdges(model, start).length > EDGES_FOR_EVERY_RUNG;
  if (!isLarge && !suitsSparseRows(plain, works.restated(start))) return designLooped(job, work, links);

  const budget = job.budget.share(SEARCH_SHARE);
  const found = await designLooped(
    { ...plain, budget, options: { ...options, sizing: 'SINGLE' } },
    {
      ...work,
      search: { ...work.search, budget, single: true },
      draft: draft && { ...draft, sizing: works.restated(draft.sizing) },
    },
    links,
  );
  const restored = works.restored(found.sizing);
  const { sizing } = repair(simulatorFor(job, model, restored, found.unsurvivable), restored, false, grace);
  return { ...found, sizing };
}
