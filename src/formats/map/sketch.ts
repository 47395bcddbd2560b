// What a plan shows, in the problem's coordinates and before any page is chosen.
import type { Design } from '../../core/network/design.js';
import { BASE_LOADING_ID } from '../../core/network/loadings.js';
import type { Edge, Point, Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { billOfQuantities } from '../results/quantities.js';
import { figure, pressureInWords } from '../results/words.js';
import type { Backdrop } from '../shared/backdrop.js';
import { converterOf, DIAMETER_DECIMALS, pressureDecimals, unitLabels } from '../shared/units.js';
import { drawingOf, type Drawing } from './drawing.js';
import { groundOf, type Ground } from './ground.js';
import { boxAround, lengthOf, pointAlong, type Box } from './marks.js';
import { PLACED_AUTOMATICALLY } from './positions.js';
import {
  LINES,
  lineStyleOf,
  MARGIN_STEPS,
  marginStyles,
  SPOTS,
  ZONE_COLORS,
  type LineStyle,
  type SpotStyle,
} from './style.js';
import { valveMarksOf } from './valve-marks.js';

export interface Stretch {
  id: string;
  path: Point[];
  style: LineStyle;
  diameter?: number;
  /** A second pipe along a link is drawn to one side of the first. */
  side?: number;
  /** The colour of a band behind it. */
  zone?: string;
  title: string;
  /** What to write along it, the fullest first. */
  labels: string[];
}

export interface Spot {
  at: Point;
  /** It stands a little way from `at` towards this place. */
  towards?: Point;
  style: SpotStyle;
  elevation?: number;
  title?: string;
  /** Its name, and then what is added where there is room. */
  label?: string[];
  /** The lowest is labelled first. */
  rank?: number;
}

export interface Sketch {
  stretches: Stretch[];
  spots: Spot[];
  /** Round all of those. */
  bounds: Box;
  ground: Ground;
  backdrop?: Backdrop;
  /** In the order of the legend, which lists those in use. */
  lineStyles: LineStyle[];
  /** Of the junctions, where results colour them. */
  classes?: { heading: string; styles: SpotStyle[] };
  /** By diameter, what the new pipe is sold as. */
  sizeNames: Map<number, string>;
  /** In the order of `ZONE_COLORS`, which repeat. */
  zoneNames: string[];
  units: { length: string; diameter: string };
  /** How to read it. */
  notes: string[];
  credits: string[];
}

export interface PlanOptions {
  /** Absent: the first loading, or of a run without loadings each junction's least pressure. */
  loadingId?: string;
  backdrop?: Backdrop;
}

/** In SI, by junction. */
type Pressures = Map<string, { pressure: number; margin?: number }>;

export async function sketchOf(problem: Problem, design: Design | undefined, options: PlanOptions): Promise<Sketch> {
  const { loadingId = problem.loadings.at(0)?.id ?? BASE_LOADING_ID, backdrop } = options;
  const drawing = drawingOf(problem, design, loadingId);
  const unit = unitLabels(problem.units);
  const run = problem.loadings.length === 0 ? design?.period : undefined;
  const solved =
    run?.junctions.map(({ leastPressure: pressure, ...rest }) => ({ ...rest, pressure })) ??
    design?.states.find((state) => state.loadingId === loadingId)?.junctions;
  const pressures: Pressures = new Map(solved?.map((junction) => [junction.id, junction]));
  const classes = { heading: `Pressure margin (${unit.pressure})`, styles: marginStyles(unit.pressure) };
  const stretches = [...pipesOf(problem, design, drawing), ...devicesOf(problem, drawing)];
  const spots = [
    ...fittingsOf(problem, design, drawing),
    ...nodesOf(problem, design, drawing, pressures, classes.styles),
  ];
  const bounds = boxAround([...spots.map(({ at }) => at), ...stretches.flatMap(({ path }) => path)]);
  const centre = { x: bounds.x + bounds.width / 2, y: bounds.y + bounds.height / 2 };
  const when = run ? 'least pressure over the run' : 'pressure';
  const under = problem.loadings.length > 1 ? `, under loading ${quoted(loadingId)}` : '';
  return {
    ...{ stretches, spots, bounds, backdrop, classes, units: unit },
    ground: await groundOf(drawing, centre),
    lineStyles: Object.values(LINES),
    sizeNames: sizeNamesOf(problem, design),
    zoneNames: design?.tanks?.length
      ? design.tanks.map(({ junction }) => `Served from ${junction}`)
      : (design?.zones ?? []).map((_, at) => `Pressure zone ${at + 1}`),
    notes: [
      ...(stretches.some(({ diameter }) => diameter) ? [`Ø is a pipe's inner diameter (${unit.diameter}).`] : []),
      ...(design ? [`Under a junction's name is its ${when} (${unit.pressure})${under}.`] : []),
      ...(drawing.isLaidOut ? [drawing.hasMap ? PLACED_AUTOMATICALLY : 'Laid out automatically: not to scale.'] : []),
    ],
    credits: problem.map?.credits ?? [],
  };
}

export const shownDiameter = (diameter: number): number => Number(diameter.toFixed(DIAMETER_DECIMALS));

function sizeNamesOf(problem: Problem, design: Design | undefined): Sketch['sizeNames'] {
  const names = new Map<number, string>();
  for (const { diameter, name } of design ? billOfQuantities(problem, design) : []) {
    const size = shownDiameter(converterOf(problem).fromSi('diameter', diameter));
    // Classes that share a bore are told apart in the schedule.
    names.set(size, (names.get(size) ?? name) === name ? (name ?? '') : '');
  }
  return names;
}

function pipesOf(problem: Problem, design: Design | undefined, { built, noteOn, pathOf }: Drawing): Stretch[] {
  const unit = unitLabels(built.units);
  const zoneOf = zoneColors(problem, design);
  return built.links.map((link): Stretch => {
    const note = noteOn(link);
    const diameter = link.existing && shownDiameter(link.existing.diameter);
    const size = diameter && `${diameter} ${unit.diameter}`;
    const facts = [note.kind, link.closed && 'closed', size, `${figure(link.length, 1)} ${unit.length}`];
    return {
      id: note.linkId,
      path: pathOf(link),
      style: lineStyleOf(note, link.closed),
      diameter,
      side: note.kind === 'parallel' ? 1 : note.kind === 'standby' ? -1 : 0,
      zone: diameter ? zoneOf.get(note.linkId) : undefined,
      title: `Link ${note.linkId}: ${facts.filter(Boolean).join(', ')}`,
      labels: diameter ? [`${note.linkId}: Ø${diameter}`, `Ø${diameter}`] : design ? [] : [note.linkId],
    };
  });
}

/** By link. A tank's zone has its outlets, and the links at the other junctions that it serves. */
function zoneColors({ links }: Problem, design: Design | undefined): Map<string, string> {
  const { tanks = [], zones = [], reducers = [] } = design ?? {};
  const [byLink, byJunction] = [new Map<string, string>(), new Map<string, string>()];
  const groups =
    tanks.length > 0
      ? tanks.map(({ outlets, junctionIds }) => ({ outlets, junctionIds: junctionIds.slice(1) }))
      : zones.length > 1
        ? zones
        : [];
  groups.forEach((group, at) => {
    const color = ZONE_COLORS[at % ZONE_COLORS.length];
    for (const id of 'outlets' in group ? group.outlets : []) byLink.set(id, color);
    for (const id of group.junctionIds) byJunction.set(id, color);
  });
  // Across a reducer, a link belongs with its other end.
  const parted = new Set(reducers.map(({ linkId, junctionId }) => JSON.stringify([linkId, junctionId])));
  for (const { id, from, to } of links) {
    const [color] = [from, to].flatMap((end) =>
      parted.has(JSON.stringify([id, end])) ? [] : (byJunction.get(end) ?? []),
    );
    if (color) byLink.set(id, color);
  }
  return byLink;
}

function devicesOf({ pumps, valves }: Problem, { pathOf }: Drawing): Stretch[] {
  return [...pumps, ...valves].map((edge) => ({
    ...{ id: edge.id, path: pathOf(edge), style: LINES.device },
    ...{ title: edge.id, labels: [] },
  }));
}

function fittingsOf(problem: Problem, design: Design | undefined, drawing: Drawing): Spot[] {
  const { pathOf, noteOn } = drawing;
  const halfWay = (edge: Edge, style: SpotStyle, name: string): Spot => ({
    ...{ at: pointAlong(pathOf(edge), lengthOf(pathOf(edge)) / 2), style },
    ...{ title: name, label: [name] },
  });
  const idle = new Set(design?.pumps.flatMap(({ id, power }) => (power > 0 ? [] : id)));
  return [
    ...valveMarksOf(drawing, design).map(({ pipe, nodeId, isNew, placeOn }): Spot => {
      const path = pathOf(pipe);
      return {
        at: placeOn(path, 0),
        towards: placeOn(path),
        style: isNew ? SPOTS.newIsolation : SPOTS.isolation,
        title: `Isolation valve on link ${noteOn(pipe).linkId}, beside ${nodeId}`,
      };
    }),
    ...problem.pumps.flatMap((pump) => (idle.has(pump.id) ? [] : halfWay(pump, SPOTS.pump, `Pump ${pump.id}`))),
    ...problem.valves.map((valve) => halfWay(valve, SPOTS.valve, `${valve.type} ${valve.id}`)),
    ...reducersOf(problem, design, drawing),
  ];
}

/** Each stands a little way along its link, or else north of its junction. */
function reducersOf(problem: Problem, design: Design | undefined, { pathOf }: Drawing): Spot[] {
  const links = new Map<string | undefined, Edge>(problem.links.map((link) => [link.id, link]));
  return (design?.reducers ?? []).map(({ kind, junctionId, linkId, setting }): Spot => {
    const link = links.get(linkId) ?? { id: '', from: junctionId, to: junctionId };
    const path = link.from === junctionId ? pathOf(link) : pathOf(link).toReversed();
    const name = kind === 'BREAK_TANK' ? 'BPT' : `PRV ${pressureInWords(problem.units, setting)}`;
    const [at, style] = [path[0], SPOTS[kind]];
    const title = `${style.name} at ${junctionId}: ${name}`;
    if (linkId === undefined) return { at, towards: { x: at.x, y: at.y + 1 + Math.abs(at.y) }, style, title };
    return { at, towards: pointAlong(path, lengthOf(path) / 3), style, title, label: [name] };
  });
}

function nodesOf(
  problem: Problem,
  design: Design | undefined,
  { built, isJoint }: Drawing,
  pressures: Pressures,
  classes: SpotStyle[],
): Spot[] {
  const [unit, { fromSi }] = [unitLabels(problem.units), converterOf(problem)];
  const tanks = new Map(design?.tanks?.map((tank) => [tank.junction, tank]));
  const ofReducers = new Set(built.valves.flatMap(({ from, to }) => [from, to]));
  const junctions = built.junctions.flatMap(({ id, x = 0, y = 0, elevation }): Spot | Spot[] => {
    const place = { at: { x, y }, elevation };
    if (isJoint(id)) return ofReducers.has(id) ? [] : { ...place, style: SPOTS.joint };
    const [state, tank] = [pressures.get(id), tanks.get(id)];
    if (tank) {
      const size = `${figure(fromSi('capacity', tank.volume), 0)} ${unit.capacity}, ${figure(fromSi('length', tank.height), 1)} ${unit.length} high`;
      return { ...place, style: SPOTS.newTank, title: `New tank at ${id}: ${size}`, label: [id, size] };
    }
    // A street corner that the design leaves dry is no part of it.
    if (!state) return design ? [] : { ...place, style: SPOTS.junction, title: `Junction ${id}`, label: [id] };
    const value = figure(fromSi('pressure', state.pressure), pressureDecimals(problem.units) - 1);
    const margin = fromSi('pressure', state.margin);
    return {
      ...place,
      style: margin === undefined ? SPOTS.junction : classes[classOf(margin, unit.pressure)],
      title: `Junction ${id}: pressure ${value} ${unit.pressure}`,
      label: [id, value],
      rank: margin,
    };
  });
  const sources = built.sources.flatMap(({ id, x = 0, y = 0, head, tank }): Spot | Spot[] => {
    const value = `head ${figure(head, 1)} ${unit.length}`;
    const style = tank ? SPOTS.tank : SPOTS.source;
    return isJoint(id)
      ? []
      : { at: { x, y }, style, title: `${style.name} ${id}: ${value}`, label: [id, value], rank: 0 };
  });
  return [...junctions, ...sources];
}

const classOf = (margin: number, unit: string): number => MARGIN_STEPS[unit].filter((step) => margin >= step).length;
