// Restates what EPANET cannot hold in terms that it can, with the same hydraulics.
import { NONE, walk } from '../../graph/graph.js';
import { InputError } from '../../network/fault.js';
import type { Condition, Operation } from '../../network/operation.js';
import type { Edge, HeadLossLaw, Junction, Link, Network, PipeSize, Valve } from '../../network/problem.js';
import { constantCondition, redirected } from '../../network/redirect.js';
import { graphOf } from '../../network/topology.js';
import { idMaker, type IdMaker } from '../../network/unused-id.js';
import { HAZEN_WILLIAMS } from '../head-loss.js';

/** In metres. No pipe is laid shorter, so no design may depend on one that is. */
const SHORTEST_PIPE = 0.001;
/** So short and wide that it loses under 0.01 mm at a cubic metre a second. */
const STUB = { length: SHORTEST_PIPE, diameter: 1 };
export const STUB_ROUGHNESS = { HAZEN_WILLIAMS: 150, DARCY_WEISBACH: 1e-6, CHEZY_MANNING: 0.01 };

interface Draft extends Network {
  newNodeId: IdMaker;
  newEdgeId: IdMaker;
  junctionById: Map<string, Junction>;
}

/**
 * The network with only its pipes in the ground and EPANET's own Hazen-Williams constants. A pump site becomes a check
 * valve and then a pressure breaker of the site's id that points upstream, so that its setting is the head added. A
 * valve that EPANET would refuse where it stands gets a stub of pipe. Every id that was there stays.
 */
export function epanetNetwork(network: Network): Network {
  const { name, units, headLoss, sources, junctions, links, pumps, valves, operation } = network;
  refuseMixedEmitters(junctions);
  const draft: Draft = {
    name,
    units,
    headLoss: { formula: headLoss.formula, relativeViscosity: headLoss.relativeViscosity },
    sources,
    junctions: [...junctions],
    links: links.flatMap(({ existing, length, ...link }) =>
      existing ? { ...link, length: Math.max(length, SHORTEST_PIPE), existing: equivalent(headLoss, existing) } : [],
    ),
    pumps: pumps.filter((pump) => !pump.site),
    valves: [],
    newNodeId: idMaker([...sources, ...junctions]),
    newEdgeId: idMaker([...links, ...pumps, ...valves]),
    junctionById: new Map(junctions.map((junction) => [junction.id, junction])),
  };
  if (operation)
    draft.operation = withoutEdges(
      operation,
      links.filter((link) => !link.existing),
    );
  draft.valves = separated(valves, draft);
  for (const { id, from, to, site, closed, speed } of pumps) {
    if (!site) continue;
    const inlet = addStub(draft, `${id}_inlet`, from, closed || speed === 0 ? { closed: true } : { checkValve: true });
    draft.valves.push({ id, from: to, to: inlet, type: 'PBV', diameter: STUB.diameter, setting: 0 });
  }
  return draft;
}

function withoutEdges(operation: Operation, edges: Edge[]): Operation {
  const absent = new Set(edges.map(({ id }) => id));
  return absent.size === 0 ? operation : redirected(operation, (id) => (absent.has(id) ? [] : [id]));
}

/** A model as it is run and given back: the user's pipes that are not built stay in it, closed, and no control opens them. */
export function withUnbuiltPipesClosed(built: Network): Network {
  const shut = new Set(built.links.flatMap(({ id, existing, given }) => (!existing && given ? id : [])));
  const { operation } = withoutIslands(epanetNetwork(built));
  const links = built.links.map((link) =>
    shut.has(link.id) ? { ...link, existing: link.given, closed: true, initial: undefined } : link,
  );
  const leaks = operation?.leaks?.filter(({ link }) => !shut.has(link));
  return { ...epanetNetwork({ ...built, links }), operation: operation && { ...operation, leaks } };
}

