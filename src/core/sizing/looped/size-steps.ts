// A link's sizes as a ladder, for the searches that move one rung at a time.
import type { Model } from '../../network/model.js';
import { NO_PIPE, pieceOf, pipeCost, wholePipe, type Pipe } from '../sizing.js';

/** Every one-size pipe for the link, smallest first, after none at all where a pipe already lies there. */
export function ladderOf({ problem, sizes }: Model, link: number): Pipe[] {
  const { existing, length } = problem.links[link];
  return [...(existing ? [NO_PIPE] : []), ...sizes[link].map((size) => wholePipe(size, length))];
}

export function rungOf(ladder: Pipe[], pipe: Pipe): number {
  return ladder.findIndex((rung) => rung[0]?.diameter === pipe[0]?.diameter && rung[0]?.renewal === pipe[0]?.renewal);
}

export function hasRenewals(ladder: Pipe[]): boolean {
  return ladder.some((rung) => rung.length > 0 && rung[0].renewal !== undefined);
}

/**
 * One step up or down, which may be off the ladder. Among renewals the price does not rise with every rung, so a step
 * goes to the cheapest rung above, or to the nearest below that is cheaper.
 */
export function nextRung(ladder: Pipe[], rung: number, direction: number): number {
  if (!hasRenewals(ladder)) return rung + direction;
  const costs = ladder.map(pipeCost);
  if (direction < 0) return costs.findLastIndex((cost, at) => at < rung && cost < costs[rung]);
  return costs.lastIndexOf(Math.min(...costs.slice(rung + 1)));
}

/** The pipe with this share of its narrowest piece one size larger, and of the same kind. */
export function widened({ problem, sizes }: Model, link: number, pipe: Pipe, share = 1): Pipe | undefined {
  const [narrowest, ...rest] = pipe;
  const size = sizes[link].find(
    ({ diameter, renewal }) => renewal === narrowest?.renewal && diameter > (narrowest?.diameter ?? 0),
  );
  if (!size) return undefined;
  if (pipe.length === 0) return wholePipe(size, problem.links[link].length);
  const merged = rest[0]?.diameter === size.diameter ? (rest.shift()?.length ?? 0) : 0;
  const left = share < 1 ? [pieceOf(narrowest, (1 - share) * narrowest.length)] : [];
  return [...left, pieceOf(size, share * narrowest.length + merged), ...rest];
}

/** The whole link one step above or below its widest piece. */
export function stepped(model: Model, link: number, pipe: Pipe, direction: 1 | -1): Pipe | undefined {
  const ladder = ladderOf(model, link);
  return ladder[nextRung(ladder, rungOf(ladder, pipe.slice(-1)), direction)];
}

/** The whole link at the one of its sizes that `pick` chooses. */
export function inOneSize(pipe: Pipe, pick: 'WIDEST' | 'LONGEST'): Pipe {
  if (pipe.length < 2) return pipe;
  const kept = pick === 'WIDEST' ? pipe[pipe.length - 1] : pipe.reduce((a, b) => (a.length > b.length ? a : b));
  return wholePipe(
    kept,
    pipe.reduce((sum, piece) => sum + piece.length, 0),
  );
}
