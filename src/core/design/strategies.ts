// The strategies by which a design is made. The first that applies is followed, and the result names it.
import type { Layout } from '../layout/search-layout.js';
import type { StrategyName } from '../network/design.js';
import { keptEdges, type Job } from '../search/job.js';
import { choosesLayout } from '../search/options.js';
import { sizingSearchOf, type Draft, type Work } from './draft.js';
import { hasSelfRegulation, withSoleFeedsOpen } from './steady/equipment.js';
import { isLoopless } from './steady/layouts.js';
import { loopsMayPay } from './steady/loops.js';
import { hasContingencies, hasManyLoadings } from './steady/sparse.js';
import * as step from './steady/steps.js';

interface Strategy {
  name: StrategyName;
  /** The layout search goes first, and `applies` may look at what it found. */
  afterLayoutSearch?: true;
  applies(job: Job, layouts: Layout[]): boolean;
  steps: step.Step[];
}

/** For steady states. Whatever has to be run in EPANET to be judged takes `WHOLE_RUN`, in `period/`, instead. */
const STRATEGIES: Strategy[] = [
  {
    name: 'THESIS',
    applies: ({ options, model }) => options.method === 'THESIS' && !hasSelfRegulation(model),
    steps: [step.thesis],
  },
  {
    name: 'THESIS_THEN_LOOPS',
    applies: ({ options }) => options.method === 'THESIS',
    steps: [step.thesisAtFixedFlows, step.sizeLoopsAndRelay],
  },
  {
    name: 'TREE_OR_LOOPS',
    afterLayoutSearch: true,
    applies: (job, [best]) => treeWillDo(job, best) && choosesLayout(job.options) && loopsMayPay(job.model),
    steps: [step.sizeTrees(0.5), step.sizeLoopsAndRelay],
  },
  {
    name: 'TREE',
    afterLayoutSearch: true,
    applies: (job, [best]) => treeWillDo(job, best),
    steps: [step.sizeTrees(1), step.addLoopsIfNoTreeWorks],
  },
  {
    name: 'LOOPED_NETWORK',
    afterLayoutSearch: true,
    applies: (job, [best]) => loopsCarryFlow(job, best),
    steps: [step.sizeLoopsAndRelay, step.reportLoops],
  },
  { name: 'TREE_WITH_COVER', afterLayoutSearch: true, applies: () => true, steps: [step.sizeLoops, step.reportLoops] },
];

function treeWillDo(job: Job, layout: Layout): boolean {
  const { model } = job;
  return isLoopless(job, layout) && !hasSelfRegulation(model) && !model.fire && !hasManyLoadings(model);
}

/** The layout search judges a network by its tree, which then misses most. */
function loopsCarryFlow(job: Job, { tree, cost }: Layout): boolean {
  const { model } = job;
  const isTreeShort = hasContingencies(job) || cost === Infinity || keptEdges(job, tree).length > 0;
  return isTreeShort || loopsMayPay(model) || hasSelfRegulation(model);
}

export async function followStrategy(asked: Job): Promise<{ strategy: StrategyName; draft: Draft }> {
  const job = { ...asked, model: withSoleFeedsOpen(asked.model) };
  const work: Work = { search: sizingSearchOf(job), layouts: [], provenOptimal: false };
  for (const strategy of STRATEGIES) {
    if (strategy.afterLayoutSearch && work.layouts.length === 0)
      Object.assign(work, await step.searchLayouts(job, work));
    if (!strategy.applies(job, work.layouts)) continue;
    for (const take of strategy.steps) Object.assign(work, await take(job, work));
    if (work.draft) return { strategy: strategy.name, draft: work.draft };
  }
  throw new Error('No strategy gave a draft.');
}
