// Finds the links to add to a tree so that no link's failure cuts off a demand, wherever the candidates allow.
import { flagsOf, forestOf } from '../../graph/forests.js';
import { NONE } from '../../graph/graph.js';
import type { Model } from '../../network/model.js';
import { Budget } from '../../search/budget.js';
import { designLoadingOf } from '../../sizing/tree-pricing/design-loading.js';
import { Exposure } from '../exposure.js';
import { loopCosts } from './loop-costs.js';
import { routesOf } from './routes.js';
import { SetCover } from './set-cover.js';

/** HiGHS settles this many routes in about a second. A larger cover is solved a district at a time. */
const ROUTES_AT_ONCE = 200;

export class CoverFinder {
  private readonly exposure: Exposure;
  private readonly costs: Float64Array;
  /** By node: no head could meet its minimum pressure. */
  private readonly isTooHigh: boolean[];

  constructor(private readonly model: Model) {
    this.exposure = new Exposure(model);
    this.costs = loopCosts(model);
    const { minHead, ceiling } = designLoadingOf(model);
    this.isTooHigh = Array.from(minHead, (head) => head > ceiling);
  }

  /** A good cover, at once. It is `start` if that will do. Fixed edges count as built, and are not listed. */
  greedy(tree: number[], start: number[] = []): number[] {
    const willDo = this.exposure.avoidable([...this.withFixed(tree), ...start]).length === 0;
    return willDo ? start : this.finish(tree, this.setCoverOf(tree, start));
  }

  /** The cheapest cover at the links' cheapest sizes, or the best found within the budget. */
  async cheapest(tree: number[], budget = new Budget(), start: number[] = []): Promise<number[]> {
    const cover = this.setCoverOf(tree, start);
    const routes = [...cover.chosen].sort((a, b) => a.position - b.position);
    const districts = Math.ceil(routes.length / ROUTES_AT_ONCE);
    const size = Math.ceil(routes.length / districts);
    for (let district = 0; district < districts && !budget.isSpent(); district++) {
      await cover.replace(routes.slice(district * size, (district + 1) * size), budget);
    }
    return this.finish(tree, cover);
  }

  private setCoverOf(tree: number[], start: number[]): SetCover {
    const { model, costs, isTooHigh } = this;
    const { graph } = model;
    const forest = forestOf(graph, tree);
    const built = this.withFixed(tree);
    const [isBuilt, isInStart] = [flagsOf(built, graph), flagsOf(start, graph)];
    const search = { model, forest, costs, isExposed: flagsOf(this.exposure.avoidable(built), graph) };
    const isBarred = (node: number): boolean => isTooHigh[node] && forest.depth[node] === NONE;
    const routes = routesOf({
      ...search,
      mayUse: (link) => !isBuilt[link] && !isBarred(graph.from[link]) && !isBarred(graph.to[link]),
    });
    // Those through a maze may be missing from the routes above.
    const given = routesOf({ ...search, mayUse: (link) => !isBuilt[link] && isInStart[link] === 1 });
    const isGiven = new Set(given.map(({ links }) => links.join()));
    const cover = new SetCover([...given, ...routes.filter(({ links }) => !isGiven.has(links.join()))], costs);
    for (const route of given) cover.add(route);
    cover.completeGreedily();
    return cover;
  }

  /** One-way edges can call for several routes in a row, which the set cover does not see. */
  private finish(tree: number[], cover: SetCover): number[] {
    const links = cover.links();
    return [...links, ...this.exposure.detours([...this.withFixed(tree), ...links])].sort((a, b) => a - b);
  }

  private withFixed(tree: number[]): number[] {
    const { graph, rules } = this.model;
    const isInTree = flagsOf(tree, graph);
    return [...graph.edges.keys()].filter((edge) => isInTree[edge] || (rules.fixed[edge] && rules.open[edge]));
  }
}
