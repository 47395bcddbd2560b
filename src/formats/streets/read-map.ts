// Makes a problem of a map: streets become candidate links, buildings demands, and the terrain elevations.
import type { Fault } from '../../core/network/fault.js';
import type { MapReference } from '../../core/network/map-reference.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { listed } from '../../core/network/validation/place.js';
import { OSM_CREDIT } from '../geojson/conventions.js';
import type { TerrainFile } from '../gis/map-files.js';
import type { LeftOutReason } from '../shared/backdrop.js';
import { MAP_DEFAULTS } from '../shared/map-options.js';
import { counted, located, refusal } from '../shared/notes.js';
import type { Reading } from '../tables/reading.js';
import { groundOf, openTiles, type Ground } from '../terrain/terrain.js';
import { backdropOf, boxAround, terrainGrid } from './backdrop.js';
import { frameOf, type Frame } from './frame.js';
import { joinedStreets } from './joins.js';
import { bridgeHoles, dropUnlevelled, groundOfStreets, sampleGround } from './levels.js';
import type { MapLayer } from './map-layers.js';
import { addNetwork } from './map-network.js';
import { placesOf, type Building, type PlacedSource, type Places } from './places.js';
import { connect, indexOfStreets, inletsOf, trimDeadEnds } from './services.js';
import type { NearSpot, StreetGraph } from './street-graph.js';
import { stretchesOf } from './stretches.js';

/** In metres: an end joins a street this near, and streets that nothing else joins are joined across such a gap. */
const [SNAP_TOLERANCE, WIDEST_GAP] = [2, 30];
/** In metres. A source further from the streets has the wrong coordinates. */
const FURTHEST_SOURCE = 50_000;
/** In metres: cells of SRTM and its like, whose heights include trees and roofs. */
const COARSE_TERRAIN = 20;
/** More of the buildings left out than this is likely a fault of the files. */
const USUAL_SHARE_LEFT_OUT = 0.1;
const MOST_LISTED = 50;

interface MapReading extends Reading {
  frame: Frame;
  places: Places;
  /** In metres. */
  maxServiceLength: number;
  /** A length in metres as the user would read it. */
  shown: (metres: number) => string;
}

/** Leaves the backdrop in the notes, also where it throws. */
export async function readMap(all: MapLayer[], terrain: TerrainFile[], given: Reading): Promise<void> {
  const { draft, notes, options } = given;
  notes.throwFaults();
  const layers = all.filter(({ streets, places }) => streets.length + places.length > 0);
  if (!layers.some(({ streets }) => streets.length > 0)) {
    throw refusal(
      'MISSING',
      {},
      'None of the files has streets. Give a layer of lines, or an extract of OpenStreetMap.',
    );
  }
  const tiles = await openTiles(terrain);
  const frame = await frameOf(layers, tiles, given);
  const places = await placesOf(layers, frame, given);
  const unit = LENGTH_UNITS[draft.problem.units.length];
  const reading: MapReading = {
    ...given,
    frame,
    places,
    maxServiceLength:
      options.maxServiceLength === undefined ? MAP_DEFAULTS.maxServiceLength : options.maxServiceLength * unit,
    shown: (metres) =>
      `${Number((metres / unit).toPrecision(3)).toLocaleString('en')} ${draft.problem.units.length.toLowerCase()}`,
  };
  const map: MapReference = {
    ...(frame.crs && { crs: frame.crs }),
    ...(layers.some(({ isOfOsm }) => isOfOsm) && { credits: [OSM_CREDIT] }),
  };
  if (map.crs ?? map.credits) draft.problem.map = map;

  const around = boxAround(places);
  const isNear = ({ x, y }: PlacedSource): boolean =>
    Math.max(around[0] - x, around[1] - y, x - around[2], y - around[3]) <= FURTHEST_SOURCE;
  const box = boxAround(
    places,
    places.sources.filter(isNear).map(({ x, y }) => [x, y]),
  );
  const ground = await groundOf(tiles, box, frame.toTile, reading);
  try {
    const graph = joinedStreets(
      places.streets,
      options.snapTolerance === undefined ? SNAP_TOLERANCE : options.snapTolerance * unit,
      WIDEST_GAP,
    );
    build(graph, tiles.length > 0 ? ground : groundOfStreets(places.streets), tiles.length > 0, reading);
  } finally {
    reportLeftOut(reading);
    notes.backdrop = { ...backdropOf(places, map, frame), ...(ground && { terrain: terrainGrid(ground, box, frame) }) };
  }
}

