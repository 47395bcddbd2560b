// The plan at a round scale, and sheets at a larger one where that leaves no room for its labels.
import { LEGEND_WIDTH, legendOf } from '../map/legend.js';
import { holds, outline, text, type Box, type Mark } from '../map/marks.js';
import { planOf, type Plan } from '../map/plan.js';
import type { Sketch } from '../map/sketch.js';
import { FAINT, INK, MUTED } from '../map/style.js';
import { centreOf, innerOf, ROOMY_LENGTH, scaleToFit, usualLength, viewOf, type View } from '../map/view.js';
import type { Pages } from '../pdf/pages.js';
import { figure } from '../results/words.js';
import { counted } from '../shared/notes.js';

export const METRES_A_POINT = 0.0254 / 72;
const ROUND_SCALES = [1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 7.5, 10];
const MOST_SHEETS = 12;
/** Of the labels. With no more missing, the plan stands alone. */
const FEW_MISSING = { count: 10, share: 0.1 };
const LEAST_HEIGHT = 170;
const BORDER = { color: INK, width: 0.6 };
const TITLE_HEIGHT = 24;

/** The next scale that a draughtsman would use, as the N of 1:N. */
export function roundScale(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * (ROUND_SCALES.find((step) => step * power >= least * (1 - 1e-9)) ?? 10);
}

export const scaleInWords = (denominator: number): string => `1:${figure(denominator, denominator < 100 ? 1 : 0)}`;

export function printPlan(pages: Pages, title: string, sketch: Sketch): void {
  pages.chapter(title, 'DRAWING');
  const { area, type } = pages;
  const frame = { ...area, y: area.y + TITLE_HEIGHT, width: area.width - LEGEND_WIDTH - 16 };
  frame.height -= TITLE_HEIGHT;
  const { metres, isSchematic } = sketch.ground;
  const denominatorOf = (scale: number): number => (metres ?? 1) / (scale * METRES_A_POINT);
  const rounded = (scale: number): number => (scale * denominatorOf(scale)) / roundScale(denominatorOf(scale));

  const print = (view: View, plan: Plan, key: Mark[] = []): void => {
    const { missing } = plan.labels;
    const remarks = [
      ...(key.length > 0 ? ['The sheets that follow have the names, sizes and pressures.'] : []),
      ...(missing > 0 ? [`No room for ${counted(missing, 'label')}: see the schedules.`] : []),
    ];
    const scale = `${isSchematic ? 'About ' : ''}${scaleInWords(denominatorOf(view.scale))} on ${pages.paper.drawingName}`;
    const corner = { x: area.x + area.width - LEGEND_WIDTH, y: frame.y };
    pages.draw([...plan.marks, ...key], frame);
    pages.draw([
      outline(frame, BORDER),
      ...legendOf(sketch, view, plan, corner, type.measure, { remarks, scale }).marks,
    ]);
  };

  const whole = viewOf(sketch, frame, rounded(scaleToFit(sketch, frame)));
  const overview = planOf(sketch, whole, type.measure);
  const { missing, wanted } = overview.labels;
  const sheets =
    missing > Math.max(FEW_MISSING.count, FEW_MISSING.share * wanted) ? detailViews(sketch, whole, rounded) : [];
  if (sheets.length === 0) return print(whole, overview);
  const keys = sheets.map((view, at) => keyOf(view, whole, at + 1));
  const keyPlan = planOf(sketch, whole, type.measure, { isKey: true, keptClear: keys.map(({ name }) => name) });
  print(
    whole,
    keyPlan,
    keys.flatMap(({ marks }) => marks),
  );
  sheets.forEach((view, at) => {
    pages.newPage('DRAWING');
    pages.write(`${title}, sheet ${at + 1} of ${sheets.length}`, { size: 11, bold: true });
    print(view, planOf(sketch, view, type.measure));
  });
}

/** Fills what is left of the page, where that is enough. */
export function printSmallPlan(pages: Pages, sketch: Sketch): void {
  const frame = { ...pages.area, y: pages.y, height: pages.room - 4 };
  if (frame.height < LEAST_HEIGHT) return;
  const view = viewOf(sketch, frame, scaleToFit(sketch, frame));
  pages.draw(planOf(sketch, view, pages.type.measure, { isKey: true }).marks, frame);
  pages.draw([outline(frame, { ...BORDER, color: FAINT })]);
}

/** At the largest scale that the labels can use and `MOST_SHEETS` can hold, without the empty ones. They overlap by their margins. */
function detailViews(sketch: Sketch, whole: View, rounded: (scale: number) => number): View[] {
  const { bounds, ground, spots, stretches } = sketch;
  const [inner, centre] = [innerOf(whole.frame), centreOf(bounds)];
  const shown = [...spots.map(({ at }) => at), ...stretches.flatMap(({ path, diameter }) => (diameter ? path : []))];
  const wanted = Math.max(2 * whole.scale, Math.min(MOST_SHEETS * whole.scale, ROOMY_LENGTH / usualLength(sketch)));
  for (let scale = rounded(wanted); scale > 1.4 * whole.scale; scale = rounded(0.99 * scale)) {
    const [width, height] = [inner.width / scale / ground.aspect, inner.height / scale];
    const [columns, rows] = [bounds.width / width, bounds.height / height].map((count) => Math.floor(count) + 1);
    const views = Array.from({ length: columns * rows }, (_, at) => {
      const [column, row] = [(at % columns) - (columns - 1) / 2, Math.floor(at / columns) - (rows - 1) / 2];
      return viewOf(sketch, whole.frame, scale, { x: centre.x + column * width, y: centre.y - row * height });
    }).filter(({ project }) => shown.some((place) => holds(inner, project(place))));
    if (views.length <= MOST_SHEETS) return views;
  }
  return [];
}

/** Where a sheet lies on the whole plan. */
function keyOf(view: View, whole: View, number: number): { marks: Mark[]; name: Box } {
  const [inner, shrink] = [innerOf(view.frame), whole.scale / view.scale];
  const box = { ...whole.project(view.unproject(inner)), width: shrink * inner.width, height: shrink * inner.height };
  const name = { x: Math.max(box.x, whole.frame.x) + 4, y: Math.max(box.y, whole.frame.y) + 3, width: 38, height: 10 };
  const marks = [
    outline(box, { color: MUTED, width: 0.4 }),
    text(`Sheet ${number}`, { x: name.x, y: name.y + 8 }, { size: 8, bold: true, halo: true }),
  ];
  return { marks, name };
}
