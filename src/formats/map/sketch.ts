// What a plan shows, in the problem's coordinates and before any page is chosen.
import type { Design } from '../../core/network/design.js';
import { BASE_LOADING_ID } from '../../core/network/loadings.js';
import type { Link, Point, Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { figure } from '../results/words.js';
import type { Backdrop } from '../shared/backdrop.js';
import { converterOf, pressureDecimals, unitLabels } from '../shared/units.js';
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
  const stretches = [...pipesOf(drawing, design), ...devicesOf(drawing)];
  const spots = [...fittingsOf(drawing, design), ...nodesOf(problem, design, drawing, pressures, classes.styles)];
  const bounds = boxAround([...spots.map(({ at }) => at), ...stretches.flatMap(({ path }) => path)]);
  const centre = { x: bounds.x + bounds.width / 2, y: bounds.y + bounds.height / 2 };
  const when = run ? 'least pressure over the run' : 'pressure';
  const under = problem.loadings.length > 1 ? `, under loading ${quoted(loadingId)}` : '';
  return {
    ...{ stretches, spots, bounds, backdrop, classes, units: unit },
    ground: await groundOf(drawing, centre),
    lineStyles: Object.values(LINES),
    notes: [
      ...(stretches.some(({ diameter }) => diameter) ? [`Ø is a pipe's inner diameter, in ${unit.diameter}.`] : []),
      ...(design ? [`Under a junction's name is its ${when}, in ${unit.pressure}${under}.`] : []),
      ...(drawing.isLaidOut ? [drawing.hasMap ? PLACED_AUTOMATICALLY : 'Laid out automatically: not to scale.'] : []),
    ],
    credits: problem.map?.credits ?? [],
  };
}

function pipesOf({ built, noteOn, pathOf }: Drawing, design: Design | undefined): Stretch[] {
  const unit = unitLabels(built.units);
  const zoneOf = zonesByLink(built.links, design, noteOn);
  return built.links.map((link): Stretch => {
    const note = noteOn(link);
    const diameter = link.existing && Number(link.existing.diameter.toPrecision(6));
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

/** A link is in a tank's zone if it leaves the tank, or touches another junction that the tank serves. */
function zonesByLink(pipes: Link[], design: Design | undefined, noteOn: Drawing['noteOn']): Map<string, string> {
  const [byLink, byJunction] = [new Map<string, string>(), new Map<string, string>()];
  design?.tanks?.forEach(({ outlets, junctionIds }, at) => {
    const color = ZONE_COLORS[at % ZONE_COLORS.length];
    for (const id of outlets) byLink.set(id, color);
    for (const id of junctionIds.slice(1)) byJunction.set(id, color);
  });
  for (const pipe of pipes) {
    const color = byJunction.get(pipe.from) ?? byJunction.get(pipe.to);
    if (color) byLink.set(noteOn(pipe).linkId, color);
  }
  return byLink;
}

function devicesOf({ built, pathOf }: Drawing): Stretch[] {
  return [...built.pumps, ...built.valves].map((edge) => ({
    ...{ id: edge.id, path: pathOf(edge), style: LINES.device },
    ...{ title: edge.id, labels: [] },
  }));
}

function fittingsOf(drawing: Drawing, design: Design | undefined): Spot[] {
  const { built, pathOf, noteOn } = drawing;
  const halfWay = (path: Point[], style: SpotStyle, name: string): Spot => ({
    ...{ at: pointAlong(path, lengthOf(path) / 2), style },
    ...{ title: name, label: [name] },
  });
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
    ...built.pumps.map((pump) => halfWay(pathOf(pump), SPOTS.pump, `Pump ${pump.id}`)),
    ...built.valves.map((valve) => halfWay(pathOf(valve), SPOTS.valve, `${valve.type} ${valve.id}`)),
  ];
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
  const junctions = built.junctions.flatMap(({ id, x = 0, y = 0, elevation }): Spot | Spot[] => {
    const place = { at: { x, y }, elevation };
    if (isJoint(id)) return { ...place, style: SPOTS.joint };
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
    return isJoint(id) ? [] : { at: { x, y }, style, title: `${style.name} ${id}: ${value}`, label: [id, value] };
  });
  return [...junctions, ...sources];
}

const classOf = (margin: number, unit: string): number => MARGIN_STEPS[unit].filter((step) => margin >= step).length;
