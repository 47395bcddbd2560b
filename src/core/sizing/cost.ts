// The cost of a sizing: pipes, raised sources, and pumps with their energy.
import { kilowattPresentValue, kilowattsDrawn, pumpPrice } from '../hydraulics/pumping-cost.js';
import type { Cost, DesignedPump } from '../network/design.js';
import type { Model } from '../network/model.js';
import type { PumpDuty } from '../network/plan.js';
import type { EnergyPricing, PumpSite } from '../network/problem.js';
import { pipeCost, type Sizing } from './sizing.js';

/** By loading, then by edge. */
export type Flows = ArrayLike<number>[];

export function costOf(model: Model, sizing: Sizing, flows: Flows): Cost {
  const pipes = sizing.pipes.reduce((sum, pipe) => sum + pipeCost(pipe), 0);
  const sourceRaising = model.problem.sources.reduce(
    (sum, { raiseCost = 0 }, source) => sum + raiseCost * sizing.raises[source],
    0,
  );
  const pumps = designedPumps(model, sizing, flows);
  const pumpCapital = pumps.reduce((sum, pump) => sum + pump.capitalCost, 0);
  const pumpEnergy = pumps.reduce((sum, pump) => sum + pump.energyCost, 0);
  return { total: pipes + sourceRaising + pumpCapital + pumpEnergy, pipes, sourceRaising, pumpCapital, pumpEnergy };
}

/** One for each pump site. */
export function designedPumps({ problem, graph, loadings }: Model, sizing: Sizing, flows: Flows): DesignedPump[] {
  return problem.pumps.flatMap(({ id, site }, pump) => {
    if (!site) return [];
    const duties = loadings.map((loading, index) => ({
      loadingId: loading.id,
      flow: Math.max(0, flows[index][graph.linkCount + pump]),
      head: sizing.pumpHeads[index][pump],
    }));
    const hours = loadings.map(({ hoursPerYear }) => hoursPerYear);
    return pricedPump(id, site, duties, hours, problem.energy);
  });
}

/** `hours` has, for each duty, how long it lasts in a year. */
export function pricedPump(
  id: string,
  site: PumpSite,
  duties: PumpDuty[],
  hours: number[],
  energy?: EnergyPricing,
): DesignedPump {
  const kilowatts = duties.map(({ flow, head }) => kilowattsDrawn(site, flow, head));
  const power = Math.max(0, ...kilowatts);
  const energyCost = kilowatts.reduce((sum, drawn, duty) => sum + drawn * kilowattPresentValue(energy, hours[duty]), 0);
  return { id, duties, power, capitalCost: pumpPrice(site, power), energyCost };
}

/** The price of the dearest pipe along all the links: a scale for penalties that no saving outweighs. */
export function costScale({ problem, sizes }: Model): number {
  const dearest = (link: number): number => sizes[link].reduce((most, size) => Math.max(most, size.cost), 0);
  const pipes = problem.links.reduce((sum, { length }, link) => sum + length * dearest(link), 0);
  return pipes + problem.sources.reduce((sum, { raiseCost = 0 }) => sum + raiseCost, 0) || 1;
}
