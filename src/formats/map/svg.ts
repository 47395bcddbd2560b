import type { Design } from '../../core/network/design.js';
import type { Edge, Link, Point, Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { figure, money, redundancyInWords } from '../results/words.js';
import { unitLabels } from '../shared/units.js';
import { drawingOf, type Drawing } from './drawing.js';
import { around, placedLabels, type Label } from './labels.js';
import { legend } from './legend.js';
import { element, label, tooltip } from './markup.js';
import {
  INK,
  isolationMark,
  junctionMark,
  PIPE_STYLES,
  scalesOf,
  shapeMark,
  styleOf,
  VALVE_FILLS,
  type Scales,
} from './style.js';
import { valveMarksOf, type ValveMark } from './valve-marks.js';

const FRAME = { width: 1000, height: 900, margin: 60, legendWidth: 240 };
const CAPTION_HEIGHT = 20;
/** Beyond this many nodes, labels would bury the map. Tooltips remain. */
const MOST_LABELLED = 100;

interface Canvas extends Drawing {
  scales: Scales;
  project: (point: Partial<Point>) => Point;
}

export function svgText(problem: Problem, design: Design | undefined, loadingId: string): string {
  const drawing = drawingOf(problem, design, loadingId);
  const remarks = [
    design && `Cost ${money(design.cost.total, problem.currency)}.`,
    design && problem.loadings.length > 1 && `Pressures under loading ${quoted(loadingId)}.`,
    drawing.isLaidOut && 'Laid out automatically: not to scale.',
  ];
  const redundancy = design ? `Redundancy. ${redundancyInWords(design.redundancy)}` : '';
  return mapText(
    drawing,
    valveMarksOf(drawing, design),
    [problem.name || 'Network', remarks.filter(Boolean).join(' '), redundancy].filter(Boolean),
  );
}

/** The first caption is the title. */
function mapText(drawing: Drawing, valves: ValveMark[], captions: string[]): string {
  const top = 24 + CAPTION_HEIGHT * captions.length;
  const { project, height: mapHeight } = projectionOf(drawing, top + FRAME.margin);
  const { sources, junctions, links } = drawing.built;
  const canvas = { ...drawing, scales: scalesOf(drawing), project };
  const key = legend(drawing, canvas.scales, new Set(valves.map(fillOf)), {
    x: FRAME.width + 2 * FRAME.margin + 20,
    y: top + 30,
  });
  const width = FRAME.width + 2 * FRAME.margin + FRAME.legendWidth;
  const height = Math.ceil(Math.max(top + mapHeight + 2 * FRAME.margin, key.bottom));
  const pipes = links.toSorted((a, b) => Number(!!a.existing) - Number(!!b.existing));
  const nodes = nodeMarks(canvas);
  const spots = [...sources, ...junctions].flatMap((node) => (drawing.isJoint(node.id) ? [] : project(node)));
  const isLabelled = spots.length <= MOST_LABELLED && links.length <= 4 * MOST_LABELLED;
  const labels = isLabelled
    ? placedLabels(
        sizeLabels(canvas),
        nodes.flatMap(({ text }) => text ?? []),
        spots,
        linesOf(canvas),
      )
    : [];
  const heading = (at: number): object => (at === 0 ? { 'font-size': 18, 'font-weight': 'bold', y: 30 } : {});
  const body = [
    tooltip(captions[0]),
    element('rect', { width, height, fill: '#fff' }),
    ...captions.map((caption, at) => label(caption, { x: 24, y: 34 + CAPTION_HEIGHT * at, ...heading(at) })),
    ...pipes.map((link) => pipeMark(link, canvas)),
    ...deviceMarks(canvas),
    ...valves.map((valve) => valveMark(valve, canvas)),
    ...nodes.map(({ shape }) => shape),
    ...labels,
    key.markup,
  ];
  const root = { xmlns: 'http://www.w3.org/2000/svg', viewBox: `0 0 ${width} ${height}`, width, height, role: 'img' };
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 13, fill: INK };
  return `${element('svg', { ...root, ...font }, `\n${body.join('\n')}\n`)}\n`;
}

function projectionOf({ built, isGeographic }: Drawing, top: number): { project: Canvas['project']; height: number } {
  const { sources, junctions, links, pumps, valves } = built;
  const bends = [...links, ...pumps, ...valves].flatMap((edge) => edge.vertices ?? []);
  let [left, right, low, high] = [Infinity, -Infinity, Infinity, -Infinity];
  for (const { x = 0, y = 0 } of [...sources, ...junctions, ...bends]) {
    [left, right, low, high] = [Math.min(left, x), Math.max(right, x), Math.min(low, y), Math.max(high, y)];
  }
  const narrowing = isGeographic ? Math.cos(((low + high) / 2) * (Math.PI / 180)) : 1;
  const scale = 1 / (Math.max(((right - left) * narrowing) / FRAME.width, (high - low) / FRAME.height) || 1);
  const centre = FRAME.margin + FRAME.width / 2;
  return {
    project: ({ x = 0, y = 0 }) => ({
      x: centre + (x - (left + right) / 2) * narrowing * scale,
      y: top + (high - y) * scale,
    }),
    height: (high - low) * scale,
  };
}

