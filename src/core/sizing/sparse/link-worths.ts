// What laying or taking up each link would save, going by the duals of every case.
import type { Model } from '../../network/model.js';
import type { OperatingCase } from '../looped/operating-case.js';
import { ladderOf } from '../looped/size-steps.js';
import { NO_PIPE, pipeCost, type Pipe, type Sizing } from '../sizing.js';
import type { KnownCase } from './case-scanner.js';

export interface LinkChange {
  link: number;
  pipe: Pipe;
  saving: number;
}

/** In metres: head gained is worth less and less beyond about this much, and head lost costs more and more. */
export const WORTH = { metres: 10, sizes: 5 };
/** In metres: a link that cannot move a case by this much is not worked out for it. */
const NEGLIGIBLE_GAIN = 0.02;

export class LinkWorths {
  /** By link: the pipes that could take the place of its own. */
  private readonly options: LinkChange[][];

  constructor(
    private readonly model: Model,
    { pipes }: Sizing,
  ) {
    this.options = pipes.map((present, link) => {
      const wider = ladderOf(model, link).filter((pipe) => pipe.length > 0);
      const others = present.length > 0 ? [NO_PIPE] : wider.filter((_, rung) => rung % 2 === 0).slice(0, WORTH.sizes);
      if (model.problem.links[link].required && !model.rules.present[link]) return [];
      return others.map((pipe) => ({ link, pipe, saving: pipeCost(present) - pipeCost(pipe) }));
    });
  }

  add(solved: OperatingCase, { duals }: KnownCase): void {
    if (duals.size === 0) return;
    const prices = [...duals.values()];
    const price = prices.reduce((sum, each) => sum + each);
    const gains = solved.sensitivities(
      [...duals.keys()],
      prices.map((each) => each / price),
    );
    const { from, to } = this.model.graph;
    const { heads } = solved.solver;
    this.options.forEach((options, link) => {
      const drop = heads[from[link]] - heads[to[link]];
      if (options.length === 0 || !(Math.abs(gains[link] * drop) > 0)) return;
      for (const [rank, option] of options.entries()) {
        const gain = gains[link] * solved.replacement(link, option.pipe).shift;
        const scaled = gain / WORTH.metres;
        option.saving += price * gain * (gain > 0 ? 1 / (1 + scaled / 2) : 1 - scaled / 2);
        if (rank === 0 && Math.abs(gain) < NEGLIGIBLE_GAIN / 100) break;
      }
    });
  }

  /** By link, the best of its options. */
  best(): (LinkChange | undefined)[] {
    return this.options.map((options) =>
      options.reduce<LinkChange | undefined>((a, b) => (a && a.saving >= b.saving ? a : b), undefined),
    );
  }
}
