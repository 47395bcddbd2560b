// JalTantra puts pumps and valves on pipes. Here each is an edge of its own, with a junction between it and its pipe.
import type { Edge, EnergyPricing, Link, Point } from '../../core/network/problem.js';
import { addEntry, definedFields } from '../problem-file/draft.js';
import type { Origin } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import type { Columns } from './columns.js';
import { column, hasPositive, idsIn, type Blocks } from './jaltantra-blocks.js';
import type { Reading, TableRecord } from './records.js';

const DAYS_A_YEAR = 365;
/** How far along a pipe the junction of its pump or valve is drawn. */
const DRAWN_SHARE = 0.08;
const GENERAL: Columns = {
  isEnabled: column('Pump Enabled', 'flag'),
  minPower: column('Minimum Pump Size'),
  efficiency: column('Pump Efficiency'),
  costPerKilowatt: { ...column('Capital Cost'), harmless: /^per kw$/i },
  price: { ...column('Energy Cost'), harmless: /^per kwh$/i },
  years: column('Design Lifetime'),
  discount: column('Discount Rate'),
  inflation: column('Inflation Rate'),
  forbidden: column('Pipes that must not have Pumps', 'numbers'),
};
const MANUAL_PUMPS: Columns = { pipe: column('Pipe ID'), amount: column('Pump Power') };
const VALVES: Columns = { pipe: column('Pipe ID'), amount: column('Valve Setting') };

type End = 'from' | 'to';
/** Parts a pipe from the node at one of its ends, and gives the course of the edge that is to fill the gap. */
type Cut = (link: Link, place: 'head' | 'foot', origin: Origin) => Omit<Edge, 'id'>;

/** Once nodes, links, their paths and `storage` are read. */
export function readDevices(
  blocks: Blocks,
  supply: { hours: number; sourceElevation: number },
  reading: Reading,
): void {
  const cut = cutter(supply.sourceElevation, reading);
  readPumps(blocks, supply.hours, cut, reading);
  const { draft } = reading;
  const widest = draft.problem.catalogue.reduce((most, { diameter }) => Math.max(most, diameter), 1);
  // At the pipe's head, the drop could leave less than no pressure on the high ground.
  for (const [link, { origin, values }] of onPipes(blocks.records('VALVES DATA', VALVES), VALVES, reading)) {
    const valve = { type: 'PBV', diameter: link.existing?.diameter ?? widest, setting: values.amount };
    addEntry(draft, 'valves', { id: `${link.id}_valve`, ...cut(link, 'foot', origin), ...valve }, origin);
  }
}

function readPumps(blocks: Blocks, hours: number, cut: Cut, reading: Reading): void {
  const { draft, notes } = reading;
  const { problem } = draft;
  const general = blocks.settings('PUMP GENERAL DATA', GENERAL);
  const manual = onPipes(blocks.records('MANUAL PUMPS DATA', MANUAL_PUMPS), MANUAL_PUMPS, reading);
  const { origin, values } = general;
  if (!values.isEnabled) {
    if (manual.size > 0) notes.warn('UNSUPPORTED', origin, 'Pumps are not enabled, so the manual pumps are left out.');
    return;
  }
  if (!hasPositive(general, GENERAL, ['efficiency', 'years'], reading)) return;
  if (Number(values.efficiency) > 100) return notes.fault('INVALID_VALUE', origin, 'Pump Efficiency is above 100.');
  const efficiency = withoutNoise(Number(values.efficiency) / 100);
  const site = definedFields({
    efficiency,
    costPerKilowatt: values.costPerKilowatt ?? 0,
    minPower: values.minPower || undefined,
  });
  const forbidden = idsIn(general, GENERAL, 'forbidden', problem.links, reading);
  for (const link of problem.links) {
    const given = manual.get(link);
    if (!given && forbidden.has(link.id)) continue;
    // JalTantra states the power that is drawn, and a problem that which the water gets.
    const kind = given ? { power: withoutNoise(Number(given.values.amount) * efficiency) } : { site: { ...site } };
    const place = given?.origin ?? origin;
    addEntry(draft, 'pumps', { id: `${link.id}_pump`, ...cut(link, 'head', place), ...kind }, place);
  }
  if (manual.size > 0)
    notes.warn('UNSUPPORTED', origin, 'Manual pumps count as existing, so their price and energy are not in the cost.');
  problem.energy = energyOf(general);
  if (!problem.storage) addEntry(draft, 'loadings', { id: 'supply', hoursPerYear: hours * DAYS_A_YEAR }, origin);
}

