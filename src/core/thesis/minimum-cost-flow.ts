// Rowell's two flow models, which fix each source's supply before any pipe is sized (section 2.4.1.2 c and d).
import { forestEdges, forestOf } from '../graph/forests.js';
import { edgesAt } from '../graph/graph.js';
import { HAZEN_WILLIAMS } from '../hydraulics/head-loss.js';
import { flowLimitOf } from '../hydraulics/pump-curve.js';
import { lengthOf, passes, type Model } from '../network/model.js';
import type { CatalogueEntry } from '../network/problem.js';
import type { Budget } from '../search/budget.js';
import { LinearProgram } from '../sizing/linear-program.js';
import { continuityFlows, suppliesOf } from '../sizing/tree-flows.js';
import { treeSearch, type Ranked } from './treesearch.js';

/** LMCF: the supplies of the flow that travels least far. Undefined where the sources' caps cannot meet the demand. */
export async function linearSupplies(model: Model): Promise<number[] | undefined> {
  const { graph, problem, loadings } = model;
  const program = new LinearProgram();
  const scale = 1 / (loadings[0].demand.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0) || 1);
  const addFlow = (edge: number, fromNode: number, most = Infinity): number =>
    program.addColumn(lengthOf(model, edge), 0, passes(model, edge, fromNode) ? most * scale : 0);
  const limits = new Map(problem.valves.map((valve) => [valve.id, flowLimitOf(valve)]));
  const forward = graph.edges.map(({ id }, edge) => addFlow(edge, graph.from[edge], limits.get(id)));
  const backward = graph.edges.map((_, edge) => addFlow(edge, graph.to[edge]));
  for (let node = 0; node < graph.nodeCount; node++) {
    const edges = [...edgesAt(graph, node)];
    const columns = edges.flatMap((edge) => [forward[edge], backward[edge]]);
    const outflow = edges.flatMap((edge) => (graph.from[edge] === node ? [1, -1] : [-1, 1]));
    const drawn = loadings[0].demand[node] * scale;
    if (node >= graph.sourceCount) program.addRow(-drawn, -drawn, columns, outflow);
    else program.addRow(-Infinity, (problem.sources[node].maxSupply ?? Infinity) * scale, columns, outflow);
  }
  const values = (await program.solve())?.values;
  return (
    values &&
    suppliesOf(
      graph,
      forward.map((column, edge) => (values[column] - values[backward[edge]]) / scale),
    )
  );
}

/** NMCF: its cost is concave in flow, so its minima are forests, and exchanges of links find one. */
export async function concaveFlowForest(model: Model, start: number[], budget: Budget): Promise<number[]> {
  const { graph, rules, problem, loadings } = model;
  const exponent = (HAZEN_WILLIAMS.flowExponent * costExponent(problem.catalogue)) / HAZEN_WILLIAMS.diameterExponent;
  const rank = (tree: number[]): Ranked => {
    const flows = continuityFlows(graph, forestOf(graph, tree), loadings[0].demand);
    const isCapped = (supply: number, source: number): boolean =>
      supply > (problem.sources[source].maxSupply ?? Infinity);
    return {
      feasible: !suppliesOf(graph, flows).some(isCapped) && !tree.some((edge) => rules.oneWay[edge] * flows[edge] < 0),
      merit: tree.reduce((sum, edge) => sum + lengthOf(model, edge) * Math.abs(flows[edge]) ** exponent, 0),
    };
  };
  const forest = forestEdges(forestOf(graph, start));
  const { tree } = await treeSearch(
    { model, budget, hang: (edges) => forestOf(graph, edges), price: (edges) => Promise.resolve(rank(edges)) },
    { tree: forest, price: rank(forest) },
  );
  return tree;
}

/** C2 of equation 2.10, by least squares on the logarithms of the price list. */
function costExponent(catalogue: CatalogueEntry[]): number {
  const points = catalogue.filter(({ cost }) => cost > 0).map((size) => [Math.log(size.diameter), Math.log(size.cost)]);
  const mean = (value: (point: number[]) => number): number =>
    points.reduce((sum, point) => sum + value(point), 0) / points.length;
  const [x, y] = [mean(([diameter]) => diameter), mean(([, cost]) => cost)];
  const slope = mean(([diameter, cost]) => (diameter - x) * (cost - y)) / mean(([diameter]) => (diameter - x) ** 2);
  return slope > 0 ? slope : 1;
}
