// An edge's term in the Lagrangian: the least of its cost, its penalty and a price times its drop. Quick, and near.
import type { Model } from '../../network/model.js';
import type { EdgeCosts } from './edge-costs.js';

export class DualCosts {
  /** The results of `evaluate`. */
  cost = 0;
  drop = 0;
  /** By edge: below this flow no limit on flow bears on it. 0 for all but links. */
  readonly smoothFlow: Float64Array;

  /** By edge: where a number, the drop of a pump, valve or source stays there rather than follow the price. */
  readonly heldDrops: Float64Array;
  private readonly lengths: Float64Array;
  private readonly isTwoWayLink: Uint8Array;

  constructor(
    { graph, problem, rules }: Model,
    private readonly costs: EdgeCosts,
  ) {
    const edges = { length: graph.edgeCount + graph.sourceCount };
    this.heldDrops = new Float64Array(edges.length).fill(NaN);
    this.lengths = Float64Array.from(problem.links, (link) => link.length);
    this.isTwoWayLink = Uint8Array.from(edges, (_, edge) => Number(edge < graph.linkCount && !rules.oneWay[edge]));
    this.smoothFlow = Float64Array.from(edges, (_, edge) =>
      this.isTwoWayLink[edge] ? (costs.laws[edge]?.maxFlow ?? 0) : 0,
    );
  }

  evaluate(edge: number, node: number, flow: number, price: number): void {
    const rate = Math.abs(flow);
    const law = rate < this.smoothFlow[edge] ? this.costs.laws[edge] : undefined;
    if (law === undefined) return this.evaluateExactly(edge, node, flow, price);
    const power = this.costs.powers.of(flow);
    const hull = law.hullFor(rate);
    const at = hull.cheapestCorner(price * power);
    const length = this.lengths[edge];
    this.drop = length * power * hull.corners[at];
    this.cost = length * hull.corners[at + 1] + price * this.drop;
  }

  private evaluateExactly(edge: number, node: number, flow: number, price: number): void {
    const curve = this.costs.curveOf(edge, node, flow);
    const held = Math.max(curve.lowest, Math.min(curve.highest, this.heldDrops[edge]));
    this.drop = Number.isNaN(held) ? curve.corners[curve.cheapestCorner(price)] : held;
    this.cost = curve.costAt(this.drop) + price * this.drop + this.costs.penalty * curve.violation;
  }
}
