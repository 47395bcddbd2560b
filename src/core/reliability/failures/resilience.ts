// Todini's resilience index (Urban Water, 2000): the power that reaches the junctions above their minimum heads, over
// the power that the sources and pumps have to spare above the same. A junction with no minimum needs ground level.
// Undefined where they have none to spare.
import type { HydraulicState } from '../../network/hydraulic-state.js';
import type { Network } from '../../network/problem.js';

export function resilienceIndex({ pumps }: Pick<Network, 'pumps'>, state: HydraulicState): number | undefined {
  const pumpIds = new Set(pumps.map(({ id }) => id));
  let [surplus, spare] = [0, 0];
  for (const { outflow, head } of state.sources) spare += outflow * head;
  for (const { id, flow, headLoss } of state.links) if (pumpIds.has(id)) spare -= flow * headLoss;
  for (const { demand, head, pressure, margin = pressure } of state.junctions) {
    // An inflow supplies power at its own head, as a source does.
    const above = demand > 0 ? margin : 0;
    surplus += demand * above;
    spare -= demand * (head - above);
  }
  return spare > 0 ? surplus / spare : undefined;
}
