// The starts from which a network with loops is sized, and the rule by which its links may be added and dropped.
import { flagsOf } from '../../graph/forests.js';
import { NONE, walk } from '../../graph/graph.js';
import type { Layout } from '../../layout/search-layout.js';
import { passes, type Model } from '../../network/model.js';
import { Exposure } from '../../reliability/exposure.js';
import { unsurvivableFailures } from '../../reliability/unsurvivable.js';
import { keptEdges, type Job } from '../../search/job.js';
import { sizeLoops, type Start } from '../../sizing/looped/size-loops.js';
import {
  builtEdges,
  hasParallelPipes,
  withCheapestPipes,
  withAmplePipes,
  withoutParallelPipes,
  type Sizing,
} from '../../sizing/sizing.js';
import { sizeSparsely } from '../../sizing/sparse/size-sparsely.js';
import { simulatorFor, type Work, type Draft } from '../draft.js';
import { givenDrafts } from '../given-sizes.js';
import { withFixedFlows } from './equipment.js';
import {
  hasContingencies,
  hasManyLoadings,
  leavesTimeToPolish,
  sparseStart,
  suitsSparseRows,
  withEveryLink,
} from './sparse.js';
import { roughTreeSizing } from './split-trees.js';

/** With more, that takes too long to come to a first feasible design. */
const LINKS_TO_SIZE_ALL_FIRST = 600;

/** A tree is cheapest under one loading (appendix C), unless a pipe is there already or a source is capped. */
export function loopsMayPay({ problem, loadings }: Model): boolean {
  const isCapped = problem.sources.some(({ maxSupply }) => maxSupply !== undefined);
  return loadings.length > 1 || isCapped || problem.links.some(({ existing }) => existing);
}

/** The `draft` so far is a design to be beaten. With one, there need be no `layouts`. */
export async function designLooped(
  job: Job,
  { layouts, search, draft }: Work,
  links: 'FIXED' | 'FREE',
): Promise<Draft> {
  const { model, options } = job;
  const isForSupply = options.redundancy === 'SUPPLY';
  const unsurvivable = isForSupply ? unsurvivableFailures(model, options.failureDemand, job.grace) : undefined;
  const exposure = new Exposure(model);
  const isAllowed = (built: number[]): boolean => {
    const isBuilt = flagsOf(built, model.graph);
    const { depth } = walk(model.graph, (edge, node) => isBuilt[edge] === 1 && passes(model, edge, node));
    const isConnected = model.hasDemand.every((hasDemand, node) => !hasDemand || depth[node] !== NONE);
    return isConnected && (options.redundancy === 'NONE' || exposure.avoidable(built).length === 0);
  };

  const startOf = (tree: number[], sizing: Sizing): Start => ({
    tree,
    sizing,
    simulator: simulatorFor(job, model, sizing, unsurvivable),
  });
  const sized = async ({ tree, cover }: Layout): Promise<Draft> => {
    const edges = [...new Set([...tree, ...cover, ...keptEdges(job, tree)])];
    if (options.redundancy !== 'NONE') edges.push(...exposure.detours(edges));
    const sizing = await roughTreeSizing({ ...withFixedFlows(model), fire: undefined }, tree, job.budget.share(0.2));
    return { tree, sizing: withCheapestPipes(model, sizing, edges) };
  };

  const first = draft ? undefined : await sized(layouts[0]);
  let lead = draft;
  const origin = draft ?? first;
  if (origin && suitsSparseRows(job, origin.sizing)) {
    const rule = { isAllowed, leastDegree: options.redundancy === 'NONE' ? 1 : 2 };
    // Each change of layout would build a solver for every loading again.
    const mayRelay = links === 'FREE' && !hasManyLoadings(model);
    const start = startOf(origin.tree, sparseStart(job, origin, links));
    const found = sizeSparsely(start.simulator, start.sizing, search, mayRelay ? rule : undefined);
    lead = { tree: origin.tree, sizing: found.sizing, unsurvivable };
    if (found.violation === 0 ? !leavesTimeToPolish(job, found.sizing) : job.grace.isSpent()) return lead;
  }

  async function* starts(): AsyncGenerator<Start, void> {
    if (lead) yield startOf(lead.tree, lead.sizing);
    for (const [rank, layout] of layouts.entries()) {
      const { tree, sizing } = rank === 0 && first ? first : await sized(layout);
      const mayBeRelieved =
        keptEdges(job, tree).some((edge) => model.rules.present[edge]) && hasParallelPipes(model, sizing);
      if (rank === 0 && mayBeRelieved) yield startOf(tree, withoutParallelPipes(model, sizing));
      const sizings = rank === 0 && links === 'FREE' ? [sizing, withEveryLink(job, sizing)] : [sizing];
      // Failures are best met by other loops than the cheapest, and sizing every link shows which.
      if (hasContingencies(job) && model.graph.linkCount <= LINKS_TO_SIZE_ALL_FIRST) sizings.reverse();
      for (const each of sizings) yield startOf(tree, each);
    }
  }
  const widenedStart = ({ tree, sizing }: Start, share: number): Start => {
    const laid = links === 'FREE' ? withEveryLink(job, sizing) : sizing;
    return startOf(tree, withAmplePipes(model, laid, builtEdges(model, laid), share));
  };

  const { tree, sizing } = await sizeLoops(starts(), {
    ...search,
    widenedStart,
    given: givenDrafts(job).map((draft) => startOf(draft.tree, draft.sizing)),
    isAllowed: links === 'FREE' ? isAllowed : undefined,
  });
  return { tree, sizing, unsurvivable };
}
