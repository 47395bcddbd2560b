// A design with new tanks as a model that EPANET can run: real tanks, filled and drawn for their hours each day.
import { indexOf } from '../../graph/graph.js';
import { asBuilt } from '../../network/as-built.js';
import type { Design } from '../../network/design.js';
import type { Edge, Junction, Link, Point, Problem, Source, Valve } from '../../network/problem.js';
import { peakingOf, SECONDS_A_DAY, type DesignedTank, type Storage } from '../../network/storage.js';
import { daysNeeded } from '../../network/tank-day.js';
import { spareAbove } from '../../network/tank-zones.js';
import { idMaker, type IdMaker } from '../../network/unused-id.js';
import { STUB_ROUGHNESS } from '../epanet/epanet-network.js';
import { dailyOperation, DRAWING } from './tank-day-operation.js';

/** Of a tank's volume, left below it and above it. EPANET shuts a tank that is exactly full or exactly drawn down. */
export const RESERVE = 0.01;
/** The share of a volume that is only rounding. */
const SAME_VOLUME = 1e-6;
/** In metres. The reserve of a shallower tank is lost in EPANET's tolerance. */
const LEAST_DEPTH = 0.02;
/** A pipe that joins a tank loses a tenth of a millimetre at most. */
const FITTING = { length: 0.1, velocity: 0.25, leastDiameter: 0.1 };

export interface RunningTank {
  /** Its id among the model's sources. */
  sourceId: string;
  /** Of its stated volume. */
  depth: number;
  neededVolume: number;
  isTooSmall: boolean;
}

export interface DayModel {
  /** Everything in it is built. */
  problem: Problem;
  /** In the order of the design's. */
  tanks: RunningTank[];
}

interface Works {
  storage: Storage;
  newNodeId: IdMaker;
  newEdgeId: IdMaker;
  fitting: (id: string, from: string, to: string, flow: number) => Link;
  /** In the map's coordinates: how far from its junction a tank's parts are drawn. */
  spread: number;
}

export function dayModelOf(problem: Problem, storage: Storage, design: Design): DayModel {
  const { tanks = [], states } = design;
  const junctionIndex = new Map(problem.junctions.map(({ id }, index) => [id, index]));
  const works = worksOf(problem, storage);
  const built = tanks.map((tank) => {
    const site = problem.junctions[indexOf(junctionIndex, tank.junction)];
    return builtTank(tank, site, spareAbove(site, problem), works);
  });
  const outlets = new Map(
    built.flatMap(({ tank, outlet }) => tank.outlets.map((id) => [id, { at: tank.junction, outlet }])),
  );
  const rewired = <T extends Edge>(edge: T): T => {
    const { at, outlet } = outlets.get(edge.id) ?? {};
    return { ...edge, initial: undefined, ...(outlet && { [edge.from === at ? 'from' : 'to']: outlet.id }) };
  };
  const sites = new Set(tanks.map(({ junction }) => junction));
  const drawing = (junction: Junction): Junction => {
    const base = sites.has(junction.id) ? 0 : junction.demand * peakingOf(storage.drawHours);
    return {
      ...junction,
      demand: base,
      demands: base === 0 ? undefined : [{ base, pattern: DRAWING }],
      tank: undefined,
    };
  };

  const laid = asBuilt(
    {
      ...problem,
      ...{ storage: undefined, operation: undefined, epanet: undefined },
      sources: problem.sources.map((source) => ({ ...source, tank: undefined, headPattern: undefined })),
      junctions: [...problem.junctions, ...built.flatMap(({ inlet, outlet }) => [inlet, outlet])].map(drawing),
      links: problem.links.map(rewired),
      pumps: problem.pumps.map((pump) => ({ ...rewired(pump), speedPattern: undefined, energy: undefined })),
      valves: problem.valves.map(rewired),
    },
    { ...design, tanks: undefined, isolationValves: undefined },
    states[0].loadingId,
  );
  const flows = new Map(states[0].links.map(({ id, flow }) => [id, flow]));
  const emptySites = laid.pumps
    .filter(({ site }) => site)
    .map(({ id, from, to, closed }) => ({
      ...works.fitting(id, from, to, flows.get(id) ?? 0),
      ...(closed ? { closed } : { checkValve: true }),
    }));
  const apart = {
    ...laid,
    links: [...laid.links.filter(({ existing }) => existing), ...emptySites],
    pumps: laid.pumps.filter(({ site }) => !site),
  };
  const inletValves = built.map(({ valve }) => valve);
  const outletIds = built.map(({ outlet }) => outlet.id);
  return {
    problem: {
      ...apart,
      sources: [...apart.sources, ...built.map(({ source }) => source)],
      links: [...apart.links, ...built.flatMap(({ pipes }) => pipes)],
      valves: [...apart.valves, ...inletValves],
      operation: dailyOperation(apart, storage, {
        inletValves,
        outletIds,
        mayRunDry: built.some(({ isTooSmall }) => isTooSmall),
      }),
    },
    tanks: built.map(({ source, depth, neededVolume, isTooSmall }) => ({
      sourceId: source.id,
      depth,
      neededVolume,
      isTooSmall,
    })),
  };
}

