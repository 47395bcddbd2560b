import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import type { Mark, Pen, Text } from './marks.js';
import { element, label, tooltip } from './markup.js';
import { planSheetOf } from './sheet.js';
import { sketchOf, type PlanOptions } from './sketch.js';
import { INK, WHITE } from './style.js';

const PIXELS_A_POINT = 1.7;
const ANCHORS = { 0: undefined, 0.5: 'middle', 1: 'end' };

export async function svgText(problem: Problem, design: Design | undefined, options: PlanOptions): Promise<string> {
  const sketch = await sketchOf(problem, design, options);
  const { title, width, height, view, plan, surround } = planSheetOf(sketch, problem, design);
  const written = (marks: Mark[]): string => `\n${marks.map(markup).join('\n')}\n`;
  const body = [
    tooltip(title),
    element('rect', { width, height, fill: WHITE }),
    element('clipPath', { id: 'frame' }, element('rect', { ...view.frame })),
    element('g', { 'clip-path': 'url(#frame)' }, written(plan)),
    written(surround),
  ];
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    viewBox: `0 0 ${width} ${height}`,
    ...{ width: Math.ceil(PIXELS_A_POINT * width), height: Math.ceil(PIXELS_A_POINT * height), role: 'img' },
    ...{ 'font-family': 'Helvetica, Arial, sans-serif', fill: INK, 'stroke-linejoin': 'round' },
  };
  return `${element('svg', root, `\n${body.join('\n')}`)}\n`;
}

const strokeOf = (pen?: Pen): object =>
  pen ? { stroke: pen.color, 'stroke-width': pen.width, 'stroke-dasharray': pen.dash?.join(' ') } : {};

function markup(mark: Mark): string {
  if (mark.kind === 'text') return textMarkup(mark);
  const [look, title] = [{ fill: mark.fill ?? 'none', ...strokeOf(mark.pen) }, mark.title && tooltip(mark.title)];
  if (mark.kind === 'disc') return element('circle', { cx: mark.at.x, cy: mark.at.y, r: mark.radius, ...look }, title);
  const points = mark.points.map(({ x, y }) => `${x.toFixed(1)},${y.toFixed(1)}`).join(' ');
  return element(mark.fill ? 'polygon' : 'polyline', { points, ...look }, title);
}

function textMarkup({ text, at: { x, y }, size, bold, align = 0, angle, color, halo }: Text): string {
  return label(text, {
    ...{ x, y, fill: color, 'font-size': size, 'font-weight': bold ? 'bold' : undefined },
    'text-anchor': ANCHORS[align],
    transform: angle ? `rotate(${angle.toFixed(1)} ${x.toFixed(2)} ${y.toFixed(2)})` : undefined,
    ...(halo && { stroke: WHITE, 'stroke-width': 1.8, 'paint-order': 'stroke' }),
  });
}
