// Our own method: the fast layout search, and then the sizing that suits what it found.
import { completeTree } from '../layout/search/complete-tree.js';
import { searchLayout, type Layout, type SearchResult } from '../layout/search/search-layout.js';
import type { Model } from '../network/model.js';
import { CoverFinder } from '../reliability/cover/cheapest-cover.js';
import { Exposure } from '../reliability/exposure.js';
import type { SizingSearch } from '../sizing/looped/effort.js';
import { bestSplitTree } from '../sizing/size-trees.js';
import { builtEdges, emptySizing, pipeCost, withCheapestPipes } from '../sizing/sizing.js';
import { isPricedExactly } from '../sizing/tree-pricing/design-loading.js';
import { TreePricer } from '../sizing/tree-pricing/tree-pricer.js';
import { bestWholeSizeTree, isQuickInWholeSizes } from '../sizing/whole-size-trees.js';
import type { Budget } from './budget.js';
import { hasSelfRegulation, withFixedFlows, withSoleFeedsOpen } from './equipment.js';
import { designLooped, loopsMayPay } from './looped-design.js';
import { keptEdges, sizingSearchOf, startEdges, type Draft, type Run } from './run.js';

/** The share of the time that the layout search takes, by what must follow it. */
const SEARCH_SHARE = { wholeSizes: 0.5, loops: 0.6, keptLayout: 0.1, failures: 0.1 };
/** Where the layout is kept, trees are only starts, and a rough one serves as well as the best. */
const KEPT_SEARCH_SECONDS_A_NODE = 0.005;
/** For the last sizing of a tree. */
const SIZING_SECONDS = { start: 0.3, node: 2e-4 };
/** Layouts times nodes. */
const KEPT_LAYOUT_NODES = 1000;
const KEPT_LAYOUTS = { fewest: 4, most: 60 };

export async function designBest(asked: Run): Promise<Draft> {
  const run = { ...asked, model: withSoleFeedsOpen(asked.model) };
  const { model, options, log } = run;
  const { layouts, provenOptimal } = await findLayouts({ ...run, model: withFixedFlows(model) });
  const search = sizingSearchOf(run);

  log.phase('SIZING');
  const isSizedAsTree = isLoopless(run, layouts[0]) && !hasSelfRegulation(model);
  if (isSizedAsTree) return designFromTrees(run, { layouts, provenOptimal }, search);

  const draft = await designLooped(run, layouts, search);
  if (options.redundancy !== 'NONE') {
    const [built, inTree] = [builtEdges(model, draft.sizing), new Set(draft.tree)];
    const redundant = built.filter((edge) => !inTree.has(edge) && !model.rules.present[edge]);
    log.redundantLinks(redundant, new Exposure(model).unprotected(built, draft.unsurvivable));
  }
  return draft;
}

function isLoopless(run: Run, { tree }: Layout): boolean {
  return run.options.redundancy === 'NONE' && keptEdges(run, tree).length === 0;
}

/** The best of the trees, unless loops are cheaper or no tree is feasible. */
async function designFromTrees(
  run: Run,
  { layouts, provenOptimal }: SearchResult,
  search: SizingSearch,
): Promise<Draft> {
  const { model, options } = run;
  const mayExchange = options.searchLayout && options.layout === 'CHOOSE';
  const triesLoops = mayExchange && loopsMayPay(model);
  const trees = layouts.filter((layout) => isLoopless(run, layout)).map(({ tree }) => tree);
  const sized = await (search.single ? bestWholeSizeTree : bestSplitTree)(model, trees, {
    ...search,
    mayExchange,
    budget: run.budget.share(triesLoops ? 0.5 : 1),
  });
  const isFinal = sized.isFeasible ? !triesLoops : !mayExchange;
  const { tree, sizing } = isFinal ? sized : await designLooped(run, layouts, search, sized);

  const isSameTree = tree === sized.tree && builtEdges(model, sizing).length === tree.length;
  const isRounded = options.minSegmentLength + options.segmentRounding > 0;
  return { tree, sizing, treeProvenOptimal: provenOptimal && sized.isExact && isSameTree && !isRounded };
}

async function findLayouts(run: Run): Promise<SearchResult> {
  const { options, log, threads } = run;
  const isKept = options.layout === 'KEEP';
  const model = isKept ? withEveryLinkPaidFor(run) : run.model;
  const withCover = options.redundancy !== 'NONE' && !isKept;
  const startTree = startEdges(run);
  if (!options.searchLayout) {
    log.phase('STARTING_TREE');
    const tree = completeTree(model, startTree ?? []);
    log.treesPriced++;
    log.improved(tree, new TreePricer(model).price(tree));
    const cover = withCover ? await new CoverFinder(model).cheapest(tree, run.budget.share(0.2)) : [];
    return { layouts: [{ tree, cover, cost: Infinity }], provenOptimal: false };
  }
  log.phase('LAYOUT_SEARCH');
  const keep = Math.round(
    Math.max(KEPT_LAYOUTS.fewest, Math.min(KEPT_LAYOUTS.most, KEPT_LAYOUT_NODES / model.graph.nodeCount)),
  );
  return searchLayout(
    model,
    { seed: options.seed, budget: searchBudget(run), threads, startTree, withCover, keep },
    log,
  );
}

function searchBudget({ budget, options, model }: Run): Budget {
  if (options.redundancy === 'SUPPLY') return budget.share(SEARCH_SHARE.failures);
  if (options.layout === 'KEEP') {
    return budget.share(
      Math.min(SEARCH_SHARE.keptLayout, (KEPT_SEARCH_SECONDS_A_NODE * model.graph.nodeCount) / budget.secondsLeft()),
    );
  }
  const mayHaveLoops = options.redundancy === 'CONNECTED' || loopsMayPay(model) || model.rules.fixed.includes(1);
  if (options.sizing === 'SINGLE' && (mayHaveLoops || !isQuickInWholeSizes(model))) {
    return budget.share(SEARCH_SHARE.wholeSizes);
  }
  if (mayHaveLoops || !isPricedExactly(model)) return budget.share(SEARCH_SHARE.loops);
  return budget.reserving(
    Math.min(SIZING_SECONDS.start + SIZING_SECONDS.node * model.graph.nodeCount, budget.secondsLeft() / 2),
  );
}

/** Where every link is built anyway, a tree costs only what its pipes cost beyond the cheapest size. */
function withEveryLinkPaidFor({ model, log }: Run): Model {
  const cheapest = withCheapestPipes(model, emptySizing(model), model.sizes.keys()).pipes;
  log.commonCost = cheapest.reduce((sum, pipe) => sum + pipeCost(pipe), 0);
  const sizes = model.sizes.map((ofLink, link) =>
    ofLink.map((size) => ({ ...size, cost: size.cost - (cheapest[link][0]?.cost ?? 0) })),
  );
  return { ...model, sizes };
}
