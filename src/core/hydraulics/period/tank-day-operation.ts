// The patterns and controls that fill new tanks, and draw from them, for their hours each day.
import { indexOf, NONE, walk } from '../../graph/graph.js';
import { SECONDS_AN_HOUR, type Control, type Operation } from '../../network/operation.js';
import type { Edge, Network, Valve } from '../../network/problem.js';
import { SECONDS_A_DAY, type Storage } from '../../network/storage.js';
import { graphOf } from '../../network/topology.js';

export const DRAWING = 'drawing';
/** No pattern can work a valve, so this one only shows what the controls do. */
const FILLING = 'filling';
/** The second shows whether the first left the tanks as it found them. */
const DAYS = 2;
const START_CLOCK_TIME = 6 * SECONDS_AN_HOUR;
const STEP_MINUTES = [60, 30, 20, 15, 10, 6, 5];
/** For some hours nothing flows. At tighter tolerances EPANET takes its rounding then for flows that will not settle. */
const STILL_WATER = { trials: 200, accuracy: 0.001, gradientTolerance: 1e-5 };

interface Tanks {
  inletValves: Valve[];
  /** The junctions from which the zones start. */
  outletIds: string[];
  mayRunDry: boolean;
}

/** `network` lacks the tanks, so that nothing joins its mains to its zones. */
export function dailyOperation(
  network: Network,
  { fillHours, drawHours }: Storage,
  { inletValves, outletIds, mayRunDry }: Tanks,
): Operation {
  const [filling, drawing] = [fillHours, drawHours].map((hours) => Math.max(1, Math.round(hours * SECONDS_AN_HOUR)));
  const steps = STEP_MINUTES.map((minutes) => minutes * 60);
  const step = steps.find((seconds) => filling % seconds === 0 && drawing % seconds === 0) ?? Math.min(...steps);
  // A step within which the hours end draws its share of the water.
  const multipliers = (seconds: number): number[] =>
    Array.from({ length: SECONDS_A_DAY / step }, (_, index) => Math.max(0, Math.min(1, seconds / step - index)));
  const isInZone = zoneTest(network, outletIds);
  const secondsOf = (edge: Edge): number => (isInZone(edge) ? Math.ceil(drawing / step) * step : filling);
  const pumps = network.pumps.filter(({ closed }) => !closed);
  // EPANET cannot solve still water that lies behind a stopped pump with a working valve in it.
  const valves = pumps.length > 0 ? network.valves.filter(({ type, status }) => type !== 'GPV' && !status) : [];
  return {
    times: { duration: DAYS * SECONDS_A_DAY, hydraulicStep: step, patternStep: step, startClockTime: START_CLOCK_TIME },
    patterns: [
      { id: FILLING, multipliers: multipliers(filling) },
      { id: DRAWING, multipliers: multipliers(drawing) },
    ],
    controls: [
      ...inletValves.flatMap(({ id, setting = 0 }) => daily(id, setting, filling)),
      ...pumps.flatMap((pump) => daily(pump.id, pump.speed ?? 1, secondsOf(pump))),
      ...valves.flatMap((valve) => daily(valve.id, valve.setting ?? 0, secondsOf(valve))),
    ],
    rules: [],
    // Where a tank runs dry its users cannot be served, and EPANET would stop there.
    options: { ...STILL_WATER, ...(mayRunDry && { extraTrials: 10 }) },
  };
}

function daily(link: string, setting: number, seconds: number): Control[] {
  if (seconds >= SECONDS_A_DAY) return [];
  return [
    { link, setting, clockTime: START_CLOCK_TIME },
    { link, status: 'CLOSED', clockTime: (START_CLOCK_TIME + seconds) % SECONDS_A_DAY },
  ];
}

function zoneTest(network: Network, outletIds: string[]): (edge: Edge) => boolean {
  const graph = graphOf({ ...network, links: network.links.filter(({ closed }) => !closed) });
  const nodeOf = (id: string): number => indexOf(graph.nodeIndex, id);
  const { depth } = walk(graph, () => true, outletIds.map(nodeOf));
  return ({ from }) => depth[nodeOf(from)] !== NONE;
}
