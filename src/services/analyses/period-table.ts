// A model's whole run as arrays of numbers in SI, which reach the main thread without being copied.
import { analysePeriod, type PeriodResults } from '../../core/hydraulics/period/analyse-period.js';
import { InputError } from '../../core/network/fault.js';
import type { Violation } from '../../core/network/hydraulic-state.js';
import { LONGEST_RUN_SECONDS } from '../../core/network/operation.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import { hasPeriod } from '../../core/network/period.js';
import type { Problem } from '../../core/network/problem.js';
import type { Quantity } from '../../formats/shared/units.js';
import { unpackDesign, type PackedDesign } from '../designs/design-store.js';
import { unpackInputs, type PackedInputs } from '../problems/variation.js';
import { MAX_PERIOD_VALUES, VIOLATIONS_KEPT } from '../shared/limits.js';

/** One quantity of some elements, step after step. NaN where there is no value. */
export interface Grid {
  ids: string[];
  quantity: Quantity;
  values: Float32Array;
}

type OfSources = 'levels' | 'sourceHeads' | 'outflows';
type OfJunctions = 'demands' | 'heads' | 'pressures' | 'margins';
type OfEdges = 'flows' | 'velocities' | 'headLosses';
type Layout = Record<OfSources | OfJunctions | OfEdges, Omit<Grid, 'values'>>;

export interface PeriodTable {
  summary: PeriodSummary;
  violations: Violation[];
  hours: number[];
  pumpIds: string[];
  grids: Record<keyof Layout, Grid>;
}

function layoutOf(problem: Problem): Layout {
  const idsOf = (elements: { id: string }[]): string[] => elements.map(({ id }) => id);
  const [sources, junctions] = [idsOf(problem.sources), idsOf(problem.junctions)];
  const edges = idsOf([...problem.links, ...problem.pumps, ...problem.valves]);
  const of = (ids: string[], quantity: Quantity): Omit<Grid, 'values'> => ({ ids, quantity });
  return {
    levels: of(idsOf(problem.sources.filter(({ tank }) => tank)), 'length'),
    sourceHeads: of(sources, 'length'),
    outflows: of(sources, 'flow'),
    demands: of(junctions, 'flow'),
    heads: of(junctions, 'length'),
    pressures: of(junctions, 'length'),
    margins: of(junctions, 'length'),
    flows: of(edges, 'flow'),
    velocities: of(edges, 'length'),
    headLosses: of(edges, 'length'),
  };
}

function checkSize(layout: Layout, steps: number): void {
  const values = steps * Object.values(layout).reduce((sum, { ids }) => sum + ids.length, 0);
  if (values <= MAX_PERIOD_VALUES) return;
  const [valueCount, stepCount, limit] = [values, steps, MAX_PERIOD_VALUES].map((count) => count.toLocaleString('en'));
  const message = `The run has at least ${valueCount} values in ${stepCount} steps; the limit is ${limit}. Download it and run it in EPANET.`;
  throw new InputError([{ code: 'TOO_LARGE', message, path: [] }]);
}

/** EPANET takes more wherever a control acts or a tank fills. */
function fewestSteps(problem: Problem): number {
  if (!problem.operation || !hasPeriod(problem)) return 0;
  const { duration, hydraulicStep, patternStep } = problem.operation.times;
  return Math.floor(Math.min(duration, LONGEST_RUN_SECONDS) / Math.min(hydraulicStep, patternStep)) + 1;
}

function gridsOf(layout: Layout, run: PeriodResults): PeriodTable['grids'] {
  const emptyGrid = (grid: Omit<Grid, 'values'>): Grid => {
    const bytes = run.hours.length * grid.ids.length * Float32Array.BYTES_PER_ELEMENT;
    return { ...grid, values: new Float32Array(new SharedArrayBuffer(bytes)).fill(NaN) };
  };
  const grids = Object.fromEntries(
    Object.entries(layout).map(([name, grid]) => [name, emptyGrid(grid)]),
  ) as PeriodTable['grids'];
  const placesIn = ({ ids }: Grid): ((step: number, id: string) => number) => {
    const places = new Map(ids.map((id, place) => [id, place]));
    return (step, id) => step * ids.length + (places.get(id) ?? NaN);
  };
  const [tankAt, sourceAt, junctionAt, edgeAt] = [grids.levels, grids.outflows, grids.heads, grids.flows].map(placesIn);
  for (const id of grids.levels.ids) {
    run.levelsOf(id).forEach((level, step) => (grids.levels.values[tankAt(step, id)] = level));
  }
  run.hours.forEach((hours, step) => {
    const { sources, junctions, links } = run.stateAt(hours);
    for (const { id, head, outflow } of sources) {
      const at = sourceAt(step, id);
      grids.sourceHeads.values[at] = head;
      grids.outflows.values[at] = outflow;
    }
    for (const { id, demand, head, pressure, margin = NaN } of junctions) {
      const at = junctionAt(step, id);
      grids.demands.values[at] = demand;
      grids.heads.values[at] = head;
      grids.pressures.values[at] = pressure;
      grids.margins.values[at] = margin;
    }
    for (const { id, flow, velocity, headLoss } of links) {
      const at = edgeAt(step, id);
      grids.flows.values[at] = flow;
      grids.velocities.values[at] = velocity;
      grids.headLosses.values[at] = headLoss;
    }
  });
  return grids;
}

/** Without a design, of the model as given. */
export async function tabulatePeriod(inputs: PackedInputs, design?: PackedDesign): Promise<PeriodTable> {
  const problem = await unpackInputs(inputs);
  const layout = layoutOf(problem);
  checkSize(layout, fewestSteps(problem));
  const run = await analysePeriod(problem, { plan: design && unpackDesign(design) });
  const { summary, violations, hours } = run;
  checkSize(layout, hours.length);
  const pumpIds = problem.pumps.map(({ id }) => id);
  return { summary, violations: violations.slice(0, VIOLATIONS_KEPT), hours, pumpIds, grids: gridsOf(layout, run) };
}
