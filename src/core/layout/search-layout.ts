// The layout search: the cheapest trees and their covers, by enumeration or annealing.
import type { Model } from '../network/model.js';
import { CoverFinder } from '../reliability/cover/cheapest-cover.js';
import { SMALL_NODES, type Budget } from '../search/budget.js';
import type { SearchLog } from '../search/search-log.js';
import { isPricedExactly } from '../sizing/tree-pricing/design-loading.js';
import { completeTree } from './complete-tree.js';
import { Elite, isBetterMerit } from './elite.js';
import { hasFewTrees, visitEveryTree } from './enumeration.js';
import { LayoutState, type Layout, type RankedLayout } from './layout-state.js';
import { ParallelChains } from './parallel-chains.js';
import { Schedule } from './schedule.js';

export type { Layout };

export interface SearchRequest {
  seed: number;
  budget: Budget;
  threads: number;
  startTree?: number[];
  /** Prices each tree with the links that protect it. */
  withCover: boolean;
  /** The most layouts to return. */
  keep: number;
}

export interface SearchResult {
  /** Best first; never empty. */
  layouts: Layout[];
  /** Every tree was priced exactly, and the first layout's is the cheapest. */
  provenOptimal: boolean;
}

/** Trees times nodes: about half a second's pricing. */
const ENUMERATION_WORK = 500_000;
/** Without a deadline the result must not depend on the machine, so neither may the number of chains. */
const CHAINS = { untimed: 2, most: 8 };
/** In a shorter search the other cores are better left to the compiler, and a second thread lowers the total. */
const FOR_THREADS = { chords: 6, seconds: 2 };
/** Shares of the time. */
const TIME = { enumeration: 0.5, exactCover: 0.06 };
/** The search leaves its best layouts close to their cheapest covers, so only the first few are worth HiGHS's time. */
const EXACT_COVERS = 3;
/** Kept layouts differ by an edge, and by one more for so many nodes. */
const NODES_PER_DIFFERENCE = 50;
/** Layouts of this many nodes in all take too little time to finish for it to matter. */
const CHEAP_NODES = 3000;

/** Finds the cheapest trees that it can. It blocks its thread for most of the time, and ends the threads it starts. */
export async function searchLayout(model: Model, request: SearchRequest, log: SearchLog): Promise<SearchResult> {
  const { budget, withCover } = request;
  const search = new Search(model, request, log);
  const cheapestTree = search.enumerate(budget.share(TIME.enumeration));
  if (!cheapestTree || withCover) await search.anneal(withCover ? budget.share(1 - TIME.exactCover) : budget);
  const layouts = await search.finish();

  const [{ tree, cost }] = layouts;
  const inTree = new Set(tree);
  const isCheapest = cheapestTree?.length === tree.length && cheapestTree.every((edge) => inTree.has(edge));
  const hasFixedLoop = model.rules.fixed.some((fixed, edge) => fixed && model.rules.open[edge] && !inTree.has(edge));
  return { layouts, provenOptimal: isCheapest && cost !== Infinity && !hasFixedLoop && isPricedExactly(model) };
}

class Search {
  private readonly state: LayoutState;
  private readonly elite: Elite;
  private readonly covers: CoverFinder | undefined;
  /** What pricing the start took, and so what pricing the result will. */
  private readonly secondsForOne: number;

  constructor(
    private readonly model: Model,
    private readonly request: SearchRequest,
    private readonly log: SearchLog,
  ) {
    this.state = new LayoutState(model, request.withCover);
    this.elite = new Elite(request.keep, 1 + Math.floor(model.graph.nodeCount / NODES_PER_DIFFERENCE));
    this.covers = request.withCover ? new CoverFinder(model) : undefined;
    const tree = completeTree(model, request.startTree ?? []);
    log.tick();
    const cover = this.covers?.greedy(tree) ?? [];
    log.tick();
    const startedAt = log.elapsedSeconds;
    log.treesPriced++;
    this.offer(this.priced(tree, cover));
    this.secondsForOne = log.elapsedSeconds - startedAt;
  }

