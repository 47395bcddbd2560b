// The steps from which the strategies for steady states are made.
import type { Job } from '../../search/job.js';
import { choosesLayout } from '../../search/options.js';
import { builtEdges } from '../../sizing/sizing.js';
import { designByThesis, SEARCH_SHARE } from '../../thesis/method.js';
import { logLoops, type Work } from '../draft.js';
import { withFixedFlows } from './equipment.js';
import { findLayouts, isLoopless } from './layouts.js';
import { designWithRenewals } from './renewals.js';
import { bestSplitTree } from './split-trees.js';
import { bestWholeSizeTree } from './whole-size-trees.js';

export type Step = (job: Job, work: Work) => Promise<Partial<Work>>;

export const searchLayouts: Step = async (job) => {
  const found = await findLayouts({ ...job, model: withFixedFlows(job.model) });
  job.log.phase('SIZING');
  return found;
};

export const thesis: Step = async (job) => ({ draft: await designByThesis(job) });

/** The thesis knows no emitters or regulating valves, so they pass fixed flows. */
export const thesisAtFixedFlows: Step = (job, work) =>
  thesis({ ...job, model: withFixedFlows(job.model), budget: job.budget.share(SEARCH_SHARE) }, work);

export const sizeTrees =
  (timeShare: number): Step =>
  async (job, { layouts, provenOptimal, search }) => {
    const trees = layouts.filter((layout) => isLoopless(job, layout)).map(({ tree }) => tree);
    const settings = { ...search, mayExchange: choosesLayout(job.options), budget: job.budget.share(timeShare) };
    const { isExact, ...draft } = await (search.single ? bestWholeSizeTree : bestSplitTree)(job.model, trees, settings);
    const isRounded = job.options.minSegmentLength + job.options.segmentRounding > 0;
    return { draft: { ...draft, treeProvenOptimal: provenOptimal && isExact && !isRounded } };
  };

export const sizeLoops: Step = async (job, work) => ({ draft: await designWithRenewals(job, work, 'FIXED') });

/** Links are added and dropped too, unless the options fix the layout and no failure calls for more. */
export const sizeLoopsAndRelay: Step = async (job, work) => {
  const { layout, searchLayout, redundancy } = job.options;
  if (layout === 'KEEP' || !(searchLayout || redundancy === 'SUPPLY')) return sizeLoops(job, work);
  const draft = await designWithRenewals(job, work, 'FREE');
  const isSameTree =
    draft.tree === work.draft?.tree && builtEdges(job.model, draft.sizing).length === draft.tree.length;
  return { draft: { ...draft, treeProvenOptimal: isSameTree && work.draft?.treeProvenOptimal } };
};

export const addLoopsIfNoTreeWorks: Step = async (job, work) =>
  work.draft?.isFeasible || !choosesLayout(job.options) ? {} : sizeLoopsAndRelay(job, work);

export const reportLoops: Step = (job, { draft }) => {
  if (draft && job.options.redundancy !== 'NONE') logLoops(job, draft);
  return Promise.resolve({});
};
