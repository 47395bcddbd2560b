// Puts the properties that other tools write into our names and units: WNTR, QWater, QGISRed and OpenStreetMap's exporters.
import { listed } from '../../core/network/validation/place.js';
import { counted, type Notes } from '../shared/notes.js';
import { median } from '../shared/median.js';
import { withoutNoise } from '../shared/units.js';
import { COLUMNS } from '../tables/columns.js';
import { headingsOf, matchColumns } from '../tables/headings.js';
import { plainName } from '../tables/table.js';
import { hasValue, keysOf, type Feature, type Shapes } from './shapes.js';

/** By plain name, also as a shapefile cuts it to ten letters. The other names that these tools use are ours already. */
const HEADINGS: Record<string, string> = {
  // QWater and GHydraulics
  dcid: 'id',
  // QGISRed
  basedem: 'demand',
  roughcoeff: 'roughness',
  losscoeff: 'minor loss',
  inistatus: 'status',
  tankid: 'id',
  reservoirid: 'id',
  // WNTR
  basehead: 'head',
  startnodename: 'from',
  endnodename: 'to',
  endnoden: 'to',
  initialstatus: 'status',
  initialst: 'status',
};
const TANK_LEVELS = ['initlevel', 'inilevel', 'initiallev', 'initiallevel'];
const EMITTERS = ['emittcoef', 'emittercoefficient', 'emitterco'];
const OF_WNTR = ['startnodename', 'endnoden', 'basehead', 'demandcategory', 'initialquality', 'minvol'];
/** WNTR's settings for demands that depend on pressure. Its minimum is not a limit. */
const NOT_LIMITS = ['minimumpressure', 'minimump', 'requiredpressure', 'requiredp'];
/** A middling diameter below this is in metres. Plug-ins for QGIS use WNTR's names with millimetres or inches. */
const WIDEST_IN_METRES = 1.5;
/** No junction draws more cubic metres a second, and no roughness height is more metres. */
const [MOST_DEMAND_IN_SI, MOST_ROUGHNESS_IN_SI] = [0.5, 0.005];
const VALVE = /^(prv|psv|pbv|fcv|tcv|gpv|sov)$/i;
/** By property, the values that show a pump or a valve. */
const EQUIPMENT = {
  points: { startnodename: /./, endnoden: /./, type: VALVE, properties: /^(head|power) /i },
  lines: {
    pumptype: /./,
    valvetype: VALVE,
    idhfcurve: /./,
    power: /^[\d.]*[1-9]/,
    linktype: /^(pump|valve)$/i,
    type: new RegExp(`^(pump|valve)$|${VALVE.source}`, 'i'),
  },
};
const OSM_ID = /^(node|way|relation)\/-?\d+$/;

export const OSM_CREDIT = '© OpenStreetMap contributors';

export function isOfOsm({ id, properties }: Pick<Feature, 'id' | 'properties'>): boolean {
  const isId = (name: unknown): boolean => typeof name === 'string' && OSM_ID.test(name);
  return (
    ['osm_id', 'osm_way_id', 'osmid'].some((key) => key in properties) ||
    [id, properties['@id'], properties.id].some(isId)
  );
}

export function applyConventions(layers: Shapes[], notes: Notes): void {
  const ofWntr = layers.some(({ points, lines }) => keyAmong([...points, ...lines], OF_WNTR))
    ? layers.filter(hasWntrNames)
    : [];
  refuseEquipment(layers, notes);
  const isSi = isInSi(ofWntr);
  for (const layer of layers) {
    leaveOutStreetTags(layer, notes);
    for (const features of [layer.points, layer.lines]) {
      // QGIS gives each new layer a field "id", which QWater does not use.
      if (keyAmong(features, ['dcid'])) leaveOut(layer, features, (key) => plainName(key) === 'id', notes);
      if (ofWntr.includes(layer)) rename(features, keyAmong(features, ['name']), 'id');
      for (const key of keysOf(features)) {
        if (Object.hasOwn(HEADINGS, plainName(key))) rename(features, key, HEADINGS[plainName(key)]);
      }
    }
    readTanks(layer, notes);
    warnOfEmitters(layer, notes);
    if (ofWntr.includes(layer)) leaveOut(layer, layer.points, (key) => NOT_LIMITS.includes(plainName(key)), notes);
    if (ofWntr.includes(layer) && isSi) nameSiUnits(layer);
  }
  if (isSi) {
    const files = ofWntr.map(({ file }) => file).join(', ');
    notes.warn('MISSING', {}, `${files}: read as WNTR writes layers, in metres and cubic metres a second.`);
  }
}

function keyAmong(features: Feature[], names: string[]): string | undefined {
  return keysOf(features).find((key) => names.includes(plainName(key)));
}

function numbersOf(features: Feature[], names: string[]): number[] {
  const key = keyAmong(features, names);
  return key === undefined
    ? []
    : features.map(({ properties }) => Number(properties[key])).filter((value) => value > 0);
}

/** A layer that has the heading already keeps both as they are. */
function rename(features: Feature[], key: string | undefined, heading: string, factor = 1): void {
  if (key === undefined || keyAmong(features, [plainName(heading)])) return;
  for (const { properties } of features) {
    const value = properties[key];
    delete properties[key];
    const isScaled = factor !== 1 && hasValue(value) && Number.isFinite(Number(value));
    properties[heading] = isScaled ? withoutNoise(Number(value) * factor) : value;
  }
}

function leaveOut({ file }: Shapes, features: Feature[], isLeft: (key: string) => boolean, notes: Notes): void {
  const keys = new Set(keysOf(features).filter(isLeft));
  if (keys.size === 0) return;
  for (const { properties } of features) for (const key in properties) if (keys.has(key)) delete properties[key];
  notes.warn('UNKNOWN_FIELD', { file }, `Not read: ${listed([...keys])}.`);
}

