// Available fire flow by bisection over EPANET, written to be fast: the project stays open, each solve starts from the
// last one's flows, heads are read in one call, and each bracket starts from the flow of the hydrant before.
import { epanetModel } from '../../dist/core/hydraulics/epanet/epanet-model.js';
import { NodeProperty, Option, Toolkit } from '../../dist/core/hydraulics/epanet/toolkit.js';

const LITRES = 1000;
const MOST_FLOW = 10;
const LEAST_FLOW = 1e-6;

/**
 * Returns a function from hydrants' ids to their flows, each the middle of a bracket that is `width` of it wide.
 * Junctions that are too low without a fire limit only themselves. It suits a plan without pump sites.
 */
export async function epanetFireFlows(moment, residualPressure, precision) {
  const [built, open] = [epanetModel(moment.model, moment.plan), await Toolkit.loader()];
  return (ids) => {
    const toolkit = open(built.inp);
    const flows = ids.map(
      bisection(toolkit, { ...moment, ...built, graph: moment.model.graph }, residualPressure, precision),
    );
    toolkit.close();
    return flows;
  };
}

function bisection(
  toolkit,
  { model: { problem }, graph, loading, slots, datum },
  residualPressure,
  { width, accuracy },
) {
  toolkit.setOption(Option.Accuracy, accuracy);
  toolkit.setOption(Option.HeadError, 0);
  const draw = (node, flow) =>
    toolkit.setNode(slots[node], NodeProperty.BaseDemand, LITRES * (loading.demand[node] + flow));
  const junctions = [...graph.nodeIds.keys()].filter((node) => node >= graph.sourceCount && slots[node] >= 0);
  const floors = new Float64Array(toolkit.nodeCount);
  for (const node of junctions) {
    draw(node, 0);
    floors[slots[node]] = problem.junctions[node - graph.sourceCount].elevation + residualPressure - datum;
  }
  toolkit.reset();
  toolkit.run();
  const calm = toolkit.nodeValues(NodeProperty.Head).slice();
  const drawing = junctions.filter((node) => loading.demand[node] > 0).map((node) => slots[node]);
  const watched = Int32Array.from(drawing.filter((slot) => calm[slot] >= floors[slot]));

  const holds = (node, flow) => {
    draw(node, flow);
    if (!toolkit.run()) {
      toolkit.reset();
      if (!toolkit.run()) return false;
    }
    const heads = toolkit.nodeValues(NodeProperty.Head);
    for (let index = 0; index < watched.length; index++)
      if (heads[watched[index]] < floors[watched[index]]) return false;
    return heads[slots[node]] >= floors[slots[node]];
  };
  let start = 0.01;
  return (id) => {
    const node = graph.nodeIndex.get(id);
    if (!(calm[slots[node]] >= floors[slots[node]])) return 0;
    let [low, high] = [0, Infinity];
    for (let flow = start; low < MOST_FLOW && high > LEAST_FLOW && high - low > width * low;) {
      if (holds(node, flow)) low = flow;
      else high = flow;
      flow = high < Infinity ? (low + high) / 2 : Math.min(2 * low, MOST_FLOW);
    }
    draw(node, 0);
    return (start = high < Infinity ? (low + high) / 2 : low);
  };
}
