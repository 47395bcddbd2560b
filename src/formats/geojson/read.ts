import { NONE, otherEnd, walk } from '../../core/graph/graph.js';
import { graphOf } from '../../core/network/topology.js';
import type { Junction, Point } from '../../core/network/problem.js';
import { LENGTH_UNITS } from '../../core/network/units.js';
import { idMaker, type IdMaker } from '../../core/network/unused-id.js';
import { listed } from '../../core/network/validation/place.js';
import { WGS_84 } from '../crs/projection.js';
import { addCredits, addEntry } from '../problem-file/draft.js';
import { counted } from '../shared/notes.js';
import { withoutNoise } from '../shared/units.js';
import { COLUMNS, type Heading } from '../tables/columns.js';
import { addLink, addNode } from '../tables/entries.js';
import { matchColumns, type KnownTable } from '../tables/headings.js';
import { readRecords, type Reading, type TableRecord } from '../tables/records.js';
import type { Layer } from './features.js';
import { reportGaps } from './gaps.js';
import type { Feature, Position } from './shapes.js';
import { hostsOf, joinToHosts } from './shared-places.js';
import { snap } from './snap.js';
import { surfaceOf, type Surface } from './surface.js';
import { addValvePoints } from './valve-points.js';

const DEFAULT_TOLERANCE_METRES = 0.5;
/** A length this near to a line's own in degrees was measured in degrees. */
const DEGREES_MATCH = 0.1;

/** A feature with its properties read. */
interface Shape extends TableRecord {
  parts: Position[][];
}

/** Adds the layers' points as nodes and their lines as links, which may also join nodes from other files. */
export function readLayers(layers: Layer[], reading: Reading): Surface {
  const { draft, notes } = reading;
  const surface = surfaceOf(
    layers.map((layer) => ({ ...layer, points: [...layer.points, ...layer.valves] })),
    reading,
  );
  noteSystem(layers, surface, reading);
  const points = layers.flatMap(({ tables: [table], points }) => shapesOf(table, points, reading));
  const lines = layers.flatMap(({ tables: [, table], lines }) => shapesOf(table, lines, reading));
  const { sources, junctions, links, pumps, valves } = draft.problem;
  const nodeId = idsApartFrom([...sources, ...junctions], points);
  const linkId = idsApartFrom([...links, ...pumps, ...valves], lines);

  // A geometry that was reported is not reported again for what it would have given.
  const standIn = notes.faults.length > 0 ? 1 : undefined;
  const undrawn: Shape[] = [];

  points.forEach((point, index) => {
    const { origin, values } = point;
    const position = point.parts.at(0)?.[0];
    if (!position && !standIn && values.elevation === undefined && !values.head && !values.demand)
      return void undrawn.push(point);
    const [x, y] = position ?? [];
    const [id, elevation] = [values.id ?? nodeId(`N${index + 1}`), position ? surface.elevation(position) : standIn];
    addNode({ origin, values: { elevation, ...values, id, x, y } }, reading);
  });
  for (const { origin, properties, parts } of layers.flatMap((layer) => layer.devices)) {
    const { kind, ...device } = properties;
    addEntry(draft, kind === 'pump' ? 'pumps' : 'valves', { ...device, vertices: verticesOf(parts.flat()) }, origin);
  }
  lines.forEach(({ values }, index) => (values.id ??= linkId(`L${index + 1}`)));
  if (surface.isGeographic) dropLengthsInDegrees(lines, reading);
  const namesItsEnds = ({ values }: Shape): boolean => values.from !== undefined && values.to !== undefined;
  for (const { origin, values, parts } of lines.filter(namesItsEnds)) {
    const length = values.length || (parts.length > 0 ? withoutNoise(wholeLength(parts, surface)) : standIn);
    addLink({ origin, values: { ...values, length } }, reading, { vertices: verticesOf(parts.flat()) });
  }
  const unjoined = lines.filter((line) => !namesItsEnds(line));
  const drawn = unjoined.filter(({ parts }) => parts.length > 0);
  addSnappedLines(drawn, { surface, nodeId, linkId }, reading);
  addValvePoints(
    layers.flatMap((layer) => layer.valves),
    surface,
    toleranceOf(reading),
    reading,
  );
  for (const { origin } of standIn ? [] : [...undrawn, ...unjoined.filter(({ parts }) => parts.length === 0)]) {
    notes.warn('MISSING', origin, 'Left out, as it has no coordinates.');
  }
  if (junctions.length > 0 && !junctions.some(({ demand }) => demand)) {
    notes.alert('MISSING', {}, 'No junction has a demand. A point takes it from the property "demand".');
  }
  return surface;
}

