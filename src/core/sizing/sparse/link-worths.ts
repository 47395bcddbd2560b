// What laying or taking up each link would save, going by the duals of every case.
import type { Budget } from '../../search/budget.js';
import type { OperatingCase } from '../looped/operating-case.js';
import { ladderOf } from '../looped/size-steps.js';
import { NO_PIPE, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import type { CaseScanner, KnownCase } from './case-scanner.js';

export interface LinkChange {
  link: number;
  pipe: Pipe;
  saving: number;
}

/** In metres: head gained is worth less and less beyond about this much, and head lost costs more and more. */
const SATURATION = 20;
/** A new link is tried in every other size, from the narrowest, up to so many. */
const SIZES_TRIED = 5;
/** In metres: where a link moves a case by less, it is not worked out for it. */
const NEGLIGIBLE_GAIN = 0.002;
const TOLERANCE = 0.3;

/** By link: the best thing to do with it, whether or not that pays. Undefined where the scan did not end. */
export function linkWorths(
  scanner: CaseScanner,
  sizing: Sizing,
  budget: Budget,
): (LinkChange | undefined)[] | undefined {
  const { model } = scanner;
  const { from, to } = model.graph;
  const options = sizing.pipes.map((present, link): LinkChange[] => {
    if (model.problem.links[link].required && !model.rules.present[link]) return [];
    const sizes = ladderOf(model, link).filter((pipe) => pipe.length > 0);
    const others = present.length > 0 ? [NO_PIPE] : sizes.filter((_, rung) => rung % 2 === 0).slice(0, SIZES_TRIED);
    return others.map((pipe) => ({ link, pipe, saving: pipeCost(present) - pipeCost(pipe) }));
  });
  const visit = (solved: OperatingCase, { rows }: KnownCase): void => {
    const priced = rows.filter(({ dual }) => dual > 0);
    const price = priced.reduce((sum, { dual }) => sum + dual, 0);
    if (price === 0) return;
    const gains = solved.sensitivities(
      priced.map(({ limit }) => limit),
      priced.map(({ dual }) => dual / price),
    );
    const { heads, newPipeFlows } = solved.solver;
    const widestFlow = newPipeFlows.reduce((most, flow) => Math.max(most, Math.abs(flow)), 0) || 1;
    options.forEach((ofLink, link) => {
      const flow = Number.isNaN(heads[from[link]] + heads[to[link]]) ? 0 : Math.abs(newPipeFlows[link]) || widestFlow;
      if (Math.abs(gains[link]) * flow < NEGLIGIBLE_GAIN) return;
      for (const option of ofLink) {
        const gain = gains[link] * solved.replacement(link, option.pipe).shift;
        option.saving += price * gain * (gain > 0 ? 1 / (1 + gain / SATURATION) : 1 - gain / SATURATION);
        if (Math.abs(gain) < NEGLIGIBLE_GAIN / 10) break;
      }
    });
  };
  const isDue = ({ rows }: KnownCase): boolean => rows.some(({ dual }) => dual > 0);
  if (!scanner.scan(sizing, { budget, tolerance: () => TOLERANCE, withEveryEdge: true, isDue, visit }))
    return undefined;
  return options.map((ofLink) => ofLink.sort((a, b) => b.saving - a.saving).at(0));
}
