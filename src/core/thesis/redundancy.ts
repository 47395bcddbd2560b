// Algorithm REDUNDANCY (section 3.3).
import { lengthOf, type Model } from '../network/model.js';
import { reconnectingSets } from './reconnect.js';

/** Serves the smallest set first, with its link that occurs in most sets, or else its shortest. */
export function redundantLinks(model: Model, built: number[]): number[] {
  const sets = [...reconnectingSets(model, built).values()].filter((set) => set.length > 0);
  const occurrences = new Int32Array(model.graph.linkCount);
  for (const set of sets) for (const link of set) occurrences[link]++;
  const preference = (a: number, b: number): number =>
    occurrences[b] - occurrences[a] || lengthOf(model, a) - lengthOf(model, b);

  const chosen = new Set<number>();
  for (const set of sets.sort((a, b) => a.length - b.length)) {
    if (!set.some((link) => chosen.has(link))) chosen.add(set.toSorted(preference)[0]);
  }
  return [...chosen];
}