function worksOf({ sources, junctions, links, pumps, valves, headLoss }: Problem, storage: Storage): Works {
  const nodes = new Map([...sources, ...junctions].map((node) => [node.id, node]));
  const drawn = links.reduce((sum, { from, to }) => {
    const [a, b] = [nodes.get(from), nodes.get(to)];
    return sum + Math.hypot((a?.x ?? 0) - (b?.x ?? 0), (a?.y ?? 0) - (b?.y ?? 0));
  }, 0);
  return {
    storage,
    newNodeId: idMaker([...nodes.values()]),
    newEdgeId: idMaker([...links, ...pumps, ...valves]),
    fitting: (id, from, to, flow) => ({
      ...{ id, from, to, length: FITTING.length },
      existing: { diameter: boreFor(flow), roughness: STUB_ROUGHNESS[headLoss.formula] },
    }),
    spread: drawn / (links.length || 1) / 12,
  };
}

function boreFor(flow: number): number {
  const diameter = Math.sqrt((4 * Math.abs(flow)) / (Math.PI * FITTING.velocity));
  return Math.max(FITTING.leastDiameter, Math.ceil(diameter * 100) / 100);
}

interface BuiltTank extends Omit<RunningTank, 'sourceId'> {
  tank: DesignedTank;
  source: Source;
  /** On the ground. The outlet has the demand of the tank's own junction. */
  inlet: Junction;
  outlet: Junction;
  valve: Valve;
  pipes: Link[];
}

function builtTank(tank: DesignedTank, site: Junction, spare: number, works: Works): BuiltTank {
  const { storage, newNodeId, newEdgeId, fitting, spread } = works;
  const [{ id, elevation, demand, x, y }, mean] = [site, tank.demand];
  const [inflow, outflow] = [storage.fillHours, storage.drawHours].map((hours) => mean * peakingOf(hours));
  const neededVolume = mean * SECONDS_A_DAY * daysNeeded(storage);
  // A squat cylinder, unless the main could not fill one so deep.
  const depth = Math.max(LEAST_DEPTH, Math.min(0.7 * Math.cbrt(tank.volume), 0.9 * spare));
  const swing = neededVolume < tank.volume ? neededVolume / tank.volume : 1;
  const level = depth * (RESERVE + (1 + (outflow > inflow ? swing : -swing)) / 2);

  const at = (across: number, up: number): Partial<Point> =>
    x === undefined || y === undefined ? {} : { x: x + across * spread, y: y + up * spread };
  const floor = elevation + tank.height;
  const diameter = Math.sqrt((4 * tank.volume) / (Math.PI * depth));
  const shape = { elevation: floor, minLevel: 0, maxLevel: depth * (1 + 2 * RESERVE), diameter };
  const source = { id: newNodeId(`${id}_tank`), head: floor + level, tank: shape, ...at(0, 2) };
  const inlet = { id: newNodeId(`${id}_inlet`), elevation, demand: 0, minPressure: 0, ...at(-1, 1) };
  const outlet = { id: newNodeId(`${id}_outlet`), elevation, demand, minPressure: 0, ...at(1, 1) };
  return {
    ...{ tank, source, inlet, outlet, depth, neededVolume },
    isTooSmall: neededVolume > tank.volume * (1 + SAME_VOLUME),
    valve: {
      id: newEdgeId(`${id}_fill`),
      from: id,
      to: inlet.id,
      type: 'FCV',
      diameter: boreFor(inflow),
      setting: inflow,
    },
    pipes: [
      fitting(newEdgeId(`${id}_riser`), inlet.id, source.id, inflow),
      fitting(newEdgeId(`${id}_downpipe`), source.id, outlet.id, outflow),
    ],
  };
}
