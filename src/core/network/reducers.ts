// Reducing valves and break-pressure tanks that a design places, and the network that has them as valves of its own.
import type { HydraulicState } from './hydraulic-state.js';
import { everDraws } from './patterns.js';
import type { Junction, Link, PressureZones, Problem, Valve } from './problem.js';
import { idMaker } from './unused-id.js';

export type ReducerKind = 'REDUCING_VALVE' | 'BREAK_TANK' | 'SERVICE_VALVE';

export interface PlannedReducer {
  kind: ReducerKind;
  /** Where it stands. */
  junctionId: string;
  /** It stands between its junction and this link. A service valve has none. */
  linkId?: string;
  /** What lies behind it. `USERS` are those of its junction. */
  feeds: 'LINK' | 'JUNCTION' | 'USERS';
  /** The pressure head that it holds at its outlet: 0 for a tank, whose water stands at the junction's elevation. */
  setting: number;
}

export interface DesignedReducer extends PlannedReducer {
  /** At rest. */
  inletPressure: number;
  cost: number;
}

/** Junctions that are joined by pipe and stand under one head at rest. */
export interface PressureZone {
  head: number;
  junctionIds: string[];
  /** In the mains, at rest. */
  leastPressure: number;
  greatestPressure: number;
}

export const REDUCER_PRICES = {
  REDUCING_VALVE: 'reducingValveCost',
  BREAK_TANK: 'breakTankCost',
  SERVICE_VALVE: 'serviceValveCost',
} as const satisfies Record<ReducerKind, keyof PressureZones>;

/** As a maximum pressure, in metres: none. A file cannot hold infinity. */
const ANY_PRESSURE = 1e4;
/** Nobody draws between a reducer and its link. The minimum is below 0 because a tank's outlet stands at exactly 0. */
const JOINT = { demand: 0, minPressure: -1, maxPressure: ANY_PRESSURE };
/** In metres. A valve without a minor loss loses nothing when open, so this only gives a velocity. */
const VALVE_DIAMETER = 0.1;

interface Reduced {
  reducers?: PlannedReducer[];
  links?: { id: string; segments: { diameter: number }[] }[];
}

/** By junction: whether anyone draws there, under any loading. */
export function drawingJunctions({ junctions, loadings }: Problem): boolean[] {
  const entries = loadings.flatMap((loading) => loading.junctions ?? []);
  const ids = new Set(entries.flatMap(({ id, demand = 0, extraDemand = 0 }) => (demand + extraDemand > 0 ? id : [])));
  return junctions.map((junction) => everDraws(junction) || ids.has(junction.id));
}

/** The problem as it is solved and checked. A junction with a service valve stands for the main, and has no maximum. */
export function withReducers(problem: Problem, plan: Reduced): Problem {
  const served = new Set(plan.reducers?.flatMap(({ feeds, junctionId }) => (feeds === 'USERS' ? junctionId : [])));
  return withReducerValves(withMainsFreed(problem, served), plan);
}

/**
 * The problem with a PRV for each reducer on a link, and a joint between the two. They follow the problem's own valves
 * and junctions. Doing it twice adds nothing.
 */