/** EPANET cannot solve a network with nodes that no link joins to a source. What waits on such a node never happens. */
export function withoutIslands(network: Network): Network {
  const graph = graphOf(network);
  const { depth } = walk(graph, () => true);
  const isAlone = (node: number): boolean => graph.firstIncident[node] === graph.firstIncident[node + 1];
  const left = new Set<string | undefined>(graph.nodeIds.filter((_, node) => depth[node] === NONE || isAlone(node)));
  if (left.size === 0) return network;
  const nodes = <T extends { id: string }>(list: T[]): T[] => list.filter(({ id }) => !left.has(id));
  const edges = <T extends Edge>(list: T[]): T[] => list.filter(({ from }) => !left.has(from));
  const settled = (condition: Condition): Condition =>
    condition.object === 'NODE' && left.has(condition.id) ? constantCondition(false, condition.join) : condition;
  const { sources, junctions, links, pumps, valves } = network;
  const operation =
    network.operation &&
    withoutEdges(
      network.operation,
      graph.edges.filter(({ from }) => left.has(from)),
    );
  return {
    ...network,
    sources: nodes(sources),
    junctions: nodes(junctions),
    links: edges(links),
    pumps: edges(pumps),
    valves: edges(valves),
    operation: operation && {
      ...operation,
      controls: operation.controls.filter(({ node }) => !left.has(node)),
      rules: operation.rules.map((rule) => ({ ...rule, conditions: rule.conditions.map(settled) })),
    },
  };
}

export function equivalent(law: HeadLossLaw, { diameter, roughness }: PipeSize): PipeSize {
  if (law.formula !== 'HAZEN_WILLIAMS') return { diameter, roughness };
  const { coefficient = HAZEN_WILLIAMS.coefficient, diameterExponent = HAZEN_WILLIAMS.diameterExponent } = law;
  const ratio =
    (HAZEN_WILLIAMS.coefficient / coefficient) * diameter ** (diameterExponent - HAZEN_WILLIAMS.diameterExponent);
  return { diameter, roughness: roughness * ratio ** (1 / HAZEN_WILLIAMS.flowExponent) };
}

function refuseMixedEmitters(junctions: Junction[]): void {
  const first = junctions.find((junction) => junction.emitter);
  const odd = junctions.findIndex(({ emitter }) => emitter && emitter.exponent !== first?.emitter?.exponent);
  if (!first || odd < 0) return;
  const message = `The emitters of junctions "${first.id}" and "${junctions[odd].id}" have different exponents, and EPANET takes only one.`;
  throw new InputError([{ code: 'UNSUPPORTED', message, path: ['junctions', odd, 'emitter', 'exponent'] }]);
}

/** EPANET lets no control valve touch a source, nor the node whose pressure another one holds. */
function separated(valves: Valve[], draft: Draft): Valve[] {
  const controls = ({ type }: Valve): boolean => type === 'PRV' || type === 'PSV' || type === 'FCV';
  const valvesAt = new Map<string, number>();
  for (const { from, to } of valves.filter(controls)) {
    for (const node of [from, to]) valvesAt.set(node, (valvesAt.get(node) ?? 0) + 1);
  }
  return valves.map((valve) => {
    if (!controls(valve)) return valve;
    const end = (node: string, isHeld: boolean, name: string): string =>
      !draft.junctionById.has(node) || (isHeld && valvesAt.get(node) !== 1)
        ? addStub(draft, `${valve.id}_${name}`, node)
        : node;
    const from = end(valve.from, valve.type === 'PSV', 'inlet');
    return { ...valve, from, to: end(valve.to, valve.type === 'PRV', 'outlet') };
  });
}

/** Returns the new junction at the stub's far end. */
function addStub(draft: Draft, name: string, from: string, status: Partial<Link> = {}): string {
  const junction = draft.junctionById.get(from);
  const source = junction ? undefined : draft.sources.find(({ id }) => id === from);
  const { x, y } = junction ?? source ?? {};
  const to = draft.newNodeId(name);
  draft.junctions.push({ id: to, elevation: junction?.elevation ?? source?.head ?? 0, demand: 0, x, y });
  const existing = { diameter: STUB.diameter, roughness: STUB_ROUGHNESS[draft.headLoss.formula] };
  draft.links.push({ id: draft.newEdgeId(name), from, to, length: STUB.length, existing, ...status });
  return to;
}
