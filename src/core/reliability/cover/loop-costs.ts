// By edge: the price of building it at its cheapest size; nothing for one that is there already.
import { lengthOf, type Model } from '../../network/model.js';
import { cheapestSize } from '../../sizing/sizing.js';

export function loopCosts(model: Model): Float64Array {
  const { graph, rules, sizes } = model;
  return Float64Array.from(graph.edges, (_, edge) =>
    rules.present[edge] || !rules.open[edge] ? 0 : cheapestSize(sizes[edge]).cost * lengthOf(model, edge),
  );
}
