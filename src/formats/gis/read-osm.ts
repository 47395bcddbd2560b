// Reads OpenStreetMap's XML, and the JSON that Overpass and the editing API give.
import { z } from 'zod';
import type { InputFile } from '../shared/import-options.js';
import { refusal, type Notes } from '../shared/notes.js';
import type { GisLayer } from './layer.js';
import { OsmData, type OsmElement, type Stop } from './osm.js';
import { walkXml, type Attributes } from './xml.js';

/** Overpass answers a query that timed out with part of the data and such a remark. */
function checkRemark(remark: unknown, file: string): void {
  if (typeof remark !== 'string' || !remark.includes('runtime error')) return;
  const said = JSON.stringify(remark.trim().slice(0, 150));
  throw refusal(
    'UNREADABLE',
    { file },
    `Overpass did not finish, so the map is incomplete: ${said}. Ask it for a smaller area.`,
  );
}

function add(data: OsmData, type: string, element: OsmElement): void {
  const { id, centre, tags } = element;
  if (type === 'node' && centre) data.addNode(id, centre[0], centre[1], tags);
  if (type === 'way') data.addWay(element);
  if (type === 'relation') data.addRelation(element);
}

export function readOsmXml(input: InputFile, notes: Notes): GisLayer {
  const data = new OsmData(input.name);
  const placeIn = ({ lon, lat }: Attributes): number[] | undefined =>
    lon && lat ? [Number(lon), Number(lat)] : undefined;
  const isElement = (name: string): boolean => name === 'node' || name === 'way' || name === 'relation';
  let element: OsmElement | undefined;
  let stops: Stop[] = [];
  walkXml(input, 'OpenStreetMap file', {
    open(name, attributes) {
      const { id, ref, k, v, type, role = '', action, visible } = attributes;
      if (isElement(name) && action !== 'delete' && visible !== 'false') {
        element = { id: Number(id), tags: {}, stops: (stops = []), members: [], centre: placeIn(attributes) };
      }
      if (!element) return;
      if (name === 'nd') stops.push(placeIn(attributes) ?? Number(ref));
      if (name === 'tag' && k) element.tags[k] = v;
      if (name === 'center') element.centre = placeIn(attributes);
      if (name === 'member' && type === 'way') element.members.push({ id: Number(ref), role, stops: (stops = []) });
    },
    close(name, text) {
      if (name === 'remark') checkRemark(text, input.name);
      if (!isElement(name)) return;
      if (element) add(data, name, element);
      element = undefined;
    },
  });
  return data.layer(notes);
}

const place = z.object({ lon: z.number(), lat: z.number() });
/** A node outside the box that was asked for is null. */
const geometry = z.array(place.nullable()).optional();
const elementSchema = place.partial().extend({
  type: z.string(),
  id: z.number(),
  tags: z.record(z.string(), z.coerce.string()).default({}),
  nodes: z.array(z.number()).default([]),
  center: place.optional(),
  geometry,
  members: z.array(z.object({ type: z.string(), ref: z.number(), role: z.string().default(''), geometry })).default([]),
});

export function readOsmJson(elements: unknown[], remark: unknown, file: string, notes: Notes): GisLayer {
  checkRemark(remark, file);
  const data = new OsmData(file);
  const stopsOf = (places?: z.infer<typeof geometry>): Stop[] | undefined =>
    places?.map((at) => (at ? [at.lon, at.lat] : NaN));
  elements.forEach((entry, at) => {
    const given = elementSchema.safeParse(entry).data;
    if (!given)
      throw refusal(
        'INVALID_VALUE',
        { file, part: `element ${at + 1}` },
        'This is no node, way or relation of OpenStreetMap.',
      );
    const { lon, lat } = given.center ?? given;
    add(data, given.type, {
      id: given.id,
      tags: given.tags,
      stops: stopsOf(given.geometry) ?? given.nodes,
      members: given.members.flatMap((way) =>
        way.type === 'way' ? { id: way.ref, role: way.role, stops: stopsOf(way.geometry) ?? [] } : [],
      ),
      centre: lon === undefined || lat === undefined ? undefined : [lon, lat],
    });
  });
  return data.layer(notes);
}
