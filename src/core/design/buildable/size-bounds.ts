// Restates the rules of building as the sizes that each link may have, which every way of sizing already honours.
import { pipeArea } from '../../hydraulics/head-loss.js';
import { LIMIT_TOLERANCE } from '../../hydraulics/verify.js';
import { allowedOn, modelOf } from '../../network/model.js';
import type { BuildRules } from '../../search/options.js';
import { pieceOf, type Piece, type Sizing } from '../../sizing/sizing.js';
import type { WholeJob } from '../draft.js';
import type { Confirmed } from '../attempt.js';
import { NOISE } from './check.js';
import { fewestSizes } from './fewest-sizes.js';
import { branchPipesOf, narrowestOf, newPipesOf, widensWithin, widestOf, type NewPipe } from './new-pipes.js';

/** Floors only rise, so that sizing again and again comes to an end. */
export class SizeBounds {
  /** All by link. A standby pipe goes by its link's. */
  private readonly onSale: number[][];
  private readonly floors: number[];
  private readonly ceilings: number[];
  private chosen: number[] | undefined;

  constructor(
    private readonly whole: WholeJob,
    private readonly rules: BuildRules,
  ) {
    const { catalogue, links } = whole.problem;
    this.onSale = links.map((link) =>
      [...new Set(allowedOn(link, link.onSale ?? catalogue).map(({ diameter }) => diameter))].sort((a, b) => a - b),
    );
    this.floors = links.map(() => rules.minDiameter - NOISE);
    this.ceilings = links.map(() => Infinity);
  }

  /** From what the design carries and lays. `atEveryJoint` leaves no way to break the taper, and less room to save. */
  tighten({ design, runFlows }: Confirmed, atEveryJoint: boolean): void {
    const { model } = this.whole;
    const { designVelocity, maxSizes, taper } = this.rules;
    const pipes = newPipesOf(model, design, runFlows);
    for (const { link, flow } of designVelocity > 0 ? pipes : [])
      this.raise(link, Math.sqrt(flow / (designVelocity * (1 + LIMIT_TOLERANCE / 2)) / pipeArea(1)));
    if (maxSizes > 0 && pipes.length > 0) this.chooseSizes(pipes);
    if (!taper) return;

    const branches = branchPipesOf(model, design, pipes);
    for (const pipe of branches.toReversed()) {
      const { link, segments, feeder } = pipe;
      if (widensWithin(pipe)) this.raise(link, widestOf(segments));
      if (!feeder) continue;
      const widest = this.roundedUp(link, widestOf(segments));
      const narrowest = this.roundedUp(feeder.link, narrowestOf(feeder.segments));
      if (atEveryJoint) this.raise(feeder.link, widest);
      // One size up may leave head enough for the pipe beyond to come down and meet it.
      else if (widest > narrowest) this.raise(feeder.link, narrowest + NOISE);
    }
    for (const { link, feeder } of atEveryJoint ? branches : []) {
      if (feeder) this.ceilings[link] = this.sizesOf(feeder.link)[0];
    }
  }

  /** The job in which nothing else is on sale. It is the same job where that rules nothing out. */
  job(): WholeJob {
    const { whole } = this;
    const { problem } = whole.model;
    const links = problem.links.map((link, index) => {
      const own = whole.standby.standbyOf[index - this.onSale.length] ?? index;
      const allowedDiameters = this.sizesOf(own);
      return allowedDiameters.length < this.onSale[own].length ? { ...link, allowedDiameters } : link;
    });
    if (links.every((link, index) => link === problem.links[index])) return whole;
    const model = modelOf({ ...problem, links });
    return { ...whole, model, standby: { ...whole.standby, model } };
  }

  private raise(link: number, diameter: number): void {
    this.floors[link] = Math.max(this.floors[link], diameter);
  }

  /** A bound that would leave the link no size gives way: first the ceiling, then the choice, and last the floor. */
  private sizesOf(link: number): number[] {
    const where = (sizes: number[], isFit: (size: number) => boolean, otherwise: number[]): number[] =>
      sizes.some(isFit) ? sizes.filter(isFit) : otherwise;
    const wide = where(this.onSale[link], (size) => size >= this.floors[link], this.onSale[link].slice(-1));
    const chosen = where(wide, (size) => this.chosen?.includes(size) ?? true, wide);
    return where(chosen, (size) => size <= this.ceilings[link], chosen.slice(0, 1));
  }

  private roundedUp(link: number, diameter: number): number {
    const sizes = this.sizesOf(link);
    return sizes.find((size) => size >= diameter) ?? sizes[sizes.length - 1];
  }

  private chooseSizes(pipes: NewPipe[]): void {
    // Ceilings are of the earlier choice.
    this.ceilings.fill(Infinity);
    this.chosen = undefined;
    const needs = pipes.flatMap(({ link, segments }) => {
      const onSale = this.sizesOf(link);
      return segments.map(({ diameter, length }) => ({
        diameter: this.roundedUp(link, diameter),
        length,
        onSale,
      }));
    });
    const least = Math.min(this.rules.minDiameter - NOISE, ...new Set(needs.map(({ diameter }) => diameter)));
    const catalogue = this.whole.problem.catalogue.filter(({ diameter }) => diameter >= least);
    this.chosen = fewestSizes(catalogue, needs, this.rules.maxSizes);
  }
}

/** Each piece in the narrowest size on sale that is as wide, or else in the widest. */
export function inSizesOf({ model }: WholeJob, sizing: Sizing): Sizing {
  const pipes = sizing.pipes.map((pipe, link) => {
    const pieces: Piece[] = [];
    for (const piece of pipe) {
      const sizes = model.sizes[link].filter(({ renewal }) => renewal === piece.renewal);
      const same = sizes.find(({ diameter, cost }) => diameter === piece.diameter && cost === piece.cost);
      const size = same ?? sizes.find(({ diameter }) => diameter >= piece.diameter) ?? sizes.at(-1) ?? piece;
      const joined = pieces.at(-1)?.diameter === size.diameter ? pieces.pop() : undefined;
      pieces.push(pieceOf(size, piece.length + (joined?.length ?? 0)));
    }
    return pieces;
  });
  return { ...sizing, pipes };
}
