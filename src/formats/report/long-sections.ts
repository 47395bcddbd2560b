// A page for each route: ground and grade line over a band of figures, with a key plan.
import type { Design } from '../../core/network/design.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { Point, Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { line, outline, roundBelow, shortened, text, type Box, type Mark, type Measure } from '../map/marks.js';
import { shownDiameter, type Sketch } from '../map/sketch.js';
import { FAINT, INK, LINES, MUTED, SPOTS, symbolAt } from '../map/style.js';
import { FRAME_MARGIN, scaleToFit, viewOf } from '../map/view.js';
import type { Pages } from '../pdf/pages.js';
import { figure, hoursFigure } from '../results/words.js';
import { converterOf, pressureDecimals, unitLabels } from '../shared/units.js';
import { METRES_A_POINT, roundScale, scaleInWords } from './plan-sheets.js';
import { routesOf, type Route, type Station } from './routes.js';

const SMALL = { size: 6.5 };
const [HEADINGS_WIDTH, KEY_WIDTH, ROW_HEIGHT, PIPE_ROW_HEIGHT] = [66, 120, 35, 15];
/** In points: between the figures of neighbouring stations. */
const STATION_GAP = 8;
const PENS = {
  grade: { color: '#0072b2', width: 1.5 },
  base: { color: LINES.loop.color, width: 1.1, dash: [5, 2] },
  ground: { color: '#8a6d3b', width: 1 },
  grid: { color: '#e3e7eb', width: 0.4 },
  rule: { color: MUTED, width: 0.4 },
};
const REQUIRED = { ...SPOTS.junction, shape: 'triangle', color: '#c8490b' } as const;

export interface SectionOptions {
  state: HydraulicState;
  /** For the key plan. */
  sketch: Sketch;
  /** Of a design to compare with. */
  baseState?: HydraulicState;
}

export function printSections(pages: Pages, problem: Problem, design: Design, options: SectionOptions): void {
  const { state, sketch, baseState } = options;
  const hours = problem.loadings.length === 0 ? design.period?.tightestHours : undefined;
  const when =
    hours !== undefined
      ? ` Heads are those of hour ${hoursFigure(hours)}, the tightest of the run.`
      : problem.loadings.length > 1
        ? ` Heads are under loading ${quoted(state.loadingId)}.`
        : '';
  const baseHeads = new Map(
    [...(baseState?.sources ?? []), ...(baseState?.junctions ?? [])].map((n) => [n.id, n.head]),
  );
  routesOf(problem, design, state).forEach((route, at) => {
    if (at === 0) pages.chapter('Long sections', 'LANDSCAPE');
    else pages.newPage('LANDSCAPE');
    const [from, to] = [route.stations[0], route.stations[route.stations.length - 1]].map(({ id }) => quoted(id));
    pages.write(`Section ${String.fromCharCode(65 + at)}: from ${from} to ${to}`, { size: 11, bold: true });
    pages.write(`${route.why}${when}`, { size: 8, color: MUTED });
    const { x, width } = pages.area;
    const box = { x, y: pages.y + 8, width: width - KEY_WIDTH - 14, height: pages.room - 10 };
    const { marks, scales } = sectionMarks(problem, route, baseHeads, box, pages.type.measure);
    const keyBox = { x: x + width - KEY_WIDTH, y: box.y, width: KEY_WIDTH, height: 150 };
    const notes = [
      `Horizontal ${scales[0]}, vertical ${scales[1]}, on ${pages.paper.name}.`,
      'The ground is known only at junctions, and is drawn straight between them. Pipe depth is not designed.',
      'New pipe is in bold. Where stations crowd, some have no figures.',
      ...sketch.credits,
    ];
    pages.draw([...marks, ...keyPlan(sketch, route, keyBox), ...legendMarks(keyBox, baseHeads.size > 0)]);
    pages.y = keyBox.y + keyBox.height + 70;
    for (const note of notes) {
      pages.write(note, { size: 7, color: MUTED }, width - KEY_WIDTH);
      pages.y += 3;
    }
  });
}

const requiredHead = ({ head, margin }: Station): number | undefined => (margin === undefined ? margin : head - margin);

