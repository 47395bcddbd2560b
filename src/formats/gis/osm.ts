// Gathers OpenStreetMap's nodes, ways and relations, in any order, and makes features of its streets and buildings.
import { MAX_OSM_ELEMENTS } from '../shared/limits.js';
import { counted, refusal, type Notes } from '../shared/notes.js';
import { checkFeatureCount, layerOf, type Geometry, type GisFeature, type GisLayer } from './layer.js';

export type Tags = Record<string, string | undefined>;
/** A node's id, or its longitude and latitude where Overpass gives them in place. */
export type Stop = number | number[];

export interface OsmElement {
  id: number;
  tags: Tags;
  /** Of a way. */
  stops: Stop[];
  /** The ways of a relation. */
  members: { id: number; role: string; stops: Stop[] }[];
  /** All that Overpass gives of a shape with `out center`. */
  centre?: number[];
}

const isBuilding = ({ building }: Tags): boolean => building !== undefined && building !== 'no';

export class OsmData {
  private readonly nodeIds: number[] = [];
  /** Longitude and latitude of each in turn. */
  private readonly places: number[] = [];
  private readonly ways = new Map<number, Stop[]>();
  private readonly wanted = new Map<string, OsmElement>();
  private count = 0;

  constructor(readonly file: string) {}

  addNode(id: number, longitude: number, latitude: number, tags?: Tags): void {
    this.countOne();
    this.nodeIds.push(id);
    this.places.push(longitude, latitude);
    if (tags && isBuilding(tags) && tags.building !== 'entrance' && !tags.entrance) {
      this.want('node', { id, tags, stops: [], members: [], centre: [longitude, latitude] });
    }
  }

  addWay(way: OsmElement): void {
    this.countOne();
    if (way.stops.length > 0) this.ways.set(way.id, way.stops);
    if (way.tags.highway || isBuilding(way.tags)) this.want('way', way);
  }

  addRelation(relation: OsmElement): void {
    this.countOne();
    if (isBuilding(relation.tags) && relation.tags.type === 'multipolygon') this.want('relation', relation);
  }

  private want(type: string, element: OsmElement): void {
    checkFeatureCount(this.wanted.set(`${type}/${element.id}`, element).size, this.file);
  }

  private countOne(): void {
    if (++this.count <= MAX_OSM_ELEMENTS) return;
    const limit = `${MAX_OSM_ELEMENTS.toLocaleString('en')} nodes, ways and relations`;
    throw refusal(
      'TOO_LARGE',
      { file: this.file },
      `The map has more than ${limit}. Cut it to the area of the design.`,
    );
  }

  layer(notes: Notes): GisLayer {
    const placeOf = this.placeFinder();
    const outersOf = ({ members }: OsmElement): OsmElement['members'] => members.filter(({ role }) => role !== 'inner');
    // Older mapping tags a building on its relation and again on its outer way.
    const inRelations = new Set([...this.wanted.values()].flatMap(outersOf).map(({ id }) => `way/${id}`));
    const features: GisFeature[] = [];
    let incomplete = 0;
    for (const [id, element] of this.wanted) {
      const { tags, stops, centre } = element;
      const isStreet = Boolean(tags.highway) && id.startsWith('way') && !isBuilding(tags);
      if (!isStreet && inRelations.has(id)) continue;
      const outers = outersOf(element).map((way) =>
        way.stops.length > 0 ? way.stops : (this.ways.get(way.id) ?? [NaN]),
      );
      const paths = (outers.length > 0 ? outers : [stops]).map((path) => path.map(placeOf));
      const geometry = isStreet
        ? lineOf(paths[0])
        : (polygonOf(paths) ?? (centre && { type: 'Point', coordinates: centre }));
      if (!geometry || paths.some((path) => path.includes(undefined))) incomplete++;
      if (geometry) features.push({ id, properties: tags, geometry });
    }
    if (incomplete > 0) {
      const what = `The file lacks nodes of ${counted(incomplete, 'way')}, as at the edge of an extract`;
      notes.warn('MISSING', { file: this.file }, `${what}. Only the parts that it has are read.`);
    }
    if (features.length === 0)
      throw refusal('MISSING', { file: this.file }, 'This OpenStreetMap file has no streets or buildings.');
    return layerOf(this.file, features, 'EPSG:4326');
  }

  /** A sorted list takes a quarter of the memory of a map. */
  private placeFinder(): (stop: Stop) => number[] | undefined {
    const { nodeIds, places } = this;
    const order = Uint32Array.from(nodeIds.keys());
    if (nodeIds.some((id, at) => id < nodeIds[at - 1])) order.sort((a, b) => nodeIds[a] - nodeIds[b]);
    return (stop) => {
      if (typeof stop !== 'number') return stop;
      let [low, high] = [0, order.length];
      while (low < high) {
        const middle = (low + high) >> 1;
        if (nodeIds[order[middle]] < stop) low = middle + 1;
        else high = middle;
      }
      const node = order[low];
      return nodeIds[node] === stop ? [places[2 * node], places[2 * node + 1]] : undefined;
    };
  }
}

type Path = (number[] | undefined)[];

/** Broken where a node is missing, so that no street is drawn across the gap. */
function lineOf(path: Path): Geometry | undefined {
  const runs: number[][][] = [[]];
  for (const place of path) {
    if (place) runs[runs.length - 1].push(place);
    else runs.push([]);
  }
  const coordinates = runs.filter((run) => run.length > 1);
  return coordinates.length > 0 ? { type: 'MultiLineString', coordinates } : undefined;
}

/** Joins ways end to end into rings. */
function polygonOf(paths: Path[]): Geometry | undefined {
  const left = new Set(
    paths.map((path) => path.filter((place) => place !== undefined)).filter(({ length }) => length > 0),
  );
  const byEnd = new Map<string, number[][][]>();
  for (const path of left) {
    for (const end of [String(path[0]), String(path.at(-1))]) if (!byEnd.get(end)?.push(path)) byEnd.set(end, [path]);
  }
  const rings: number[][][] = [];
  for (const first of left) {
    const ring = [...first];
    left.delete(first);
    for (let end; (end = String(ring.at(-1))) !== String(ring[0]);) {
      const next = byEnd.get(end)?.find((path) => left.has(path));
      if (!next) break;
      left.delete(next);
      for (const place of (String(next[0]) === end ? next : next.toReversed()).slice(1)) ring.push(place);
    }
    rings.push(ring);
  }
  return rings.length > 0 ? { type: 'MultiPolygon', coordinates: rings.map((ring) => [ring]) } : undefined;
}
