// From the design of a sited problem to that of the user's, with the price of its tanks and pumps.
import type { Design } from '../../network/design.js';
import type { Problem } from '../../network/problem.js';
import { hoursAYear, tankCost, tankFor, type DesignedTank, type Storage } from '../../network/storage.js';
import { tankZonesOf } from '../../network/tank-zones.js';
import { pricedPump } from '../../sizing/cost.js';
import { withUsersCounted } from './exposed-users.js';
import type { SitedProblem } from './sited-problem.js';

export function withTanksPriced(problem: Problem, storage: Storage, sited: SitedProblem, design: Design): Design {
  const built = new Set([...design.links, ...problem.pumps, ...problem.valves].map(({ id }) => id));
  const planned = sited.zones.map((zone) => ({ ...zone, outlets: zone.outlets.filter((id) => built.has(id)) }));
  const tanks = tankZonesOf(problem, { links: design.links, tanks: planned }).map((zone): DesignedTank => {
    const size = tankFor(storage, zone.demand);
    if (!size) throw new Error(`The design has a tank at junction "${zone.junction}" that is larger than any on sale.`);
    return { ...zone, volume: size.volume, cost: tankCost(storage, size, zone.height) };
  });
  const duties = new Map(design.pumps.map(({ id, duties }) => [id, duties]));
  const pumps = problem.pumps.flatMap(({ id, site }) => {
    const hours = hoursAYear(sited.zonePumps.has(id) ? storage.drawHours : storage.fillHours);
    return site ? pricedPump(id, site, duties.get(id) ?? [], [hours], problem.energy) : [];
  });
  const added = {
    tanks: tanks.reduce((sum, { cost }) => sum + cost, 0),
    pumpCapital: pumps.reduce((sum, { capitalCost }) => sum + capitalCost, 0),
    pumpEnergy: pumps.reduce((sum, { energyCost }) => sum + energyCost, 0),
  };
  const ownCount = problem.sources.length;
  return {
    ...design,
    cost: { ...design.cost, ...added, total: design.cost.total + added.tanks + added.pumpCapital + added.pumpEnergy },
    tanks,
    pumps,
    redundancy: withUsersCounted(problem, sited.problem, tanks, design.redundancy),
    sources: design.sources.slice(0, ownCount),
    states: design.states.map((state) => ({ ...state, sources: state.sources.slice(0, ownCount) })),
  };
}
