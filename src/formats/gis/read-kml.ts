// Reads the placemarks of a KML file, with their names and extended data, as one layer.
import type { InputFile } from '../shared/import-options.js';
import { refusal, type Notes } from '../shared/notes.js';
import { checkFeatureCount, layerOf, type Geometry, type GisFeature, type GisLayer } from './layer.js';
import { OWN_RECORD, ownLayer, ownRecordIn } from './own-record.js';
import { walkXml } from './xml.js';

export function readKml(input: InputFile, notes: Notes): GisLayer {
  const features: GisFeature[] = [];
  const open: string[] = [];
  const unread = new Set<string>();
  let properties: Record<string, unknown> = {};
  let geometries: Geometry[] = [];
  let rings: unknown[] = [];
  let [key, hasLinks] = ['', false];
  let kept: string | undefined;
  walkXml(input, 'KML file', {
    open(name, attributes) {
      open.push(name);
      if (name === 'Placemark') [properties, geometries] = [{}, []];
      if (name === 'Polygon') geometries.push({ type: name, coordinates: (rings = []) });
      if (name === 'Data' || name === 'SimpleData') key = attributes.name ?? '';
      if (name === 'Track' || name === 'Model') unread.add(name);
      hasLinks ||= name === 'NetworkLink';
    },
    close(name, text) {
      open.pop();
      const parent = open.at(-1);
      if (name === 'name' && parent === 'Placemark') properties.name = text.trim();
      if (name === 'value' && key === OWN_RECORD) kept = text;
      else if (name === 'SimpleData' || (name === 'value' && parent === 'Data')) properties[key] = text.trim();
      // A link within a KMZ file leads to a file that is read in its turn.
      if (name === 'href' && open.includes('NetworkLink') && !(/\.kmz\//i.test(input.name) && !text.includes(':')))
        unread.add('links to other files');
      if (name === 'coordinates') {
        const path = positionsIn(text);
        if (parent === 'Point') geometries.push({ type: parent, coordinates: path[0] ?? [] });
        else if (parent === 'LineString') geometries.push({ type: parent, coordinates: path });
        else if (open.at(-3) === 'Polygon') rings.push(path);
        else if (parent === 'LinearRing') geometries.push({ type: 'Polygon', coordinates: [path] });
      }
      if (name !== 'Placemark') return;
      checkFeatureCount(features.push({ properties, geometry: together(geometries) }), input.name);
      geometries = [];
    },
  });
  if (features.length === 0 && !hasLinks)
    throw refusal('MISSING', { file: input.name }, 'This KML file has no placemarks.');
  if (unread.size > 0) notes.warn('UNSUPPORTED', { file: input.name }, `Not read: ${[...unread].join(', ')}.`);
  const record = ownRecordIn(kept, input.name);
  if (!record) return layerOf(input.name, features, 'EPSG:4326');
  // A placemark's name repeats its id.
  for (const { properties: own } of features) if (own.name === own.id) delete own.name;
  return ownLayer(input.name, features, record);
}

function positionsIn(text: string): number[][] {
  const tuples = text
    .split(',')
    .map((part) => part.trim())
    .join()
    .match(/\S+/g);
  return (tuples ?? []).map((tuple) => tuple.split(',').map((value) => (value ? Number(value) : NaN)));
}

function together(geometries: Geometry[]): Geometry | null {
  if (geometries.length <= 1) return geometries.at(0) ?? null;
  const lines = geometries.flatMap((part) =>
    part.type === 'LineString' && 'coordinates' in part ? [part.coordinates] : [],
  );
  return lines.length === geometries.length
    ? { type: 'MultiLineString', coordinates: lines }
    : { type: 'GeometryCollection', geometries };
}
