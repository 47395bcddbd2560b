// Lays a map's streets, buildings and sources on the plane, and gives each building its demand.
import { FLOW_UNITS, LENGTH_UNITS } from '../../core/network/units.js';
import { listed } from '../../core/network/validation/place.js';
import type { Transform } from '../crs/projection.js';
import { cellOf } from '../geojson/features.js';
import { keysOf, type Position } from '../geojson/shapes.js';
import type { LeftOutReason } from '../shared/backdrop.js';
import { MAX_MAP_WIDTH } from '../shared/limits.js';
import type { ColumnMeaning } from '../shared/import-options.js';
import { MAP_DEFAULTS, type MapSource } from '../shared/map-options.js';
import { counted, refusal, type Origin } from '../shared/notes.js';
import { BUILDING_COLUMNS, COLUMNS, SAY_WHAT_IT_MEANS, type Columns } from '../tables/columns.js';
import { headingsOf, matchColumns, meaningsFor, type HeadedTable } from '../tables/headings.js';
import { readRecords, type Reading, type Values } from '../tables/records.js';
import type { Frame } from './frame.js';
import type { Drawn, MapLayer } from './map-layers.js';
import { tagReader, type Road } from './roads.js';

const SECONDS_A_DAY = 86_400;
const LITRES_A_CUBIC_METRE = 1000;
/** In square metres. A larger polygon that nothing calls a building is a field or a district. */
const LARGEST_BUILDING = 100_000;
const OUTBUILDING =
  /^(garages?|carport|shed|roof|barn|stable|sty|cowshed|farm_auxiliary|greenhouse|hangar|silo|storage_tank|transformer_tower|service|ruins|outbuilding)$/;

export interface Street {
  road: Road;
  /** On the plane, and then the height in metres if the layer has one. */
  path: Position[];
}

export interface Building {
  /** Its id, or else its place in its file. */
  name: string;
  x: number;
  y: number;
  outline?: Position[];
  people: number;
  /** In cubic metres a second. */
  demand: number;
  leftOut?: LeftOutReason;
  /** The vertex of the street from which it is served, and how far that is. */
  service?: { vertex: number; length: number };
  junctionId?: string;
}

/** On the plane and in metres. */
export interface PlacedSource extends MapSource {
  origin: Origin;
  /** Its place among the options, if it is from there. */
  option?: number;
}

export interface Places {
  streets: Street[];
  buildings: Building[];
  sources: PlacedSource[];
}

/** The features' properties as a table. With `columns`, only those that are among them. */
export function propertyTable(
  file: string,
  features: Drawn[],
  meanings?: ColumnMeaning[],
  columns?: Columns,
): HeadedTable {
  const keys = keysOf(features);
  const all = keys.flatMap((key) => headingsOf([key], meaningsFor(file, meanings)));
  const read = columns ? [...matchColumns(all, columns).values()] : [...keys.keys()];
  return {
    origin: { file },
    headings: read.map((column) => all[column]),
    rows: features.map(({ origin, properties }) => ({
      origin,
      cells: read.map((column) => cellOf(properties[keys[column]])),
    })),
  };
}

function valuesOf(file: string, features: Drawn[], columns: Columns, reading: Reading): Values[] {
  const table = propertyTable(file, features, reading.options.columns, columns);
  return readRecords(table, columns, reading).map(({ values }) => values);
}

export async function placesOf(layers: MapLayer[], frame: Frame, reading: Reading): Promise<Places> {
  const { options, draft, notes } = reading;
  const metres = (length?: number): number | undefined => length && length * LENGTH_UNITS[draft.problem.units.length];
  const sources = (options.sources ?? []).map(({ x, y, head, height }, option): PlacedSource => {
    const [east, north] = frame.toPlane(x, y);
    return { x: east, y: north, head: metres(head), height: metres(height), origin: {}, option };
  });
  const places: Places = { streets: [], buildings: [], sources };
  const use = useOf(reading);
  for (const layer of layers) {
    const toPlane = await frame.fromLayer(layer);
    addStreets(layer, toPlane, places, reading);
    addBuildings(layer, toPlane, use, places, reading);
  }
  notes.throwFaults();
  return places;
}

function addStreets({ file, streets, crs }: MapLayer, toPlane: Transform, places: Places, reading: Reading): void {
  const values = valuesOf(file, streets, { costFactor: COLUMNS.links.costFactor }, reading);
  const heightUnit = (crs?.heightUnit ?? crs?.unit)?.metres ?? 1;
  streets.forEach(({ origin, road, lines }, at) => {
    const costFactor = values[at].costFactor as number | undefined;
    for (const line of lines) {
      const path = line.map(([x, y, z]) => (z ? [...toPlane(x, y), z * heightUnit] : toPlane(x, y)));
      const stray = path.findIndex(([x, y]) => !(Math.max(Math.abs(x), Math.abs(y)) <= MAX_MAP_WIDTH / 2));
      if (stray >= 0) {
        const where = `${line[stray][0]}, ${line[stray][1]} is more than ${MAX_MAP_WIDTH / 2000} km from the middle of the streets`;
        throw refusal(
          'TOO_LARGE',
          origin,
          `${where}. Check the layer's coordinate system, or cut the map to the area of the design.`,
        );
      }
      places.streets.push({ road: costFactor ? { ...road, costFactor } : road, path });
    }
  });
}

interface Use {
  peoplePerBuilding: number;
  /** In cubic metres a second. */
  perPerson: number;
  inWords: string;
}

