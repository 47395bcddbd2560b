// What may befall a network one place at a time: a link fails, or a fire draws at a hydrant.
import { hydrantsOf } from '../../network/fires.js';
import type { Model } from '../../network/model.js';
import { isBuilt, type Sizing } from '../sizing.js';

/** One kind of event under one loading. Its sites are links for a failure, and nodes for a fire. */
export interface Contingency {
  kind: 'FAILURE' | 'FIRE';
  loading: number;
  /** The share of demand that is still to be met. */
  demandShare: number;
  /** Sites at which it is not to be survived. */
  excused?: ReadonlySet<number>;
}

export type SupplyRule = Pick<Contingency, 'demandShare' | 'excused'>;

/** A fire and a failure never coincide. */
export function contingenciesOf({ loadings, fire }: Model, supply?: SupplyRule): Contingency[] {
  return [
    ...(supply ? loadings.map((_, loading) => ({ kind: 'FAILURE' as const, loading, ...supply })) : []),
    ...(fire ? [{ kind: 'FIRE' as const, loading: 0, demandShare: 1 }] : []),
  ];
}

export function sitesOf(model: Model, { kind, excused }: Contingency, sizing: Sizing): number[] {
  if (kind === 'FIRE') return hydrantsOf(model.fire);
  return [...sizing.pipes.keys()].filter((link) => !excused?.has(link) && isBuilt(model, sizing, link));
}
