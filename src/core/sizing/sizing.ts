// A design's decision variables by index, and simple ways to set them.
import type { Model } from '../network/model.js';
import type { CatalogueEntry } from '../network/problem.js';
import type { LinkSize } from '../network/renewals.js';

/** A length of one of `model.sizes`, so that it knows its price. */
export interface Piece extends LinkSize {
  length: number;
}

/** A link's new or renewed pipe, smallest diameter first. Never changed in place, so identity tells what has changed. */
export type Pipe = readonly Piece[];

export const NO_PIPE: Pipe = [];

/** Every decision of a design, by index. */
export interface Sizing {
  /** By link. */
  pipes: Pipe[];
  /** By source: added height. */
  raises: number[];
  /** By loading, then by pump: the head that a pump site adds. */
  pumpHeads: number[][];
}

export function emptySizing({ problem, loadings }: Model): Sizing {
  return {
    pipes: problem.links.map(() => NO_PIPE),
    raises: problem.sources.map(() => 0),
    pumpHeads: loadings.map(() => problem.pumps.map(() => 0)),
  };
}

export function copySizing({ pipes, raises, pumpHeads }: Sizing): Sizing {
  return { pipes: [...pipes], raises: [...raises], pumpHeads: pumpHeads.map((heads) => [...heads]) };
}

export function wholePipe(size: CatalogueEntry, length: number): Pipe {
  return [pieceOf(size, length)];
}

export function pieceOf({ diameter, roughness, cost, renewal }: LinkSize, length: number): Piece {
  return renewal ? { diameter, roughness, cost, length, renewal } : { diameter, roughness, cost, length };
}

/** Below this share of a link, a piece is the solver's noise. */
const NEGLIGIBLE_SHARE = 1e-9;

/** The pipe made of these shares of the link's length, one for each size. */
export function pipeOfShares(sizes: CatalogueEntry[], shares: ArrayLike<number>, length: number): Pipe {
  const used = sizes
    .map((size, index) => pieceOf(size, shares[index]))
    .filter((piece) => piece.length > NEGLIGIBLE_SHARE);
  const total = used.reduce((sum, piece) => sum + piece.length, 0);
  return used.map((piece) => pieceOf(piece, (piece.length / total) * length)).sort((a, b) => a.diameter - b.diameter);
}

export function pipeCost(pipe: Pipe): number {
  let cost = 0;
  for (const piece of pipe) cost += piece.cost * piece.length;
  return cost;
}

export function cheapestSize(sizes: CatalogueEntry[]): CatalogueEntry {
  return sizes.reduce((cheapest, size) => (size.cost < cheapest.cost ? size : cheapest));
}

/** Whether the edge is there to carry water. */
export function isBuilt({ rules, graph }: Model, sizing: Sizing, edge: number): boolean {
  return (
    rules.open[edge] === 1 && (rules.present[edge] === 1 || (edge < graph.linkCount && sizing.pipes[edge].length > 0))
  );
}

export function builtEdges(model: Model, sizing: Sizing): number[] {
  return model.graph.edges.map((_, edge) => edge).filter((edge) => isBuilt(model, sizing, edge));
}

/** Lays the cheapest size along each of the links that has no pipe yet. */
export function withCheapestPipes(model: Model, sizing: Sizing, links: Iterable<number>): Sizing {
  const extended = copySizing(sizing);
  for (const link of links) {
    if (!model.rules.open[link] || isBuilt(model, sizing, link)) continue;
    extended.pipes[link] = wholePipe(cheapestSize(model.sizes[link]), model.problem.links[link].length);
  }
  return extended;
}

/** Along each of the links, lays at least the size that stands this share of the way up its list. */
export function withAmplePipes({ problem, sizes }: Model, sizing: Sizing, links: Iterable<number>, share = 1): Sizing {
  const widened = copySizing(sizing);
  for (const link of links) {
    const size = sizes.at(link)?.at(Math.ceil(share * sizes[link].length) - 1);
    const widest = sizing.pipes[link]?.at(-1);
    if (size)
      widened.pipes[link] = wholePipe(
        widest && widest.renewal === size.renewal && widest.diameter > size.diameter ? widest : size,
        problem.links[link].length,
      );
  }
  return widened;
}

/** A tree's sizing lays pipe beside existing mains that the loops outside the tree may well relieve. */
export function withoutParallelPipes({ rules }: Model, sizing: Sizing): Sizing {
  return { ...sizing, pipes: sizing.pipes.map((pipe, link) => (rules.present[link] ? NO_PIPE : pipe)) };
}

export function hasParallelPipes({ rules }: Model, { pipes }: Sizing): boolean {
  return pipes.some((pipe, link) => pipe.length > 0 && rules.present[link] === 1);
}
