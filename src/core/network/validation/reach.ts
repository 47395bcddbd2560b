// Reports the demands, under any loading, that water cannot get to: once for each cause.
import { NONE, otherEnd, walk, type Forest, type Graph } from '../../graph/graph.js';
import { passes } from '../model.js';
import { hasPeriod } from '../period.js';
import type { Edge, Link, Problem } from '../problem.js';
import { tankStateOf, withTanksAsReservoirs } from '../tanks.js';
import { edgeRulesOf, graphOf } from '../topology.js';
import { listed, quoted, type Report } from './place.js';

/** The problem has a source. */
export function checkReach(problem: Problem, report: Report): void {
  const known = new Set([...problem.sources, ...problem.junctions].map((node) => node.id));
  // An unknown end is a fault of its own. Taking it for a source keeps one slip from stranding half the network.
  const end = (id: string): string => (known.has(id) ? id : problem.sources[0].id);
  const mended = <T extends Edge>(edges: T[]): T[] =>
    edges.map((e) => (known.has(e.from) && known.has(e.to) ? e : { ...e, from: end(e.from), to: end(e.to) }));
  const network = {
    ...problem,
    links: mended(problem.links),
    pumps: mended(problem.pumps),
    valves: mended(problem.valves),
  };
  const graph = graphOf(network);
  const rules = edgeRulesOf(hasPeriod(problem) ? withTanksAsReservoirs(network) : network);
  const feeds = (edge: number, node: number): boolean => passes({ graph, rules }, edge, node);
  const drains = (edge: number, node: number): boolean => feeds(edge, otherEnd(graph, edge, node));

  const { demanding, injecting } = demandsOf(problem);
  const nodesOf = (ids: Iterable<string>): number[] => [...ids].flatMap((id) => graph.nodeIndex.get(id) ?? []);
  const sources = nodesOf(problem.sources.map((source) => source.id));
  // A well feeds the network as a source does, provided that what it gives can run off to one.
  const drained = walk(graph, drains, sources);
  const wells = nodesOf(injecting).filter((node) => drained.depth[node] !== NONE);
  const fed = walk(graph, feeds, [...sources, ...wells]);

  const byCause = new Map<string, number[]>();
  let obstacles: Int32Array | undefined;
  const isRun = hasPeriod(problem);
  problem.junctions.forEach(({ id, demands }, index) => {
    const node = graph.nodeIndex.get(id) ?? NONE;
    const drawsLater = isRun && demands?.some(({ base }) => base > 0);
    if (!(demanding.has(id) || drawsLater) || fed.depth[node] !== NONE) return;
    const edge = (obstacles ??= obstaclesOf(graph, fed))[node];
    // What is shut at the start may be open by the time that the junction draws.
    if (!demanding.has(id) && edge !== NONE && !problem.links.at(edge)?.forbidden) return;
    const cause =
      edge === NONE
        ? 'no link leads to it from a source'
        : `${quoted(graph.edges[edge].id)} ${hindrance(problem, graph.edges[edge], rules.open[edge] === 1)} and cuts it off`;
    if (!byCause.get(cause)?.push(index)) byCause.set(cause, [index]);
  });
  for (const [cause, [first, ...rest]] of byCause) {
    const others = rest.length > 0 ? ` The same holds for ${listed(rest.map((at) => problem.junctions[at].id))}.` : '';
    report('UNREACHABLE', ['junctions', first], `has a demand, but ${cause}.${others}`);
  }
}

function hindrance(problem: Problem, { from, to, forbidden }: Edge & Pick<Link, 'forbidden'>, isOpen: boolean): string {
  if (forbidden) return 'is forbidden';
  const empty = problem.sources.find((source) => [from, to].includes(source.id) && tankStateOf(source).isEmpty);
  if (empty && !hasPeriod(problem)) return `comes from the empty tank ${quoted(empty.id)}`;
  return isOpen ? 'passes water only the other way' : 'is closed';
}

function demandsOf({ junctions, loadings }: Problem): { demanding: Set<string>; injecting: Set<string> } {
  const [demanding, injecting] = [new Set<string>(), new Set<string>()];
  const note = (id: string, demand: number | undefined): void => {
    if (!demand) return;
    demanding.add(id);
    if (demand < 0) injecting.add(id);
  };
  for (const { id, demand } of junctions) note(id, demand);
  for (const own of loadings.flatMap((loading) => loading.junctions ?? [])) {
    note(own.id, own.demand);
    note(own.id, own.extraDemand);
  }
  return { demanding, injecting };
}

/** By node: the first closed or one-way edge on the shortest way there from where water gets to. */
function obstaclesOf(graph: Graph, fed: Forest): Int32Array {
  const beyond = walk(graph, () => true, fed.order);
  const obstacles = new Int32Array(graph.nodeCount).fill(NONE);
  for (const node of beyond.order) {
    const edge = beyond.parentEdge[node];
    if (edge === NONE) continue;
    const inherited = Math.max(obstacles[graph.from[edge]], obstacles[graph.to[edge]]);
    obstacles[node] = inherited === NONE ? edge : inherited;
  }
  return obstacles;
}
