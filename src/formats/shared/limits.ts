import type { Fault } from '../../core/network/fault.js';

const MEGABYTE = 1024 * 1024;

/** Of all the files of one import together. */
export const MAX_UPLOAD_BYTES = 64 * MEGABYTE;
export const MAX_UNPACKED_BYTES = 256 * MEGABYTE;
/** Sources and junctions together. */
export const MAX_NODES = 250_000;
/** Links, pumps and valves together. */
export const MAX_EDGES = 500_000;
/** Of an EPANET model that must be solved to be imported. The toolkit's time grows with their square on a grid. */
export const MAX_SOLVED_LOOPS = 30_000;
export const MAX_PATTERNS = 50_000;
/** Of one pattern: over a year of minutes. */
export const MAX_MULTIPLIERS = 600_000;
/** Of a hydraulic step. One that has not balanced by then never will. */
export const MAX_TRIALS = 100_000;
export const MAX_CONTROLS = 100_000;
export const MAX_RULES = 20_000;
/** Of a rule's conditions, and of each of its lists of actions. */
export const MAX_RULE_CLAUSES = 1000;
/** Of what an EPANET file holds beside its hydraulics, as JSON. */
export const MAX_KEPT_TEXT_BYTES = 8 * MEGABYTE;
export const MAX_TABLE_ROWS = MAX_NODES + MAX_EDGES;
/** Rows times columns, up to the last cell of a sheet. */
export const MAX_SHEET_CELLS = 40_000_000;
/** Of all an ODS workbook's sheets, counting each copy of a repeated cell. */
export const MAX_ODS_CELLS = 5_000_000;
export const MAX_XLS_BYTES = 32 * MEGABYTE;
/** Of a layer, or the streets and buildings of an extract of OpenStreetMap. */
export const MAX_MAP_FEATURES = 1_000_000;
export const MAX_OSM_ELEMENTS = 10_000_000;
/** In metres: across the streets, and along them all. */
export const [MAX_MAP_WIDTH, MAX_STREET_LENGTH] = [500_000, 20_000_000];
/** Of segments whose boxes overlap. Those that cross count for more. */
export const MAX_STREET_PAIRS = 100_000_000;
/** Of the part of the terrain that lies under the map. */
export const MAX_TERRAIN_CELLS = 64_000_000;
/** Beyond this many, reading on would only fill memory. */
export const MAX_FAULTS = 10_000;

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / MEGABYTE)} MB`;
}

export function networkSizeFaults(nodes: number, edges: number): Fault[] {
  const over = (count: number, limit: number, what: string): Fault[] => {
    const message = `The network has ${count.toLocaleString('en')} ${what}; the limit is ${limit.toLocaleString('en')}.`;
    return count > limit ? [{ code: 'TOO_LARGE', message, path: [] }] : [];
  };
  return [...over(nodes, MAX_NODES, 'nodes'), ...over(edges, MAX_EDGES, 'links')];
}

export function boundedFaults(faults: Fault[]): Fault[] {
  if (faults.length <= MAX_FAULTS) return faults;
  const message = `There are more than ${MAX_FAULTS.toLocaleString('en')} faults; the rest are not listed.`;
  return [...faults.slice(0, MAX_FAULTS), { code: 'TOO_LARGE', message, path: [] }];
}
