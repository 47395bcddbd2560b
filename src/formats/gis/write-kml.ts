// KML 2.2, which is always in longitude and latitude on WGS 84: a folder for each layer, styled as the plan is.
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import { projectionOf, type Transform } from '../crs/projection.js';
import type { ExportedFeature } from '../geojson/write.js';
import type { Drawing } from '../map/drawing.js';
import { element, escaped } from '../map/markup.js';
import { LINES, lineStyleOf, SPOTS, type SpotStyle } from '../map/style.js';
import { refusal, type Notes } from '../shared/notes.js';
import { cellOf, gisExport, pathOf, type ExportLayer } from './export-layers.js';
import { inDegrees, NEW_TANK, OWN_RECORD, type ColumnType } from './own-record.js';

const FIELD_TYPES: Record<ColumnType, string> = { text: 'string', json: 'string', number: 'double', flag: 'bool' };
/** About a millimetre. */
const DECIMALS = 8;
const PIPE_PIXELS = { least: 2, most: 7 };
/** Where Google Earth's own plain symbols are. With none named, every junction would be a large pin. */
const SYMBOLS = 'http://maps.google.com/mapfiles/kml/shapes';
const HOW_TO_NAME = 'Give the coordinate system when you import it (--crs), or export a GeoPackage.';

const text = (name: string, value: string | number, attributes = {}): string =>
  element(name, attributes, escaped(String(value)));
const parent = (name: string, ...children: string[]): string => element(name, {}, children.join(''));

/** KML has alpha, blue, green, red. */
const colorOf = (hex: string): string => text('color', hex.replace(/#(..)(..)(..)/, 'ff$3$2$1'));

function spotStyle({ color, isProminent }: SpotStyle): string {
  const icon = parent('Icon', text('href', `${SYMBOLS}/placemark_${isProminent ? 'square' : 'circle'}.png`));
  return (
    parent('IconStyle', colorOf(color), text('scale', isProminent ? 1.2 : 0.5), icon) +
    parent('LabelStyle', text('scale', isProminent ? 1 : 0))
  );
}

function styler({ built, noteOn }: Drawing): (feature: ExportedFeature) => string {
  const links = new Map(built.links.map((link) => [link.id as unknown, link]));
  const widest = built.links.reduce((most, { existing }) => Math.max(most, existing?.diameter ?? 0), 0);
  const spots: Record<string, SpotStyle | undefined> = { ...SPOTS, [NEW_TANK]: SPOTS.newTank };
  return ({ geometry, properties: { id, kind, works } }) => {
    if (geometry.type === 'Point')
      return spotStyle(spots[String(kind)] ?? (works === 'new' ? SPOTS.newIsolation : SPOTS.isolation));
    const link = links.get(id);
    const { color } = link ? lineStyleOf(noteOn(link), link.closed) : LINES.device;
    const { least, most } = PIPE_PIXELS;
    const width = link ? link.existing && least + ((most - least) * link.existing.diameter) / widest : most;
    return parent('LineStyle', colorOf(color), text('width', (width ?? 1).toFixed(1)));
  };
}

async function transformOf(
  { map, sources, junctions }: Problem,
  { isGeographic }: Drawing,
  notes: Notes,
): Promise<Transform> {
  if ([...sources, ...junctions].every(({ x }) => x === undefined))
    throw refusal('MISSING', {}, 'KML needs longitude and latitude, and the nodes have no coordinates.');
  const projection = await projectionOf(map?.crs);
  if (projection) return projection.toLonLat;
  if (map?.crs)
    throw refusal(
      'UNSUPPORTED',
      {},
      `The network's coordinate system cannot be turned into longitude and latitude, which KML needs. ${HOW_TO_NAME}`,
    );
  if (!isGeographic)
    throw refusal(
      'MISSING',
      {},
      `KML needs longitude and latitude, and the network names no coordinate system. ${HOW_TO_NAME}`,
    );
  notes.warn(
    'MISSING',
    {},
    'The network names no coordinate system. It is taken to be in longitude and latitude on WGS 84.',
  );
  return (x, y) => [x, y];
}

function geometryOf(feature: ExportedFeature, toLonLat: Transform): string {
  const places = pathOf(feature).map(([x, y]) => {
    const [longitude, latitude] = toLonLat(x, y);
    if (!(Math.abs(latitude) <= 90 && Math.abs(longitude) <= 360))
      throw refusal('INVALID_VALUE', {}, `The place ${x}, ${y} lies outside the network's coordinate system.`);
    const wrapped = Math.abs(longitude) > 180 ? longitude - 360 * Math.sign(longitude) : longitude;
    return [wrapped, latitude].map((degrees) => +degrees.toFixed(DECIMALS)).join();
  });
  const { type } = feature.geometry;
  return parent(type, type === 'Point' ? '' : text('tessellate', 1), text('coordinates', places.join(' ')));
}

function schemaOf({ name, columns }: ExportLayer): string {
  const fields = columns.map(([column, type]) => element('SimpleField', { name: column, type: FIELD_TYPES[type] }));
  return element('Schema', { name, id: name }, fields.join(''));
}

function dataOf(feature: ExportedFeature, { name, columns }: ExportLayer): string {
  const cells = columns.map((column) => {
    const cell = cellOf(feature, column);
    return cell === null ? '' : text('SimpleData', cell, { name: column[0] });
  });
  return parent('ExtendedData', element('SchemaData', { schemaUrl: `#${name}` }, cells.join('')));
}

export async function kmlText(
  problem: Problem,
  design: Design | undefined,
  loadingId: string,
  notes: Notes,
): Promise<string> {
  const { layers, drawing, description, record } = gisExport(problem, design, loadingId, notes);
  const [toLonLat, styleOf] = [await transformOf(problem, drawing, notes), styler(drawing)];
  const styleIds = new Map<string, string>();

  function placemark(feature: ExportedFeature, layer: ExportLayer): string {
    const [style, { id }] = [styleOf(feature), feature.properties];
    if (!styleIds.has(style)) styleIds.set(style, `style${styleIds.size + 1}`);
    const name = typeof id === 'string' ? text('name', id) : '';
    const styleUrl = text('styleUrl', `#${styleIds.get(style)}`);
    return `${parent('Placemark', name, styleUrl, dataOf(feature, layer), geometryOf(feature, toLonLat))}\n`;
  }

  const folders = layers.map((layer) =>
    parent(
      'Folder',
      text('name', layer.name),
      '\n',
      layer.features.map((feature) => placemark(feature, layer)).join(''),
    ),
  );
  const own = element('Data', { name: OWN_RECORD }, text('value', JSON.stringify(inDegrees(record))));
  const document = [
    text('name', problem.name ?? 'Network'),
    // Viewers read a description as HTML, so it is escaped for that too.
    text(
      'description',
      description
        .split('\n')
        .map((line) => line.replace(/[&<]/g, escaped))
        .join('<br>'),
    ),
    ...[...styleIds].map(([style, id]) => element('Style', { id }, style)),
    parent('ExtendedData', own),
    ...layers.map(schemaOf),
    ...folders,
  ];
  const kml = element('kml', { xmlns: 'http://www.opengis.net/kml/2.2' }, parent('Document', document.join('\n')));
  return `<?xml version="1.0" encoding="UTF-8"?>\n${kml}\n`;
}