export function withReducerValves(problem: Problem, { reducers = [], links: planned = [] }: Reduced): Problem {
  if (reducers.length === 0) return problem;
  const [junctions, valves] = [[...problem.junctions], [...problem.valves]];
  const links = new Map<string | undefined, Link>(problem.links.map((link) => [link.id, link]));
  const junctionById = new Map(junctions.map((junction) => [junction.id, junction]));
  const bores = new Map(planned.map(({ id, segments }) => [id, segments.at(0)?.diameter]));
  const newNodeId = idMaker([...problem.sources, ...junctions]);
  const newEdgeId = idMaker([...problem.links, ...problem.pumps, ...valves]);
  for (const { kind, junctionId, linkId, feeds, setting } of reducers) {
    const [link, junction] = [links.get(linkId), junctionById.get(junctionId)];
    const end = link?.from === junctionId ? 'from' : 'to';
    if (!junction || link?.[end] !== junctionId) continue;
    const name = `${link.id}_${kind === 'BREAK_TANK' ? 'bpt' : 'prv'}`;
    const joint = jointAt(junction, newNodeId(`${name}_${feeds === 'LINK' ? 'out' : 'in'}`));
    const [from, to] = feeds === 'LINK' ? [junctionId, joint.id] : [joint.id, junctionId];
    const diameter = bores.get(link.id) ?? link.existing?.diameter ?? VALVE_DIAMETER;
    junctions.push(joint);
    valves.push({ id: newEdgeId(name), from, to, type: 'PRV', diameter, setting });
    links.set(link.id, { ...link, [end]: joint.id });
  }
  return { ...problem, junctions, links: [...links.values()], valves };
}

/** A state of the problem with its reducers, less their valves and joints. A link's head loss is then its pipe's alone. */
export function withoutReducers(problem: Problem, { reducers }: Reduced, state: HydraulicState): HydraulicState {
  if (!reducers?.length) return state;
  const nodes = new Set(problem.junctions.map(({ id }) => id));
  const edges = new Set([...problem.links, ...problem.pumps, ...problem.valves].map(({ id }) => id));
  return {
    ...state,
    junctions: state.junctions.filter(({ id }) => nodes.has(id)),
    links: state.links.filter(({ id }) => edges.has(id)),
  };
}

function jointAt({ elevation, x, y }: Junction, id: string): Junction {
  return { id, elevation, ...JOINT, ...(x !== undefined && { x, y }) };
}

/** Where service valves are on sale, the general maximum is for users only. */
function withMainsFreed(problem: Problem, served: Set<string>): Problem {
  if (problem.pressureZones?.serviceValveCost === undefined && served.size === 0) return problem;
  const draws = drawingJunctions(problem);
  const junctions = problem.junctions.map((junction, index) =>
    served.has(junction.id) || (!draws[index] && junction.maxPressure === undefined)
      ? { ...junction, maxPressure: ANY_PRESSURE }
      : junction,
  );
  const loadings = problem.loadings.map((loading) => ({
    ...loading,
    junctions: loading.junctions?.map((own) => (served.has(own.id) ? { ...own, maxPressure: undefined } : own)),
  }));
  return { ...problem, junctions, loadings };
}

/**
 * The problem with the users of each junction that has a service valve moved behind a PRV. It passes their demand at any
 * pressure of the main, so the solvers need not have it; a model that is handed on does.
 */
export function withServiceValves(problem: Problem, { reducers = [] }: Reduced): Problem {
  const settings = new Map(
    reducers.flatMap((each) => (each.feeds === 'USERS' ? [[each.junctionId, each.setting]] : [])),
  );
  if (settings.size === 0) return problem;
  const newNodeId = idMaker([...problem.sources, ...problem.junctions]);
  const newEdgeId = idMaker([...problem.links, ...problem.pumps, ...problem.valves]);
  const [users, valves]: [Map<string, Junction>, Valve[]] = [new Map<string, Junction>(), []];
  for (const junction of problem.junctions) {
    const [from, setting] = [junction.id, settings.get(junction.id)];
    if (setting === undefined) continue;
    const to = newNodeId(`${from}_users`);
    users.set(from, { ...junction, id: to });
    valves.push({ id: newEdgeId(`${from}_prv`), from, to, type: 'PRV', diameter: VALVE_DIAMETER, setting });
  }
  const mains = problem.junctions.map((junction) =>
    users.has(junction.id) ? jointAt(junction, junction.id) : junction,
  );
  const loadings = problem.loadings.map((loading) => ({
    ...loading,
    junctions: loading.junctions?.map((own) => ({ ...own, id: users.get(own.id)?.id ?? own.id })),
  }));
  return { ...problem, junctions: [...mains, ...users.values()], valves: [...problem.valves, ...valves], loadings };
}
