// Procedure RECONNECT (section 3.3.1).
import { bridgesOf } from '../graph/bridges.js';
import { flagsOf, forestOf, pathBetween } from '../graph/forests.js';
import { NONE } from '../graph/graph.js';
import type { Model } from '../network/model.js';

/**
 * For each built link whose failure cuts off a demand, the links not yet built that would reconnect it. A link
 * between two sources needs none, and has no entry.
 */
export function reconnectingSets(model: Model, built: number[]): Map<number, number[]> {
  const { graph, rules } = model;
  const isBuilt = flagsOf(built, graph);
  const { demandsCutOff } = bridgesOf(model, (edge) => isBuilt[edge] === 1);
  const failing = built.filter((edge) => edge < graph.linkCount && demandsCutOff[edge] > 0).sort((a, b) => a - b);
  const sets = new Map(failing.map((link): [number, number[]] => [link, []]));
  const forest = forestOf(graph, built);
  for (let link = 0; link < graph.linkCount; link++) {
    const [from, to] = [graph.from[link], graph.to[link]];
    if (isBuilt[link] || !rules.open[link] || forest.depth[from] === NONE || forest.depth[to] === NONE) continue;
    // A link reconnects just those of the loop that it closes.
    for (const edge of pathBetween(graph, forest, from, to)) sets.get(edge)?.push(link);
  }
  return sets;
}