/** JalTantra pays at the start of each year, at a price that rises with inflation. This has the same present value. */
function energyOf({ values }: TableRecord): EnergyPricing {
  const { price = 0, years = 1, discount = 0, inflation = 0 } = values as Partial<Record<string, number>>;
  const realRate = (discount - inflation) / (100 + inflation);
  if (realRate >= 0)
    return { pricePerKilowattHour: withoutNoise(price * (1 + realRate)), years, discountRate: withoutNoise(realRate) };
  const growth = 1 / (1 + realRate);
  const meanPrice = (price * (growth ** years - 1)) / (growth - 1) / years;
  return { pricePerKilowattHour: withoutNoise(meanPrice), years, discountRate: 0 };
}

function onPipes(records: TableRecord[], columns: Columns, reading: Reading): Map<Link, TableRecord> {
  const { draft, notes } = reading;
  const links = new Map(draft.problem.links.map((link) => [link.id, link]));
  const found = new Map<Link, TableRecord>();
  for (const record of records) {
    const id = String(record.values.pipe ?? 'empty');
    const link = links.get(id);
    if (!link) notes.fault('UNKNOWN_ID', record.origin, `Pipe ID is ${id}, which is no pipe.`);
    else if (found.has(link)) notes.fault('DUPLICATE_ID', record.origin, `Pipe ${id} is listed twice.`);
    else if (record.values.amount !== 0 && hasPositive(record, columns, ['amount'], reading)) found.set(link, record);
  }
  return found;
}

function cutter(sourceElevation: number, { draft }: Reading): Cut {
  const { sources, junctions, links, storage } = draft.problem;
  const grounded = sources.map((source) => ({ ...source, elevation: Math.min(sourceElevation, source.head) }));
  const nodes = new Map<string, Partial<Point> & { elevation: number }>(
    [...grounded, ...junctions].map((node) => [node.id, node]),
  );
  const backwards = drawnAgainstTheFlow(links, sources[0].id, nodes.size);
  return (link, place, origin) => {
    const [end, far]: End[] = (place === 'head') === backwards.has(link) ? ['to', 'from'] : ['from', 'to'];
    const [nodeId, id] = [link[end], `${link.id}_${place}`];
    const node = nodes.get(nodeId);
    const outwards = (points: Point[]): Point[] => (end === 'from' ? points : points.toReversed());
    const path = outwards(link.vertices ?? []);
    const taken = Math.floor(DRAWN_SHARE * path.length);
    const point = taken > 0 ? path[taken] : between(node, path.at(0) ?? nodes.get(link[far]), DRAWN_SHARE);
    const vertices = taken > 0 ? path.slice(0, taken) : undefined;
    if (vertices) link.vertices = outwards(path.slice(taken + 1));
    const junction = { id, elevation: node?.elevation ?? 0, demand: 0, minPressure: 0, ...point };
    addEntry(draft, 'junctions', { ...junction, ...(storage && { tank: 'FORBIDDEN' }) }, origin);
    nodes.set(id, junction);
    link[end] = id;
    return place === 'head'
      ? { from: nodeId, to: id, vertices }
      : { from: id, to: nodeId, vertices: vertices?.toReversed() };
  };
}

/** Only a tree says which way its water runs. Elsewhere a pipe is taken to run as it is listed. */
function drawnAgainstTheFlow(links: Link[], sourceId: string, nodeCount: number): Set<Link> {
  const backwards = new Set<Link>();
  if (links.length !== nodeCount - 1) return backwards;
  const linksAt = new Map<string, Link[]>();
  for (const link of links) for (const id of [link.from, link.to]) linksAt.set(id, [...(linksAt.get(id) ?? []), link]);
  const reached = new Set([sourceId]);
  for (const id of reached) {
    for (const link of linksAt.get(id) ?? []) {
      if (!reached.has(link.from)) backwards.add(link);
      reached.add(link.from).add(link.to);
    }
  }
  return backwards;
}

function between(from: Partial<Point> = {}, to: Partial<Point> = {}, share: number): Point | undefined {
  if (from.x === undefined || from.y === undefined || to.x === undefined || to.y === undefined) return undefined;
  return { x: withoutNoise(from.x + (to.x - from.x) * share), y: withoutNoise(from.y + (to.y - from.y) * share) };
}
