// The starts from which a network with loops is sized, and the rule by which its links may be added and dropped.
import { flagsOf } from '../../graph/forests.js';
import { NONE, walk } from '../../graph/graph.js';
import { passes, type Model } from '../../network/model.js';
import { Exposure } from '../../reliability/exposure.js';
import { unsurvivableFailures } from '../../reliability/unsurvivable.js';
import { keptEdges, type Job } from '../../search/job.js';
import { removeDeadEnd } from '../../sizing/looped/relayout.js';
import { sizeLoops, type Start } from '../../sizing/looped/size-loops.js';
import {
  builtEdges,
  hasParallelPipes,
  withCheapestPipes,
  withAmplePipes,
  withoutParallelPipes,
  type Sizing,
} from '../../sizing/sizing.js';
import { simulatorFor, type Work, type Draft } from '../draft.js';
import { givenDrafts } from '../given-sizes.js';
import { withFixedFlows } from './equipment.js';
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
  async function* starts(): AsyncGenerator<Start, void> {
    if (draft) yield startOf(draft.tree, draft.sizing);
    const pricing = withFixedFlows(model);
    for (const [rank, { tree, cover }] of layouts.entries()) {
      const kept = keptEdges(job, tree);
      const edges = [...new Set([...tree, ...cover, ...kept])];
      if (options.redundancy !== 'NONE') edges.push(...exposure.detours(edges));
      const sizing = withCheapestPipes(model, await roughTreeSizing(pricing, tree, job.budget.share(0.2)), edges);
      const mayBeRelieved = kept.some((edge) => model.rules.present[edge]) && hasParallelPipes(model, sizing);
      if (rank === 0 && mayBeRelieved) yield startOf(tree, withoutParallelPipes(model, sizing));
      const sizings = rank === 0 && links === 'FREE' ? [sizing, withEveryLink(job, sizing)] : [sizing];
      // Failures are best met by other loops than the cheapest, and sizing every link shows which.
      if (isForSupply && model.graph.linkCount <= LINKS_TO_SIZE_ALL_FIRST) sizings.reverse();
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

function withEveryLink({ model }: Job, sizing: Sizing): Sizing {
  const full = withCheapestPipes(model, sizing, model.problem.links.keys());
  const { depth } = walk(model.graph, (edge, node) => passes(model, edge, node));
  for (const link of builtEdges(model, full)) {
    if (depth[model.graph.from[link]] === NONE && link < model.graph.linkCount) full.pipes[link] = sizing.pipes[link];
  }
  for (const node of model.graph.nodeIds.keys()) removeDeadEnd(model, full, node);
  return full;
}
