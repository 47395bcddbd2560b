// Tells which points of a layer are isolation valves, and puts each at the nearer end of the link that it lies on.
import { hasValveAt } from '../../core/network/isolation.js';
import type { Link } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted, type Notes } from '../shared/notes.js';
import { unitLabels } from '../shared/units.js';
import { COLUMNS, namesOf } from '../tables/columns.js';
import { addIsolationValves, addValveAt } from '../tables/isolation-valves.js';
import type { Reading, TableRecord } from '../tables/reading.js';
import { headingName } from '../tables/table.js';
import { CLOSED } from '../tables/translations.js';
import { hasValue, keysOf, type Feature, type Shapes } from './shapes.js';
import { indexed, pointsNearSegment } from './snap.js';
import type { Surface } from './surface.js';

export const ISOLATION_VALVE = 'isolation valve';

const ISOLATING = /^((isolation|isolating|gate|sluice|butterfly|shutoff)(valve)?|valve)$/;
const NOT_ISOLATING = /^(air|wash|scour|blow|drain|hydrant|check|nonreturn)/;
const CONTROLLING = /^(prv|psv|pbv|fcv|tcv|gpv|sov|pressure|flow)/;
const NAMES = {
  link: namesOf('link', COLUMNS.isolationValves.link),
  node: namesOf('node', COLUMNS.isolationValves.node),
  type: ['kind', 'type', 'valvetype'],
  status: ['status', 'normalposition'],
  water: ['demand', 'basedemand', 'head'],
  ends: ['from', 'startnodename', 'startnode', 'endnoden'],
};

export interface ValvePoint extends Feature, TableRecord {}

/** A valve says so by its type, names a link and a node, or is in a layer that is named for valves. */
export function takeValvePoints(layer: Shapes, notes: Notes): ValvePoint[] {
  const keys = keysOf(layer.points).map((key) => [key, headingName(key)]);
  const isOfValves = /valve[^/\\]*$/i.test(layer.file) && !keys.some(([, name]) => NAMES.water.includes(name));
  const [valves, others]: [ValvePoint[], Feature[]] = [[], []];
  layer.points = layer.points.filter((point) => {
    const valuesOf = (field: keyof typeof NAMES): string[] =>
      keys.flatMap(([key, name]) =>
        NAMES[field].includes(name) && hasValue(point.properties[key]) ? String(point.properties[key]) : [],
      );
    const [types, link, node] = [valuesOf('type').map(headingName), valuesOf('link').at(0), valuesOf('node').at(0)];
    const isTyped = (pattern: RegExp): boolean => types.some((type) => pattern.test(type));
    const isNamed = link !== undefined && node !== undefined && valuesOf('water').length === 0;
    if (isTyped(CONTROLLING) || valuesOf('ends').length > 0 || !(isTyped(ISOLATING) || isNamed || isOfValves))
      return true;
    if (isTyped(NOT_ISOLATING)) others.push(point);
    else valves.push({ ...point, values: { link, node } });
    if (valuesOf('status').some((status) => CLOSED.includes(headingName(status)))) {
      notes.alert('UNSUPPORTED', point.origin, 'The valve is closed, but is read as open. Mark its link as closed.');
    }
    return false;
  });
  const { file } = layer;
  if (valves.length > 0 && !layer.settings)
    notes.warn('UNSUPPORTED', { file }, `Taken as isolation valves: ${counted(valves.length, 'point')}.`);
  if (others.length > 0)
    notes.warn('UNSUPPORTED', { file }, `Not read, as they shut off no main: ${counted(others.length, 'valve')}.`);
  return valves;
}

/** A link that passes a point, and the end of it that is nearer along the link. */
interface Passing {
  link: Link;
  nodeId: string;
  away: number;
}

export function addValvePoints(points: ValvePoint[], surface: Surface, tolerance: number, reading: Reading): void {
  const { draft, notes } = reading;
  const isNamed = ({ values, parts }: ValvePoint): boolean =>
    parts.length === 0 || (values.link !== undefined && values.node !== undefined);
  addIsolationValves(points.filter(isNamed), reading);
  const drawn = points.filter((point) => !isNamed(point));
  if (drawn.length === 0) return;

  const passings = passingsOf(drawn, surface, tolerance, reading);
  drawn.forEach(({ origin, values }, index) => {
    const near = passings[index].filter(({ link }) => link.id === (values.link ?? link.id));
    const least = Math.min(...near.map(({ away }) => away));
    // At a node itself, every link there is as near as the others.
    const nearest = near.filter(({ away }) => away <= least + tolerance / 1000);
    const isTaken = ({ link, nodeId }: Passing): boolean =>
      hasValveAt(link.isolationValves, nodeId === link.from ? 'FROM' : 'TO');
    const chosen = nearest.find((passing) => !isTaken(passing)) ?? nearest.at(0);
    if (!chosen) {
      const which = values.link === undefined ? 'no link passes' : `link ${quoted(String(values.link))} does not pass`;
      const distance = `${+tolerance.toPrecision(3)} ${unitLabels(draft.problem.units).length}`;
      const advice = 'Move it, name its link and node, or widen the tolerance (--snap-tolerance).';
      return notes.alert('MISSING', origin, `The valve is left out, as ${which} within ${distance}. ${advice}`);
    }
    const [link, node] = [quoted(chosen.link.id), quoted(chosen.nodeId)];
    if (new Set(nearest.map((passing) => passing.link)).size > 2) {
      const advice = 'If it is on another, give it the property "link".';
      notes.alert('MISSING', origin, `The valve stands where several links meet, and is put on ${link}. ${advice}`);
    } else if (isTaken(chosen)) {
      notes.warn('DUPLICATE_ID', origin, `Link ${link} has a valve towards ${node} already, so the two count as one.`);
    }
    addValveAt(chosen.link, chosen.nodeId);
  });
}

/** By point. */
function passingsOf(points: Feature[], surface: Surface, tolerance: number, { draft }: Reading): Passing[][] {
  const { sources, junctions, links } = draft.problem;
  const nodes = new Map([...sources, ...junctions].map((node) => [node.id, node]));
  const flat = points.map(({ parts }) => surface.flatten(parts[0][0]));
  const [index, passings] = [indexed(flat), points.map((): Passing[] => [])];
  const distance = (a: number[], b: number[]): number => Math.hypot(a[0] - b[0], a[1] - b[1]);
  for (const link of links) {
    const places = [nodes.get(link.from), ...(link.vertices ?? []), nodes.get(link.to)];
    const path = places.flatMap((at) =>
      at?.x === undefined || at.y === undefined ? [] : [surface.flatten([at.x, at.y])],
    );
    if (path.length < places.length) continue;
    const steps = path.slice(1).map((place, at) => distance(path[at], place));
    let beforeMiddle = steps.reduce((sum, step) => sum + step, 0) / 2;
    steps.forEach((step, at) => {
      for (const { point, away } of pointsNearSegment(path[at], path[at + 1], flat, index, tolerance)) {
        const nodeId = distance(path[at], flat[point]) <= beforeMiddle ? link.from : link.to;
        passings[point].push({ link, nodeId, away });
      }
      beforeMiddle -= step;
    });
  }
  return passings;
}
