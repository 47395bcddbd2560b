// The ways to build each edge where a day's water passes it in so many hours: a convex curve for each.
import { kilowattPresentValue, kilowattsDrawn, pumpPrice } from '../../hydraulics/pumping-cost.js';
import type { Model } from '../../network/model.js';
import type { PumpSite } from '../../network/problem.js';
import { hoursAYear, peakingOf } from '../../network/storage.js';
import { linkChoices } from '../link-choices.js';
import { CostCurve } from '../tree-pricing/cost-curve.js';
import { designLoadingOf, HEAD_RANGE } from '../tree-pricing/design-loading.js';
import { EdgeCosts } from '../tree-pricing/edge-costs.js';

/** The model as it flows during those hours, in which its pumps run too. */
export function inHours(model: Model, hoursADay: number): Model {
  const [mean] = model.loadings;
  const demand = mean.demand.map((flow) => flow * peakingOf(hoursADay));
  return { ...model, loadings: [{ ...mean, demand, hoursPerYear: hoursAYear(hoursADay) }] };
}

export class EdgeOptions {
  readonly costs: EdgeCosts;
  /** No node can stand above this head. */
  readonly ceiling: number;
  /** How far the edge last asked about misses its limits, however it is built. */
  violation = 0;
  private readonly model: Model;
  private readonly one: CostCurve[] = [];

  constructor(
    model: Model,
    private readonly hoursADay: number,
  ) {
    this.model = inHours(model, hoursADay);
    const loading = designLoadingOf(this.model);
    this.costs = new EdgeCosts(this.model, loading);
    this.ceiling = loading.ceiling;
  }

  /** Valid until the next call. Unless `exact`, one curve stands for them all. `node` is the end further from the root. */
  of(edge: number, node: number, meanFlow: number, exact: boolean): CostCurve[] {
    const { graph, problem, sizes, rules } = this.model;
    const flow = meanFlow * peakingOf(this.hoursADay);
    const hull = (this.one[0] = this.costs.curveOf(edge, node, flow));
    this.violation = hull.violation;
    if (hull.violation > 0 || flow === 0) return this.one;
    // A pipe beside an existing one, or in its place, is there for the whole length or not at all.
    if (edge < graph.linkCount)
      return exact && rules.present[edge] && sizes[edge].length > 0 ? this.wholePipes(edge, flow) : this.one;
    const site = problem.pumps.at(edge - graph.linkCount)?.site;
    return site?.minPower ? this.pumpOrNone(site, flow) : this.one;
  }

  private wholePipes(link: number, flow: number): CostCurve[] {
    return linkChoices(this.model, link, [flow])
      .filter(({ overload }) => overload === 0)
      .map(({ losses, cost }) => new CostCurve().setPoint(losses[0], cost));
  }

  private pumpOrNone(site: PumpSite, flow: number): CostCurve[] {
    const { maxHead = HEAD_RANGE, minPower = 0, costPerKilowatt } = site;
    const perKilowatt = kilowattPresentValue(this.model.problem.energy, this.model.loadings[0].hoursPerYear);
    const smallest = minPower / kilowattsDrawn(site, flow, 1);
    const heads = smallest < maxHead ? [maxHead, smallest] : [maxHead];
    const corners = heads.map((head) => {
      const kilowatts = kilowattsDrawn(site, flow, head);
      return { drop: -head, cost: pumpPrice(site, kilowatts) + perKilowatt * kilowatts };
    });
    const idle = { drop: 0, cost: minPower * costPerKilowatt };
    return [new CostCurve().setPoint(0, 0), ...(maxHead > 0 ? [new CostCurve().setCorners([...corners, idle])] : [])];
  }
}
