// A plan as the EPANET model in which its steady states are solved.
import { edgesAt, indexOf, NONE, type Graph } from '../../graph/graph.js';
import { layPipes, type PipeOrigin } from '../../network/as-built.js';
import type { Model } from '../../network/model.js';
import type { Plan } from '../../network/plan.js';
import type { Network, Source } from '../../network/problem.js';
import { tankStateOf } from '../../network/tanks.js';
import { edgeRulesOf, graphOf, type EdgeRules } from '../../network/topology.js';
import { Reach } from '../reach.js';
import { epanetNetwork } from './epanet-network.js';
import { inpSections, inpText, KILOWATTS_PER_HORSEPOWER, type InpSections } from './inp.js';

/** A plan as EPANET holds it, in litres a second. The model's nodes keep their indices in `graph`. */
export interface EpanetModel {
  /** Names everything by its index, so that no id of a user's reaches EPANET's parser. */
  inp: string;
  /** The level that heads in `inp` count from. EPANET's rounding grows with the heads, and tells at high altitude. */
  datum: number;
  network: Network;
  /** Its edges have the same indices in EPANET. */
  graph: Graph;
  rules: EdgeRules;
  reach: Reach;
  /** By node: a junction's index in EPANET, or `NONE` where nothing touches it. */
  slots: Int32Array;
  /** By edge: the model's edge that it belongs to, or `NONE` for a stub. */
  owners: Int32Array;
  /** By edge, for pipes other than stubs. */
  kinds: (PipeOrigin['kind'] | undefined)[];
  /** By edge: whether it stands for a pump site, and so points upstream. */
  siteValves: boolean[];
}

export function epanetModel(model: Model, plan: Plan): EpanetModel {
  const { problem, origins } = layPipes(model.problem, plan);
  const network = epanetNetwork({ ...problem, sources: problem.sources.map(withLevelOf(model)) });
  const graph = graphOf(network);
  const sites = new Set(problem.pumps.filter((pump) => pump.site).map((pump) => pump.id));
  const siteValves = graph.edges.map(({ id }) => sites.has(id));
  const rules = edgeRulesOf(network);
  const datum = network.sources.at(0)?.head ?? 0;
  const isTouched = ({ id }: { id: string }): boolean => edgesAt(graph, indexOf(graph.nodeIndex, id)).length > 0;
  const sources = network.sources.filter(isTouched).map((source) => ({ id: source.id, head: source.head - datum }));
  const junctions = network.junctions
    .filter(isTouched)
    .map((junction) => ({ ...junction, elevation: junction.elevation - datum }));
  // EPANET 2.3 turns kilowatts into horsepower twice.
  const pumps = network.pumps.map((pump) => ({ ...pump, power: pump.power && pump.power * KILOWATTS_PER_HORSEPOWER }));
  const sections = inpSections(
    { ...network, pumps, sources, junctions },
    {
      flowUnit: 'LPS',
      nodeName: (id) => `n${indexOf(graph.nodeIndex, id)}`,
      edgeName: (id) => `e${indexOf(graph.edgeIndex, id)}`,
    },
  );
  holdTanks(sections, network, datum);
  if (problem.operation?.options?.emitterBackflow === false) sections.OPTIONS.push(['BACKFLOW ALLOWED', 'NO']);
  // EPANET wants a junction and a source that are joined, which a network that is not yet built may lack.
  sections.JUNCTIONS.push(['tap', 0, 0]);
  sections.RESERVOIRS.push(['well', 0]);
  sections.VALVES.push(['shut', 'well', 'tap', 1, 'TCV', 0, 0]);
  sections.STATUS.push(['shut', 'CLOSED']);

  const slots = new Int32Array(graph.nodeCount).fill(NONE);
  let slot = 0;
  for (let node = graph.sourceCount; node < graph.nodeCount; node++) {
    if (edgesAt(graph, node).length > 0) slots[node] = slot++;
  }
  return {
    // Nodes must come before the links that name them.
    inp: inpText({ JUNCTIONS: [], RESERVOIRS: [], TANKS: [], ...sections }),
    datum,
    network,
    graph,
    rules,
    reach: new Reach(
      graph,
      Int8Array.from(rules.oneWay, (oneWay, edge) => (siteValves[edge] ? -1 : oneWay)),
    ),
    slots,
    owners: Int32Array.from(graph.edges, ({ id }) => model.graph.edgeIndex.get(origins.get(id)?.linkId ?? id) ?? NONE),
    kinds: graph.edges.map(({ id }) => origins.get(id)?.kind),
    siteValves,
  };
}

/** Raising a tank leaves it as full as it was. */
function withLevelOf({ problem }: Model): (raised: Source, index: number) => Source {
  return (raised, index) => {
    const { head, tank } = problem.sources[index];
    return tank ? { ...raised, tank: { ...tank, elevation: tank.elevation + raised.head - head } } : raised;
  };
}

/** Turns the reservoirs that stand for full or empty tanks into tanks that are exactly so, whose links EPANET shuts. */
function holdTanks(sections: InpSections, { sources }: Network, datum: number): void {
  const written = new Set(sections.RESERVOIRS.map(([name]) => name));
  const tanks = sources.flatMap((source, node) => {
    const { isFull, isEmpty } = tankStateOf(source);
    if (!(isFull || isEmpty) || !written.delete(`n${node}`)) return [];
    const level = isEmpty ? 0 : 1;
    return [[`n${node}`, source.head - datum - level, level, 0, isFull ? level : 1, 1, 0]];
  });
  sections.RESERVOIRS = sections.RESERVOIRS.filter(([name]) => written.has(name));
  sections.TANKS = tanks;
}