/** An export of ours says for itself whether its system is known. */
function noteSystem(layers: Layer[], { isGeographic }: Surface, { draft }: Reading): void {
  const { problem } = draft;
  const foreign = layers.filter(({ settings }) => !settings);
  addCredits(
    draft,
    layers.flatMap(({ credit }) => credit ?? []),
  );
  if (foreign.length === 0 || problem.map?.crs) return;
  const named = foreign.find(({ crs }) => crs?.system && (isGeographic || !crs.isWgs84))?.crs?.system;
  const crs = named ?? (isGeographic ? WGS_84 : undefined);
  if (crs) problem.map = { ...problem.map, crs };
}

/** A GIS measures in the layer's own units, so a length worked out on longitude and latitude is in degrees. */
function dropLengthsInDegrees(lines: Shape[], { notes }: Reading): void {
  const inDegrees = lines.filter(({ values: { length }, parts }) => {
    if (!length) return false;
    const degrees = wholeLength(parts, { distance: (a, b) => Math.hypot(a[0] - b[0], a[1] - b[1]) });
    return Math.abs(Number(length) / degrees - 1) < DEGREES_MATCH;
  });
  if (inDegrees.length === 0) return;
  for (const { values } of inDegrees) delete values.length;
  const ids = listed(inDegrees.map(({ values }) => String(values.id)));
  notes.warn(
    'INVALID_VALUE',
    { file: inDegrees[0].origin.file },
    `These lengths are in degrees, so the lines were measured instead: ${ids}.`,
  );
}

function shapesOf(table: KnownTable, features: Feature[], reading: Reading): Shape[] {
  const columns = COLUMNS[table.kind];
  const shapes = readRecords(table, columns, reading).map((record, row) => ({ ...record, parts: features[row].parts }));
  const idHeading = table.headings[matchColumns(table.headings, columns).get('id') ?? NaN] as Heading | undefined;
  if (table.kind === 'links' && idHeading?.name === 'name') {
    // Every stretch of a street has the street's name.
    const copies = new Map<unknown, number>();
    for (const { values } of shapes.filter(({ values }) => values.id !== undefined)) {
      const copy = (copies.get(values.id) ?? 0) + 1;
      copies.set(values.id, copy);
      if (copy > 1) values.id = `${String(values.id)} (${copy})`;
    }
  }
  return shapes;
}

function idsApartFrom(entries: { id: string }[], shapes: Shape[]): IdMaker {
  return idMaker([...entries, ...shapes.map(({ values }) => ({ id: String(values.id) }))]);
}

function toleranceOf({ draft, options }: Reading): number {
  return options.snapTolerance ?? DEFAULT_TOLERANCE_METRES / LENGTH_UNITS[draft.problem.units.length];
}

interface Snapping {
  surface: Surface;
  nodeId: IdMaker;
  linkId: IdMaker;
}