function sectionMarks(
  problem: Problem,
  route: Route,
  baseHeads: Map<string, number>,
  box: Box,
  measure: Measure,
): { marks: Mark[]; scales: string[] } {
  const { stations, reaches } = route;
  const [unit, { fromSi, toSi }] = [unitLabels(problem.units), converterOf(problem)];
  const [left, bottom] = [box.x + HEADINGS_WIDTH, box.y + box.height - 5.5 * ROW_HEIGHT - PIPE_ROW_HEIGHT];
  const levels = [
    ...stations.flatMap((station) => [station.head, station.ground, requiredHead(station), baseHeads.get(station.id)]),
    ...reaches.flatMap(({ heads }) => heads),
  ].flatMap((level) => fromSi('length', level) ?? []);
  const [least, most] = [Math.min(...levels), Math.max(...levels)];
  const step = roundBelow(Math.max(most - least, 1) / 4);
  const [datum, top] = [Math.ceil(least / step - 1.2) * step, Math.floor(most / step + 1.1) * step];
  const length = stations[stations.length - 1].distance;
  const across = roundScale(length / (box.width - HEADINGS_WIDTH - 2 * STATION_GAP) / METRES_A_POINT);
  const up = roundScale(toSi('length', top - datum) / (bottom - box.y) / METRES_A_POINT);
  const xOf = (distance: number): number => left + STATION_GAP + distance / across / METRES_A_POINT;
  const yOf = (level: number): number => bottom - (level - toSi('length', datum)) / up / METRES_A_POINT;
  const at = (distance: number, level: number | undefined): Point[] =>
    level === undefined ? [] : [{ x: xOf(distance), y: yOf(level) }];
  const right = xOf(length) + STATION_GAP;

  const marks: Mark[] = [];
  const ground = stations.flatMap((station) => at(station.distance, station.ground));
  const feet = [ground[ground.length - 1], ground[0]].map(({ x }) => ({ x, y: bottom }));
  marks.push({ kind: 'path', points: [...ground, ...feet], fill: '#f4eee2' });
  for (let level = datum; level < top + step / 2; level += step) {
    const y = yOf(toSi('length', level));
    marks.push(
      line(
        [left, right].map((x) => ({ x, y })),
        PENS.grid,
      ),
    );
    marks.push(text(figure(level, step < 1 ? 1 : 0), { x: left - 4, y: y - 1 }, { ...SMALL, align: 1 }));
  }
  const middle = { x: box.x + 24, y: (bottom + yOf(toSi('length', top))) / 2 };
  marks.push(text(`Level (${unit.length})`, middle, { size: 7, angle: -90, align: 0.5 }));

  const figured = spaced(stations, ({ distance }) => xOf(distance));
  for (const { distance, head } of figured)
    marks.push(line([...at(distance, head), { x: xOf(distance), y: bottom }], PENS.grid));
  const grade = reaches.flatMap(({ distances, heads }) => [0, 1].flatMap((end) => at(distances[end], heads[end])));
  marks.push(line(ground, PENS.ground), line([...at(0, stations[0].head), ...grade], PENS.grade));
  const base = stations.flatMap(({ id, distance }) => at(distance, baseHeads.get(id)));
  if (base.length > 1) marks.push(line(base, PENS.base));
  for (const station of stations)
    marks.push(...at(station.distance, requiredHead(station)).map((point) => symbolAt(point, REQUIRED, 1.8)));
  let free = -Infinity;
  for (const { fitting, distances, heads } of reaches) {
    const [{ x, y }] = at(distances[0], Math.max(...heads));
    if (!fitting || x < free) continue;
    const name = shortened(fitting, 24);
    marks.push(text(name, { x: x + 3, y: y - 4 }, { ...SMALL, color: LINES.device.color, bold: true, halo: true }));
    free = x + measure(name, { ...SMALL, bold: true }) + 4;
  }

  const lengthText = (value: number | undefined, decimals: number): string =>
    value === undefined ? '' : figure(fromSi('length', value), decimals);
  const rows: [heading: string, share: number, of: (station: Station) => string][] = [
    [`Head (${unit.length})`, 1, ({ head }) => lengthText(head, 2)],
    [`Ground (${unit.length})`, 1, (station) => lengthText(station.ground, 2)],
    [
      `Pressure (${unit.pressure})`,
      1,
      ({ pressure }) =>
        pressure === undefined ? '' : figure(fromSi('pressure', pressure), pressureDecimals(problem.units)),
    ],
    [`Chainage (${unit.length})`, 1, ({ distance }) => lengthText(distance, 0)],
    ['Node', 1.5, ({ id }) => shortened(id, 12)],
  ];
  let y = bottom;
  const addRow = (heading: string, height: number): void => {
    marks.push(outline({ x: box.x, y, width: right - box.x, height }, PENS.rule));
    marks.push(text(heading, { x: box.x + 3, y: y + height / 2 + 2.5 }, { size: 7 }));
    y += height;
  };
  for (const run of pipeRuns(route, (diameter) => String(shownDiameter(fromSi('diameter', diameter))))) {
    const [[start, end], font] = [run.distances.map(xOf), { ...SMALL, bold: run.isNew }];
    for (const x of [start, end])
      marks.push(
        line(
          [y, y + PIPE_ROW_HEIGHT].map((each) => ({ x, y: each })),
          PENS.rule,
        ),
      );
    if (measure(run.sizes, font) < end - start - 1)
      marks.push(text(run.sizes, { x: (start + end) / 2, y: y + 10 }, { ...font, align: 0.5 }));
  }
  addRow(`Pipe Ø (${unit.diameter})`, PIPE_ROW_HEIGHT);
  for (const [heading, share, of] of rows) {
    addRow(heading, share * ROW_HEIGHT);
    for (const station of figured)
      marks.push(text(of(station), { x: xOf(station.distance) + 2.3, y: y - 3 }, { ...SMALL, angle: -90 }));
  }
  marks.push(
    line(
      [yOf(toSi('length', top)), y].map((each) => ({ x: left, y: each })),
      PENS.rule,
    ),
  );
  return { marks, scales: [across, up].map(scaleInWords) };
}