function hasWntrNames({ points, lines }: Shapes): boolean {
  return (
    keyAmong([...points, ...lines], [...OF_WNTR, 'basedemand', 'basedeman', 'nodetype', 'initlevel']) !== undefined
  );
}

function isInSi(layers: Shapes[]): boolean {
  const diameters = layers.flatMap(({ lines }) => numbersOf(lines, ['diameter']));
  if (diameters.length > 0) return median(diameters) < WIDEST_IN_METRES;
  const demands = layers.flatMap(({ points }) => numbersOf(points, ['basedemand', 'basedeman']));
  // Small demands may as well be litres a second, unless they are very small.
  return demands.length > 0 && median(demands) < 0.02 && demands.every((demand) => demand < MOST_DEMAND_IN_SI);
}

function nameSiUnits({ points, lines }: Shapes): void {
  rename(points, keyAmong(points, ['basedemand', 'basedeman', 'demand']), 'demand (L/s)', 1000);
  for (const name of ['elevation', 'head']) rename(points, keyAmong(points, [name]), `${name} (m)`);
  rename(lines, keyAmong(lines, ['length']), 'length (m)');
  rename(lines, keyAmong(lines, ['diameter']), 'diameter (mm)', 1000);
  if (median(numbersOf(lines, ['roughness'])) < MOST_ROUGHNESS_IN_SI)
    rename(lines, keyAmong(lines, ['roughness']), 'roughness (mm)', 1000);
}

/** A tank is a source whose head is its floor's elevation and its level together. */
function readTanks({ file, points }: Shapes, notes: Notes): void {
  const [level, floor] = [keyAmong(points, TANK_LEVELS), keyAmong(points, ['elevation'])];
  if (level === undefined || floor === undefined) return;
  const head = keyAmong(points, ['head']) ?? 'head';
  const headOf = ({ properties }: Feature): number => Number(properties[floor]) + Number(properties[level]);
  const isTank = (point: Feature): boolean =>
    [level, floor].every((key) => hasValue(point.properties[key])) && Number.isFinite(headOf(point));
  const demand = keyAmong(points, ['demand', 'basedemand']) ?? 'demand';
  const tanks = points.filter((point) => isTank(point) && !point.properties[head] && !point.properties[demand]);
  for (const tank of tanks) {
    tank.properties[head] = withoutNoise(headOf(tank));
    delete tank.properties[level];
  }
  if (tanks.length > 0)
    notes.warn('UNSUPPORTED', { file }, `Taken as sources at their initial level: ${counted(tanks.length, 'tank')}.`);
}

function warnOfEmitters({ file, points }: Shapes, notes: Notes): void {
  const count = numbersOf(points, EMITTERS).length;
  if (count === 0) return;
  const advice = 'Add their flows to the demands, or import the model as an EPANET .inp file.';
  notes.alert('UNSUPPORTED', { file }, `Left out: ${counted(count, 'emitter')}. ${advice}`);
}

/** Read as pipes or junctions, they would give wrong pressures; and these tools keep pumps' curves outside the layer. */
function refuseEquipment(layers: Shapes[], notes: Notes): void {
  const found = layers
    .map(({ points, lines }) => [
      ...equipmentAmong(points, EQUIPMENT.points),
      ...equipmentAmong(lines, EQUIPMENT.lines),
    ])
    .filter((equipment) => equipment.length > 0);
  for (const equipment of found) {
    const what = `Pumps and valves are not read from other programs' layers, and this has ${equipment.length.toLocaleString('en')}.`;
    notes.fault(
      'UNSUPPORTED',
      equipment[0].origin,
      `${what} Export the model from its program as an EPANET .inp file.`,
    );
  }
  if (found.length > 0) notes.throwFaults();
}

function equipmentAmong(features: Feature[], marks: Record<string, RegExp>): Feature[] {
  const keys = keysOf(features).filter((key) => Object.hasOwn(marks, plainName(key)));
  return features.filter(({ properties }) =>
    keys.some((key) => hasValue(properties[key]) && marks[plainName(key)].test(String(properties[key]))),
  );
}

/** OpenStreetMap's tags describe the street, and some have the names of our headings. */
function leaveOutStreetTags(layer: Shapes, notes: Notes): void {
  const isOurs = (key: string, kind: 'nodes' | 'links', besides: string[]): boolean =>
    !/[:@]/.test(key) &&
    [...matchColumns(headingsOf([key]), COLUMNS[kind]).keys()].some((field) => !besides.includes(field));
  const [points, lines] = [layer.points.filter(isOfOsm), layer.lines.filter(isOfOsm)];
  if (points.length + lines.length > 0) layer.credit = OSM_CREDIT;
  for (const feature of [...points, ...lines]) {
    feature.id ??= feature.properties['@id'];
    delete feature.properties['@id'];
  }
  const isName = (key: string): boolean => key === 'id' || key === 'name';
  const ends = lines.some(({ properties }) => 'route' in properties) ? ['from', 'to'] : [];
  leaveOut(layer, lines, (key) => !isName(key) && !isOurs(key, 'links', ['id', ...ends]), notes);
  const used = keysOf(points).filter((key) => isOurs(key, 'nodes', ['id', 'type', 'x', 'y']));
  const marks = new Set(points.filter(({ properties }) => !used.some((key) => hasValue(properties[key]))));
  if (marks.size === 0) return;
  layer.points = layer.points.filter((point) => !marks.has(point));
  notes.warn(
    'UNSUPPORTED',
    { file: layer.file },
    `Not read: ${counted(marks.size, 'point')} of OpenStreetMap with no elevation, demand or head.`,
  );
}