/** Half way along the path. */
function middleOf(path: Point[]): Point {
  const steps = path.slice(1).map(({ x, y }, at) => Math.hypot(x - path[at].x, y - path[at].y));
  let [left, at] = [steps.reduce((sum, step) => sum + step, 0) / 2, 0];
  while (at < steps.length - 1 && left > steps[at]) left -= steps[at++];
  const [a, b, share] = [path[at], path[at + 1], left / steps[at] || 0];
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

function shifted(path: Point[], by: number): Point[] {
  const [first, last] = [path[0], path[path.length - 1]];
  const length = Math.hypot(last.x - first.x, last.y - first.y) || 1;
  return path.map(({ x, y }) => ({
    x: x + (by * (last.y - first.y)) / length,
    y: y - (by * (last.x - first.x)) / length,
  }));
}

function polyline(path: Point[], attributes: object, children?: string): string {
  const points = path.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
  return element('polyline', { points, fill: 'none', 'stroke-linejoin': 'round', ...attributes }, children);
}

/** A second pipe along a link runs beside the first. */
function drawnPath(link: Link, { noteOn, pathOf, project, scales }: Canvas): Point[] {
  const { kind } = noteOn(link);
  const side = kind === 'parallel' ? 1 : kind === 'standby' ? -1 : 0;
  return shifted(pathOf(link).map(project), 10 * side * scales.size);
}

function linesOf(canvas: Canvas): Point[][] {
  const { built, pathOf, project } = canvas;
  const devices = [...built.pumps, ...built.valves].map((device) => pathOf(device).map(project));
  return [...built.links.map((link) => drawnPath(link, canvas)), ...devices];
}

function pipeMark(link: Link, canvas: Canvas): string {
  const [note, unit] = [canvas.noteOn(link), unitLabels(canvas.built.units)];
  const diameter = link.existing?.diameter;
  const facts = [
    note.kind,
    link.closed && 'closed',
    diameter && `${diameter} ${unit.diameter}`,
    `${figure(link.length, 1)} ${unit.length}`,
  ];
  const style = { ...PIPE_STYLES[styleOf(note)], 'stroke-width': canvas.scales.widthOf(diameter) };
  return polyline(drawnPath(link, canvas), style, tooltip(`Link ${note.linkId}: ${facts.filter(Boolean).join(', ')}`));
}

/** One label for each run of pipe, with its sizes in order. */
function sizeLabels(canvas: Canvas): Label[] {
  const runs = new Map<string, Link[]>();
  for (const link of canvas.built.links.filter(({ existing }) => existing)) {
    const { kind, linkId } = canvas.noteOn(link);
    runs.set(kind + linkId, [...(runs.get(kind + linkId) ?? []), link]);
  }
  return [...runs.values()].map((run) => {
    const path = run.flatMap((link, at) => drawnPath(link, canvas).slice(at === 0 ? 0 : 1));
    const middle = middleOf(path);
    return {
      lines: [`Ø${run.map((link) => link.existing?.diameter).join('/')}`],
      fill: PIPE_STYLES[styleOf(canvas.noteOn(run[0]))].stroke,
      places: (half) => [middle, ...around(middle)(half)],
    };
  });
}

function deviceMarks({ built, pathOf, project, scales }: Canvas): string[] {
  const mark = (edge: Edge, shape: 'Pump' | 'Valve'): string => {
    const path = pathOf(edge).map(project);
    const line = polyline(path, { stroke: INK, 'stroke-width': scales.widthOf(undefined) });
    return line + shapeMark(middleOf(path), scales.size, shape, tooltip(`${shape} ${edge.id}`));
  };
  return [...built.pumps.map((pump) => mark(pump, 'Pump')), ...built.valves.map((valve) => mark(valve, 'Valve'))];
}

const fillOf = ({ isNew }: ValveMark): string => VALVE_FILLS[isNew ? 'New isolation valve' : 'Isolation valve'];

function valveMark(valve: ValveMark, canvas: Canvas): string {
  const { pipe, nodeId, placeOn } = valve;
  const { size } = canvas.scales;
  const words = tooltip(`Isolation valve on link ${canvas.noteOn(pipe).linkId}, beside ${nodeId}`);
  return isolationMark(placeOn(drawnPath(pipe, canvas), 20 * size), size, fillOf(valve), words);
}

function nodeMarks({ built, project, scales, stateOf, isJoint }: Canvas): { shape: string; text?: Label }[] {
  const { length } = unitLabels(built.units);
  const jointsFirst = built.junctions.toSorted((a, b) => Number(isJoint(b.id)) - Number(isJoint(a.id)));
  const junctions = jointsFirst.map((junction) => {
    const at = project(junction);
    if (isJoint(junction.id)) return { shape: junctionMark(at, 0.35 * scales.size, '#fff') };
    const pressure = stateOf(junction.id)?.pressure;
    const value = pressure === undefined ? '' : `${figure(pressure, 1)} ${length}`;
    const words = tooltip(`Junction ${junction.id}${value && `: pressure ${value}`}`);
    const shape = junctionMark(at, scales.size * (value ? 1 : 0.45), scales.colourOf(pressure), words);
    return { shape, text: { lines: [junction.id, value], places: around(at) } };
  });
  const sources = built.sources.map((source) => {
    const [at, value] = [project(source), `head ${figure(source.head, 1)} ${length}`];
    const shape = shapeMark(at, Math.max(0.7, scales.size), 'Source', tooltip(`Source ${source.id}: ${value}`));
    return { shape, text: { lines: [source.id, value], places: around(at) } };
  });
  return [...junctions, ...sources];
}
