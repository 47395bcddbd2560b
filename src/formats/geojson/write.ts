import type { Design } from '../../core/network/design.js';
import type { Edge, Point, Problem } from '../../core/network/problem.js';
import type { DesignedTank } from '../../core/network/storage.js';
import { WGS_84 } from '../crs/projection.js';
import { drawingOf, type Drawing } from '../map/drawing.js';
import { PLACED_AUTOMATICALLY } from '../map/positions.js';
import { valveMarksOf } from '../map/valve-marks.js';
import { FORMAT_VERSION } from '../problem-file/schema.js';
import { noteLostRun, withoutRun } from '../problem-file/without-run.js';
import { convertTank } from '../results/result-quantities.js';
import { tanksServing } from '../results/tanks.js';
import { classInWords, zoneNumbers } from '../results/zones.js';
import type { Notes } from '../shared/notes.js';
import { jsonText } from '../shared/text.js';
import { converterOf } from '../shared/units.js';
import { ISOLATION_VALVE } from './valve-points.js';

export const OWN_COORDINATES = "The coordinates are the network's own, not longitude and latitude.";

type Geometry = { type: 'Point'; coordinates: number[] } | { type: 'LineString'; coordinates: number[][] };

export interface ExportedFeature {
  type: 'Feature';
  geometry: Geometry;
  properties: Record<string, unknown>;
}

interface Exported {
  drawing: Drawing;
  features: ExportedFeature[];
  /** What is not a feature: the rest of the problem file. */
  settings: Record<string, unknown>;
}

export const feature = (type: Geometry['type'], coordinates: unknown, properties: object): ExportedFeature => ({
  type: 'Feature',
  geometry: { type, coordinates } as Geometry,
  properties: properties as ExportedFeature['properties'],
});

const tankProperties = (tank?: DesignedTank): object | undefined =>
  tank && { tankHeight: tank.height, tankVolume: tank.volume, tankCost: tank.cost };

/** The credits, and a system other than GeoJSON's own, named as in the format of 2008, which GIS programs still read. */
export function mapMembers({ map: { crs, credits = [] } = {} }: Problem): object {
  const name = crs?.epsg ? `urn:ogc:def:crs:EPSG::${crs.epsg}` : crs?.wkt;
  return {
    crs: name && crs?.epsg !== WGS_84.epsg ? { type: 'name', properties: { name } } : undefined,
    attribution: credits.join('; ') || undefined,
  };
}

/** A point for each node and a line for each pipe, as every export for a GIS has them. */
export function exportedFeatures(
  problem: Problem,
  design: Design | undefined,
  loadingId: string,
  notes: Notes,
): Exported {
  const drawing = drawingOf(problem, design, loadingId);
  const { sources, junctions, links, pumps, valves, ...settings } = withoutRun(drawing.built);
  const point = ({ x, y, ...node }: Partial<Point>, more: object): ExportedFeature =>
    feature('Point', [x, y], { ...node, ...more });
  const line = (edge: Edge, more: object): ExportedFeature =>
    feature(
      'LineString',
      drawing.pathOf(edge).map(({ x, y }) => [x, y]),
      { ...edge, vertices: undefined, ...more },
    );

  const zones = zoneNumbers(design);
  const serving = tanksServing(design);
  const tanks = new Map(design?.tanks?.map((tank) => [tank.junction, convertTank(tank, converterOf(problem).fromSi)]));
  const nodes = junctions.map((junction) => {
    const { demand, head, pressure, margin } = drawing.stateOf(junction.id) ?? {};
    return point(junction, {
      kind: 'junction',
      emitter: undefined,
      tank: undefined,
      newTank: junction.tank,
      loadingDemand: demand,
      solvedHead: head,
      pressure,
      margin,
      pressureZone: zones.get(junction.id),
      servedByTankAt: serving.get(junction.id),
      ...tankProperties(tanks.get(junction.id)),
    });
  });
  const pipes = links.map((link) => {
    const { linkId, kind, role, state, sold } = drawing.noteOn(link);
    const results = {
      pipeClass: sold && classInWords(problem, sold),
      alongLink: linkId,
      works: kind,
      role,
      linkFlow: state?.flow,
      linkVelocity: state?.velocity,
    };
    return line(link, { existing: undefined, ...link.existing, ...(design && results) });
  });
  const devices = [
    ...pumps.map((pump) => line(pump, { kind: 'pump' })),
    ...valves.map((valve) => line(valve, { kind: 'valve' })),
  ];
  const isolationValves = valveMarksOf(drawing, design).map(({ pipe, nodeId, isNew, placeOn }) =>
    point(placeOn(drawing.pathOf(pipe)), {
      kind: ISOLATION_VALVE,
      link: pipe.id,
      node: nodeId,
      works: isNew ? 'new' : 'existing',
    }),
  );

  if (drawing.isLaidOut) notes.warn('MISSING', {}, PLACED_AUTOMATICALLY);
  if (junctions.some((junction) => junction.emitter)) notes.unsupported('Emitters are left out.');
  noteLostRun(problem, notes);
  return {
    drawing,
    settings: {
      formatVersion: FORMAT_VERSION,
      coordinates: drawing.isGeographic ? 'GEOGRAPHIC' : 'PROJECTED',
      ...settings,
    },
    features: [
      ...sources.map((source) => point(source, { kind: 'source' })),
      ...nodes,
      ...pipes,
      ...devices,
      ...isolationValves,
    ],
  };
}

export function geoJsonText(problem: Problem, design: Design | undefined, loadingId: string, notes: Notes): string {
  const { drawing, settings, features } = exportedFeatures(problem, design, loadingId, notes);
  if (!drawing.isLaidOut && !drawing.isGeographic && !problem.map?.crs) notes.unsupported(OWN_COORDINATES);
  return jsonText({ type: 'FeatureCollection', ...mapMembers(problem), pipewright: settings, features });
}
