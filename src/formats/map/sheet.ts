// A plan with its title and legend, for the formats that have no page to fit.
import type { Design } from '../../core/network/design.js';
import { hasExamplePrices } from '../../core/network/pipe-classes.js';
import type { Problem } from '../../core/network/problem.js';
import { money, redundancyInWords } from '../results/words.js';
import { counted } from '../shared/notes.js';
import { LEGEND_WIDTH, legendOf } from './legend.js';
import { outline, roughWidth, text, wrapped, type Box, type Mark } from './marks.js';
import { planOf } from './plan.js';
import type { Sketch } from './sketch.js';
import { FAINT } from './style.js';
import { roomyView, type View } from './view.js';

const MARGIN = 16;
/** In points: the bounds on the frame's longer side. */
const [LEAST_SIDE, MOST_SIDE] = [640, 6000];

export interface PlanSheet extends Pick<Box, 'width' | 'height'> {
  title: string;
  view: View;
  /** These may reach beyond the view's frame. */
  plan: Mark[];
  surround: Mark[];
}

export function planSheetOf(sketch: Sketch, problem: Problem, design: Design | undefined, isForCad = false): PlanSheet {
  const title = problem.name || 'Network';
  const prices = hasExamplePrices(problem) ? ', at example prices' : '';
  const captions = design && [
    `Cost ${money(design.cost.total, problem.currency)}${prices}.`,
    `Redundancy. ${redundancyInWords(design.redundancy)}`,
  ];
  const surround: Mark[] = [];
  let y = MARGIN;
  for (const [at, caption] of [title, ...(captions ?? [])].entries()) {
    const font = at === 0 ? { size: 13, bold: true } : { size: 8 };
    for (const words of wrapped(caption, LEAST_SIDE / 2 + LEGEND_WIDTH, (part) => roughWidth(part, font)))
      surround.push(text(words, { x: MARGIN, y: (y += 1.4 * font.size) - 4 }, { ...font, layer: 'TITLE' }));
  }
  const view = roomyView(sketch, { x: MARGIN, y: y + 4 }, LEAST_SIDE, MOST_SIDE);
  const { frame } = view;
  const plan = planOf(sketch, view, roughWidth, { isForCad });
  const { missing } = plan.labels;
  const remarks = missing > 0 ? [`No room for ${counted(missing, 'label')}. Every pipe and node has a tooltip.`] : [];
  const corner = { x: frame.x + frame.width + MARGIN, y: frame.y };
  const legend = legendOf(sketch, view, plan, corner, roughWidth, { remarks });
  return {
    ...{ title, view, plan: plan.marks },
    surround: [...surround, { ...outline(frame, { color: FAINT, width: 0.5 }), layer: 'TITLE' }, ...legend.marks],
    width: Math.ceil(corner.x + LEGEND_WIDTH + MARGIN),
    height: Math.ceil(Math.max(frame.y + frame.height, legend.bottom) + MARGIN),
  };
}