function build(graph: StreetGraph, ground: Ground | undefined, hasTerrain: boolean, reading: MapReading): void {
  const { notes, places, maxServiceLength, frame } = reading;
  const { buildings, sources } = places;
  const leaveOutFar = (reason: LeftOutReason): void => {
    const index = indexOfStreets(graph, graph.segments);
    for (const building of buildings)
      if (!index.nearest(building.x, building.y, maxServiceLength)) building.leftOut ??= reason;
  };
  leaveOutFar('TOO_FAR');
  if (buildings.length === 0)
    notes.fault('MISSING', {}, 'None of the files has buildings. Give a layer of their outlines, or of points.');
  else if (buildings.every(({ leftOut }) => leftOut)) {
    notes.fault(
      'MISSING',
      {},
      'No building with a demand is near a street. Check that the layers name their coordinate systems.',
    );
  }
  if (ground && level(graph, ground, reading)) leaveOutFar('NO_TERRAIN');
  if (!ground || graph.segments.length === 0) {
    const cause = hasTerrain ? 'The terrain has no heights where the streets are.' : 'The map has no terrain.';
    notes.fault('MISSING', {}, `${cause} Give a GeoTIFF or an SRTM tile that covers ${cornersOf(reading)}.`);
  }
  if (sources.length === 0) {
    const message = `The map needs a source: its place, and its head or its height above the ground. The streets lie within ${cornersOf(reading)}.`;
    notes.faults.push({
      code: 'MISSING',
      message: `${message} Give it as --source X,Y,HEAD or X,Y,+HEIGHT.`,
      path: ['options', 'sources'],
    });
  }
  notes.throwFaults();
  if (!ground) return;
  if (buildings.every(({ leftOut }) => leftOut))
    throw refusal('MISSING', {}, 'The terrain has no heights where the buildings are.');

  const inlets = inletsOf(graph, sources, buildings, maxServiceLength);
  const heads = sources.map((source, at) => headOf(source, at, inlets[at], ground, reading));
  notes.throwFaults();
  const vertices = connect(graph, sources, inlets as NearSpot[], buildings, maxServiceLength, ground);
  const crossings = graph.segmentsAt().flatMap(({ length }, vertex) => (length > 2 ? vertex : []));
  trimDeadEnds(
    graph,
    new Set([...vertices, ...crossings, ...buildings.flatMap(({ service }) => service?.vertex ?? [])]),
  );
  const stretches = stretchesOf(graph, new Set(crossings), buildings, maxServiceLength);
  addNetwork(
    { graph, stretches, buildings, sources: vertices.map((vertex, at) => ({ vertex, head: heads[at] })) },
    frame,
    reading,
  );
  reportLinks(reading);
}

/** Whether any street is left out. */
function level(graph: StreetGraph, ground: Ground, { notes, shown }: MapReading): boolean {
  sampleGround(graph, [...graph.segments], ground);
  const holes = bridgeHoles(graph);
  const lost = dropUnlevelled(graph).reduce((sum, segment) => sum + graph.lengthOf(segment), 0);
  const say = (message: string): void => notes.warn('MISSING', {}, message);
  const doubt =
    ground.coarsest > COARSE_TERRAIN
      ? ' Such heights may be out by several metres, so survey the route before building.'
      : '';
  say(
    Number.isFinite(ground.coarsest)
      ? `Elevations are interpolated in terrain with cells of ${shown(ground.coarsest)}.${doubt}`
      : "Elevations are the streets' own third coordinate.",
  );
  if (holes > 0)
    say(
      `Where streets cross ${counted(holes, 'small hole')} in the terrain, elevations are interpolated from the sides.`,
    );
  if (lost > 0) say(`Left out, as the terrain has no heights there: ${shown(lost)} of street.`);
  return lost > 0;
}