  /** The cheapest tree of all, where they are few and there was time to price them. */
  enumerate(budget: Budget): number[] | undefined {
    const { state, log, model, covers } = this;
    state.load({ tree: this.elite.best.tree, cover: [] });
    if (!hasFewTrees(state, Math.max(1, ENUMERATION_WORK / model.graph.nodeCount))) return undefined;
    const trees = covers ? new Elite(1) : this.elite;
    // The first tree is the start, which has been counted.
    log.treesPriced--;
    const isComplete = visitEveryTree(state, () => {
      log.treesPriced++;
      if (trees.wants(state.merit())) {
        if (covers) trees.offer(state.snapshot());
        else this.offer(state.snapshot());
      }
      return state.chords.length === 0 || !this.poll(budget);
    });
    if (covers) this.offer(this.covered(trees.best.tree));
    return isComplete ? trees.best.tree : undefined;
  }

  async anneal(whole: Budget): Promise<void> {
    const { state, elite, log } = this;
    const { seed, keep } = this.request;
    const budget = whole.reserving(this.secondsForOne);
    if (state.chords.length === 0 || budget.isSpent()) return;
    const hasTime = budget.isTimed
      ? budget.secondsLeft() > FOR_THREADS.seconds
      : state.model.graph.nodeCount > SMALL_NODES;
    const isLong = state.chords.length > FOR_THREADS.chords && hasTime;
    const threads = isLong ? this.request.threads : 1;
    const count = budget.isTimed ? Math.min(threads, CHAINS.most) : CHAINS.untimed;
    const pricedBefore = log.treesPriced;
    const chains = new ParallelChains(state, { count, threads, seed, keep }, (treesPriced) => {
      log.treesPriced = pricedBefore + treesPriced;
      return this.poll(budget);
    });
    try {
      await new Schedule(state, elite, budget, async (task) => {
        const outcomes = await chains.run(task);
        for (const layout of outcomes.flatMap(({ found }) => found)) this.offerFound(layout);
        return outcomes;
      }).run();
    } finally {
      await chains.close();
    }
  }

  /** Prices the kept layouts exactly, and gives them whole covers. */
  async finish(): Promise<Layout[]> {
    const { model, covers, elite } = this;
    const budget = this.request.budget.reserving(this.secondsForOne);
    const finished = new Elite(this.request.keep);
    for (const [rank, layout] of elite.layouts.entries()) {
      const isCheap = rank * model.graph.nodeCount <= CHEAP_NODES;
      if (this.poll(budget) && !isCheap) break;
      const own = this.completed(layout);
      finished.offer(own);
      if (!covers || rank >= EXACT_COVERS || !isCheap || budget.isSpent()) continue;
      // It can lose to the other: a cover through a high junction raises the heads that the tree must keep.
      finished.offer(this.priced(own.tree, await covers.cheapest(own.tree, budget, own.cover)));
    }
    const { best, layouts } = finished;
    if (isBetterMerit(best.merit, elite.best.merit)) this.log.improved(best.tree, best.cost);
    return layouts.map(({ tree, cover, cost }) => ({ tree, cover, cost }));
  }

  /** An estimate must not push out a real cost, unless covering every layout met would take too long. */
  private offerFound(layout: RankedLayout): void {
    const mayCover = layout.isExposed && this.model.graph.nodeCount <= CHEAP_NODES;
    if (this.elite.wants(layout.merit)) this.offer(mayCover ? this.completed(layout) : layout);
  }

  /** The way to a cover link through junctions without demand belongs to the cover, not the tree. */
  private completed({ tree: built, cover }: Layout): RankedLayout {
    const tree = completeTree(this.model, built);
    const inTree = new Set(tree);
    return this.covered(tree, [...cover, ...built.filter((edge) => !inTree.has(edge))]);
  }

  private covered(tree: number[], start: number[] = []): RankedLayout {
    return this.priced(tree, this.covers?.greedy(tree, start) ?? []);
  }

  private priced(tree: number[], cover: number[]): RankedLayout {
    this.state.exposureMerit = 0;
    this.state.load({ tree, cover });
    return { ...this.state.snapshot(), tree, cover };
  }

  private offer(layout: RankedLayout): void {
    if (this.elite.offer(layout)) this.log.improved(layout.tree, layout.cost);
  }

  private poll(budget: Budget): boolean {
    this.log.tick();
    return budget.isSpent();
  }
}