/** Those that have room for their figures: the ends first, and then those with the least pressure to spare. */
function spaced(stations: Station[], xOf: (station: Station) => number): Station[] {
  const inner = stations.slice(1, -1).sort((a, b) => (a.margin ?? 1e9) - (b.margin ?? 1e9));
  const kept: Station[] = [];
  for (const station of [stations[stations.length - 1], stations[0], ...inner])
    if (kept.every((other) => Math.abs(xOf(other) - xOf(station)) >= STATION_GAP)) kept.push(station);
  return kept;
}

interface PipeRun {
  sizes: string;
  isNew: boolean;
  distances: number[];
}

function pipeRuns({ reaches }: Route, sizeOf: (diameter: number) => string): PipeRun[] {
  const runs: PipeRun[] = [];
  for (const { pipes, distances } of reaches.filter(({ pipes }) => pipes.length > 0)) {
    const [sizes, isNew] = [
      pipes.map(({ diameter }) => sizeOf(diameter)).join(' + '),
      pipes.some((pipe) => pipe.isNew),
    ];
    const last = runs.at(-1);
    if (last?.sizes === sizes && last.isNew === isNew) last.distances[1] = distances[1];
    else runs.push({ sizes, isNew, distances: [...distances] });
  }
  return runs;
}

function keyPlan(sketch: Sketch, { reaches }: Route, box: Box): Mark[] {
  const spare = 2 * FRAME_MARGIN - 12;
  const { project } = viewOf(sketch, box, scaleToFit(sketch, { width: box.width + spare, height: box.height + spare }));
  const onRoute = new Set(reaches.map(({ edgeId }) => edgeId));
  const built = sketch.stretches.filter(({ style }) => style !== LINES.candidate);
  return [
    ...built.map(({ path }) => line(path.map(project), { color: FAINT, width: 0.35 })),
    ...built.flatMap(({ id, path }) => (onRoute.has(id) ? line(path.map(project), PENS.grade) : [])),
    outline(box, { color: INK, width: 0.4 }),
  ];
}

function legendMarks({ x, y, height }: Box, hasBase: boolean): Mark[] {
  const entries = [
    [hasBase ? 'Grade line, other' : 'Hydraulic grade line', PENS.grade],
    ...(hasBase ? [['Head at junctions, base', PENS.base] as const] : []),
    ['Ground', PENS.ground],
    ['Least head allowed', undefined],
  ] as const;
  return entries.flatMap(([name, pen], row) => {
    const middle = y + height + 14 + 12 * row;
    const symbol = pen
      ? line(
          [x, x + 20].map((each) => ({ x: each, y: middle })),
          pen,
        )
      : symbolAt({ x: x + 10, y: middle }, REQUIRED, 2.2);
    return [symbol, text(name, { x: x + 26, y: middle + 2.5 }, { size: 7.5 })];
  });
}