function cornersOf({ places, frame }: MapReading): string {
  const [minX, minY, maxX, maxY] = boxAround(places);
  return `${frame.fromPlane(minX, minY).join(', ')} to ${frame.fromPlane(maxX, maxY).join(', ')}`;
}

function headOf(
  source: PlacedSource,
  at: number,
  inlet: NearSpot | undefined,
  ground: Ground,
  reading: MapReading,
): number {
  const { notes, shown } = reading;
  const { x, y, head, height = 0, origin, option } = source;
  const refuse = (complaint: string): number => {
    const fault: Fault = {
      code: 'INVALID_VALUE',
      message: `Source ${at + 1} ${complaint}`,
      path: option === undefined ? [] : ['options', 'sources', option],
    };
    return notes.faults.push(located(fault, origin));
  };
  if (!inlet || inlet.away > FURTHEST_SOURCE) {
    return refuse(
      `is far from the streets, which lie within ${cornersOf(reading)}. Give x or longitude first, in the street layer's coordinates.`,
    );
  }
  const level = ground.heightAt(x, y);
  if (head === undefined && Number.isNaN(level))
    return refuse('stands where the terrain has no height. Give its head.');
  if (head !== undefined && head < level - 1) {
    notes.alert(
      'INVALID_VALUE',
      origin,
      `Source ${at + 1} has a head of ${shown(head)}, below the ground there at ${shown(level)}. A height above the ground is written with a plus, as +20.`,
    );
  }
  if (inlet.away > reading.maxServiceLength) {
    const unseen = Number.isNaN(level)
      ? ' The terrain does not cover all of it, so a summit there is not checked.'
      : '';
    notes.alert(
      'MISSING',
      origin,
      `Source ${at + 1} is joined to the streets by a straight line of ${shown(inlet.away)}. Check that pipe can be laid there.${unseen}`,
    );
  }
  return head ?? level + height;
}

function reportLeftOut({ places: { buildings }, notes, shown, maxServiceLength }: MapReading): void {
  const reasons: Record<LeftOutReason, string> = {
    NO_DEMAND: 'without people or demand',
    TOO_FAR: `more than ${shown(maxServiceLength)} from any street (--max-service-length)`,
    NO_TERRAIN: 'where the terrain has no heights',
    UNREACHABLE: 'on streets that lead to no source',
  };
  for (const [reason, words] of Object.entries(reasons)) {
    const left = buildings.filter(({ leftOut }: Building) => leftOut === reason);
    if (left.length === 0) continue;
    const isOdd = reason !== 'NO_DEMAND' && left.length > USUAL_SHARE_LEFT_OUT * buildings.length;
    const names = listed(
      left.map(({ name }) => name),
      MOST_LISTED,
    );
    notes[isOdd ? 'alert' : 'warn'](
      'UNREACHABLE',
      {},
      `Left out: ${left.length.toLocaleString('en')} of ${counted(buildings.length, 'building')}, ${words}: ${names}.`,
    );
  }
}

function reportLinks({ draft: { problem }, notes }: MapReading): void {
  const sources = new Set(problem.sources.map(({ id }) => id));
  const offStreet = problem.links.filter(
    ({ tag, from, to }) => tag === 'connection' && !sources.has(from) && !sources.has(to),
  );
  if (offStreet.length > 0) {
    notes.warn(
      'MISSING',
      {},
      `These links follow no street, but close a gap between streets or lead from a source: ${listed(offStreet.map(({ id }) => id))}.`,
    );
  }
  const dearer = problem.links.filter(({ tag }) => tag === 'bridge' || tag === 'main');
  if (dearer.length > 0 && problem.links.every(({ costFactor }) => costFactor === undefined)) {
    notes.warn(
      'MISSING',
      {},
      'Pipe has the same price along main roads and on bridges as elsewhere. You can give each kind of road a factor (--road-cost).',
    );
  }
}