function addSnappedLines(lines: Shape[], { surface, nodeId, linkId }: Snapping, reading: Reading): void {
  const { draft, notes } = reading;
  const { sources, junctions } = draft.problem;
  const tolerance = toleranceOf(reading);
  const all = [...sources, ...junctions].flatMap(({ id, x, y }) =>
    x === undefined || y === undefined ? [] : { id, at: [x, y] },
  );
  const hosts = hostsOf(all, surface, reading);
  const placed = all.filter(({ id }) => !hosts.has(id));
  const { nodes, pieces } = snap(
    placed.map((node) => node.at),
    lines.flatMap((line) => line.parts),
    surface,
    tolerance,
  );
  const ids = nodes.map((_, node) => placed[node]?.id ?? nodeId(`J${node - placed.length + 1}`));
  const made = nodes.slice(placed.length).map((at, node) => ({
    id: ids[placed.length + node],
    elevation: surface.elevation(at),
    demand: 0,
    x: at[0],
    y: at[1],
  }));

  const collapsed: string[] = [];
  let part = 0;
  lines.forEach(({ origin, values, parts }) => {
    const kept = parts.flatMap(() => pieces[part++]).filter((piece) => piece.from !== piece.to);
    if (kept.length === 0) collapsed.push(String(values.id));
    const lengths = kept.map((piece) => lengthOf(piece.path, surface));
    const whole = lengths.reduce((sum, length) => sum + length, 0);
    kept.forEach(({ from, to, path }, at) => {
      const share = (value: unknown): number =>
        withoutNoise(Number(value) * (kept.length > 1 ? lengths[at] / whole : 1));
      const id = kept.length > 1 ? linkId(`${String(values.id)}.${at + 1}`) : values.id;
      const own = { id, from: ids[from], to: ids[to], length: share(values.length || whole) };
      const minorLoss = values.minorLoss && share(values.minorLoss);
      addLink({ origin, values: { ...values, ...own, minorLoss } }, reading, { vertices: verticesOf(path) });
    });
  });
  if (collapsed.length > 0) notes.unsupported(`Left out, as they start and end at one node: ${listed(collapsed)}.`);
  joinToHosts(hosts, linkId, reading);
  addMadeJunctions(made, reading);
  if (lines.length > 0 && notes.faults.length === 0) reportGaps(surface, tolerance, reading);
}

/** Where a line's end has no third coordinate, its junction takes the elevation of the fewest links away. */
function addMadeJunctions(
  made: (Omit<Junction, 'elevation'> & { elevation?: number })[],
  { draft, notes }: Reading,
): void {
  if (made.length === 0) return;
  const junctions = [...draft.problem.junctions, ...made];
  const ids = new Set([...draft.problem.sources, ...junctions].map((node) => node.id));
  const links = draft.problem.links.filter((link) => ids.has(link.from) && ids.has(link.to));
  const graph = graphOf({ ...draft.problem, junctions: junctions as Junction[], links, pumps: [], valves: [] });
  const elevations = [
    ...draft.problem.sources.map(() => undefined),
    ...junctions.map((junction) => junction.elevation),
  ];
  const guessed = made.filter((junction) => junction.elevation === undefined).map((junction) => junction.id);
  const known = elevations.flatMap((elevation, node) => (elevation === undefined ? [] : node));
  const { order, parentEdge } = walk(graph, () => true, known);
  for (const node of order)
    if (parentEdge[node] !== NONE) elevations[node] = elevations[otherEnd(graph, parentEdge[node], node)];

  const first = graph.nodeCount - made.length;
  made.forEach((junction, at) =>
    addEntry(draft, 'junctions', { ...junction, elevation: elevations[first + at] ?? 0 }, {}),
  );
  const where = `${counted(made.length, 'junction')} without demand where lines end or meet and no point is`;
  notes.warn('MISSING', {}, `Added ${where}: ${listed(made.map((junction) => junction.id))}.`);
  if (guessed.length > 0)
    notes.warn('MISSING', {}, `These take the elevation of a neighbouring junction: ${listed(guessed)}.`);
}

function wholeLength(parts: Position[][], surface: Pick<Surface, 'distance'>): number {
  return parts.reduce((sum, path) => sum + lengthOf(path, surface), 0);
}

function lengthOf(path: Position[], surface: Pick<Surface, 'distance'>): number {
  return path.reduce((sum, position, at) => (at === 0 ? 0 : sum + surface.distance(path[at - 1], position)), 0);
}

function verticesOf(path: Position[]): Point[] | undefined {
  return path.length > 2 ? path.slice(1, -1).map(([x, y]) => ({ x, y })) : undefined;
}