function useOf({ options, draft }: Reading): Use {
  const { peoplePerBuilding = MAP_DEFAULTS.peoplePerBuilding, litresPerPerson = MAP_DEFAULTS.litresPerPerson } =
    options;
  // New tanks have their own hours of drawing, which make the peak.
  const hasTanks = draft.problem.storage ?? Object.values(options.storage ?? {}).some((term) => term !== undefined);
  const peakFactor = hasTanks ? 1 : (options.peakFactor ?? MAP_DEFAULTS.peakFactor);
  const peak = hasTanks ? 'with no peak factor, as new tanks take daily means' : `times a peak factor of ${peakFactor}`;
  return {
    peoplePerBuilding,
    perPerson: (litresPerPerson * peakFactor) / LITRES_A_CUBIC_METRE / SECONDS_A_DAY,
    inWords: `${litresPerPerson} litres a day each, ${peak}`,
  };
}

function addBuildings(
  { file, places: features, isOfOsm }: MapLayer,
  toPlane: Transform,
  use: Use,
  places: Places,
  reading: Reading,
): void {
  const { draft, notes, options } = reading;
  const { flow, length } = draft.problem.units;
  const keys = keysOf(features);
  const [tag, rows] = [tagReader(keys), valuesOf(file, features, BUILDING_COLUMNS, reading)];
  const count = { byDefault: 0, own: 0, outbuildings: 0, tooLarge: 0 };
  features.forEach(({ origin, id, points, rings, properties }, at) => {
    const { demand, people, households, head } = rows[at] as Record<string, number | undefined>;
    const shapes = rings.map((ring) => shapeOf(ring.map(([x, y]) => toPlane(x, y))));
    const largest = shapes.sort((a, b) => b.area - a.area).at(0);
    const spots = largest ? [largest.centre] : points.map(([x, y]) => toPlane(x, y));
    if (head)
      return void places.sources.push({ x: spots[0][0], y: spots[0][1], head: head * LENGTH_UNITS[length], origin });
    if ([demand, people, households].some((value = 0) => value < 0))
      notes.fault('INVALID_VALUE', origin, 'People and demand must not be negative.');
    const hasOwn = (demand ?? people ?? households) !== undefined;
    if (!hasOwn && !tag(properties, 'building') && Number(largest?.area) > LARGEST_BUILDING)
      return void count.tooLarge++;
    const isOutbuilding = !hasOwn && ['building', 'type'].some((name) => OUTBUILDING.test(tag(properties, name)));
    const dwellers =
      isOutbuilding && options.skipOutbuildings ? 0 : (people ?? (households ?? 1) * use.peoplePerBuilding);
    const drawn = demand === undefined ? dwellers * use.perPerson : demand * FLOW_UNITS[flow];
    count[hasOwn ? 'own' : 'byDefault'] += spots.length;
    if (isOutbuilding && drawn > 0) count.outbuildings++;
    const shares = hasOwn ? spots.length : 1;
    for (const [x, y] of spots) {
      places.buildings.push({
        name: typeof id === 'string' ? id : `${file.replace(/.*[/\\]/, '')}, ${origin.part}`,
        ...{ x, y, outline: largest?.outline },
        people: (people ?? drawn / use.perPerson) / shares,
        demand: drawn / shares,
        leftOut: drawn > 0 ? undefined : 'NO_DEMAND',
      });
    }
  });

  const say = (message: string): void => notes.warn('MISSING', { file }, message);
  if (count.own > 0) {
    const { headings } = propertyTable(file, features, options.columns, BUILDING_COLUMNS);
    say(
      `The demand of ${counted(count.own, 'building')} is from ${listed(headings.map(({ text }) => text))}. People use ${use.inWords}; a demand is taken as it stands.`,
    );
  }
  if (count.byDefault > 0) {
    const figures =
      isOfOsm || count.own > 0
        ? []
        : keys.filter((key) =>
            features.some(({ properties }) => typeof properties[key] === 'number' && properties[key] > 0),
          );
    const advice =
      figures.length > 0
        ? ` No column is headed "People" or "Demand"; those of numbers are ${listed(figures)}. ${SAY_WHAT_IT_MEANS}`
        : '';
    say(
      `Taken to have ${use.peoplePerBuilding} people who use ${use.inWords}: ${counted(count.byDefault, 'building')}.${advice}`,
    );
  }
  if (count.outbuildings > 0)
    say(
      `Counted as homes, though mapped as garages, sheds or the like: ${counted(count.outbuildings, 'building')}. You can have them left out (--skip-outbuildings).`,
    );
  if (count.tooLarge > 0)
    say(`Not read, as too large for buildings and without people or demand: ${counted(count.tooLarge, 'polygon')}.`);
}

/** The centre is that of the area, or the first corner where there is none. */
function shapeOf(ring: Position[]): { area: number; centre: Position; outline: Position[] } {
  const [x0, y0] = ring[0];
  let [twice, east, north] = [0, 0, 0];
  for (let at = 2; at < ring.length; at++) {
    const [ax, ay, bx, by] = [ring[at - 1][0] - x0, ring[at - 1][1] - y0, ring[at][0] - x0, ring[at][1] - y0];
    const cross = ax * by - ay * bx;
    twice += cross;
    east += cross * (ax + bx);
    north += cross * (ay + by);
  }
  const isClosed = ring.length > 1 && String(ring[0]) === String(ring.at(-1));
  return {
    area: Math.abs(twice) / 2,
    centre: Math.abs(twice) > 1 ? [x0 + east / twice / 3, y0 + north / twice / 3] : ring[0],
    outline: isClosed ? ring.slice(0, -1) : ring,
  };
}
