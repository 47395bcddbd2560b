// What the choice of zones knows of each node and link: how high its head at rest may go, and at what price.
import { linkPressures, lowestLevels } from '../../hydraulics/static-heads.js';
import { ceilingsOf } from '../../hydraulics/verify-at-rest.js';
import { allowedOn, modelOf, type Model } from '../../network/model.js';
import { entriesHolding, holds, ratingOf } from '../../network/pipe-classes.js';
import type { CatalogueEntry, Link, PressureZones, Problem } from '../../network/problem.js';
import { drawingJunctions, withReducers } from '../../network/reducers.js';

export interface Ground {
  model: Model;
  prices: PressureZones;
  /** By node; NaN for a source. */
  elevations: Float64Array;
  /** By node: above this head it needs a service valve. */
  ceilings: Float64Array;
  /** By node: above this head nothing helps. */
  hardCeilings: Float64Array;
  /** By link: the level of its lower end. */
  lows: Float64Array;
  /** By link: the most pressure that any pipe on sale there holds. Infinite where a pipe lies already. */
  strongest: Float64Array;
  /** The catalogue's working pressures, weakest first. */
  ratings: number[];
  /** The entries that may be laid along a link under a pressure. */
  onSale: (link: Link, pressure: number) => CatalogueEntry[];
}

export function groundOf(problem: Problem): Ground {
  const model = modelOf(withReducers(problem, {}));
  const { graph } = model;
  const prices = problem.pressureZones ?? {};
  const draws = drawingJunctions(problem);
  const ceilings = problem.pressureZones ? ceilingsOf(model) : new Float64Array(graph.nodeCount).fill(Infinity);
  const mayBeServed = (node: number): boolean =>
    prices.serviceValveCost !== undefined && draws[node - graph.sourceCount];
  const ratings = [...new Set(problem.catalogue.map(ratingOf))].sort((a, b) => a - b);
  const lists = new Map<string, CatalogueEntry[]>();
  return {
    model,
    prices,
    elevations: Float64Array.from([
      ...problem.sources.map(() => NaN),
      ...problem.junctions.map((each) => each.elevation),
    ]),
    ceilings,
    hardCeilings: ceilings.map((ceiling, node) => (mayBeServed(node) ? Infinity : ceiling)),
    lows: lowestLevels(problem, graph),
    strongest: Float64Array.from(problem.links, (link) =>
      link.existing ? Infinity : Math.max(...allowedOn(link, problem.catalogue).map(ratingOf)),
    ),
    ratings,
    onSale(link, pressure) {
      const key = `${tierOf({ ratings }, pressure)} ${link.allowedDiameters?.join()}`;
      const entries = lists.get(key) ?? entriesHolding(allowedOn(link, problem.catalogue), pressure);
      lists.set(key, entries);
      return entries;
    },
  };
}

/** How many of the classes fail under the pressure. */
export function tierOf({ ratings }: Pick<Ground, 'ratings'>, pressure: number): number {
  const tier = ratings.findIndex((maxPressure) => holds({ maxPressure }, pressure));
  return tier < 0 ? ratings.length : tier;
}

/** By link. */
export function tiersUnder(ground: Ground, heads: Float64Array): number[] {
  const { problem, graph } = ground.model;
  return [...linkPressures(problem, graph, heads)].map((pressure) => tierOf(ground, pressure));
}
