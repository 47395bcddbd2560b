// Which failures cut off a demand, set against those that would even if every candidate were built.
import { bridgesOf, type Bridges } from '../graph/bridges.js';
import { flagsOf } from '../graph/forests.js';
import { NONE, otherEnd, walk } from '../graph/graph.js';
import { shortestPaths } from '../graph/shortest-paths.js';
import type { UnprotectedLink } from '../network/design.js';
import { lengthOf, passes, type Model } from '../network/model.js';
import { cheapestSize } from '../sizing/sizing.js';
import type { Unsurvivable } from './unsurvivable.js';

export const JUNCTIONS_NAMED = 20;

export class Exposure {
  private readonly unavoidable: Bridges;

  constructor(private readonly model: Model) {
    this.unavoidable = bridgesOf(model, () => true);
  }

  /** The built links whose failure cuts off a demand that other candidates could still reach. */
  avoidable(built: number[]): number[] {
    const { demandsCutOff } = this.bridges(built);
    const isAvoidable = (link: number): boolean => demandsCutOff[link] > this.unavoidable.demandsCutOff[link];
    return built.filter((edge) => edge < this.model.graph.linkCount && isAvoidable(edge));
  }

  /** The built links that no candidate goes round, and those whose failure the other routes cannot make good. */
  unprotected(built: number[], unsurvivable: Unsurvivable = new Map()): UnprotectedLink[] {
    const { graph, hasDemand } = this.model;
    const described = (link: number, reason: UnprotectedLink['reason'], junctions: number[]): UnprotectedLink => {
      const junctionIds = junctions.slice(0, JUNCTIONS_NAMED).map((node) => graph.nodeIds[node]);
      return { linkId: graph.edges[link].id, reason, junctionCount: junctions.length, junctionIds };
    };
    return built.flatMap((link) => {
      const short = unsurvivable.get(link);
      if (short) return [described(link, 'NOT_ENOUGH_HEAD', short)];
      if (link >= graph.linkCount || this.unavoidable.demandsCutOff[link] === 0) return [];
      return [
        described(
          link,
          'NO_OTHER_ROUTE',
          this.unavoidable.nodesCutOff(link).filter((node) => hasDemand[node]),
        ),
      ];
    });
  }

  /**
   * The further links that leave no failure avoidable. A cover that was chosen without regard to one-way edges may
   * need some.
   */
  detours(built: number[]): number[] {
    const added: number[] = [];
    for (let [link] = this.avoidable(built); link !== undefined; [link] = this.avoidable([...built, ...added])) {
      added.push(...this.cheapestDetour([...built, ...added], link));
    }
    return added;
  }

  private cheapestDetour(built: number[], failed: number): number[] {
    const { model } = this;
    const { graph, hasDemand, sizes } = model;
    const isBuilt = flagsOf(built, graph);
    const isWorking = (edge: number, node: number): boolean => edge !== failed && passes(model, edge, node);
    const fed = walk(graph, (edge, node) => isBuilt[edge] === 1 && isWorking(edge, node));
    const price = (edge: number, node: number): number => {
      if (!isWorking(edge, node)) return Infinity;
      return isBuilt[edge] ? 0 : cheapestSize(sizes[edge]).cost * lengthOf(model, edge);
    };
    const { order, parentEdge } = shortestPaths(graph, price, fed.order);
    const cutOff = new Set(this.bridges(built).nodesCutOff(failed));
    const [nearest] = order.filter((node) => hasDemand[node] && cutOff.has(node));
    const path: number[] = [];
    for (let node = nearest; parentEdge[node] !== NONE; node = otherEnd(graph, parentEdge[node], node)) {
      if (!isBuilt[parentEdge[node]]) path.push(parentEdge[node]);
    }
    return path;
  }

  private bridges(built: number[]): Bridges {
    const isBuilt = flagsOf(built, this.model.graph);
    return bridgesOf(this.model, (edge) => isBuilt[edge] === 1);
  }
}
