// How the tables of results round each quantity, in the problem's units.
import type { Problem } from '../../core/network/problem.js';
import { converterOf, pressureDecimals } from '../shared/units.js';

type Scale = (value: number | undefined) => number | undefined;

export const round = (value: number | undefined, decimals: number): number | undefined =>
  value === undefined ? undefined : Number(value.toFixed(decimals)) + 0;

export function scalesOf(problem: Problem): Record<'length' | 'pressure' | 'diameter' | 'flow', Scale> {
  const { fromSi } = converterOf(problem);
  // A hundredth of a litre a second shows in any unit of flow.
  const flowDecimals = Math.max(2, Math.ceil(-Math.log10(fromSi('flow', 1e-5))));
  return {
    length: (value) => round(fromSi('length', value), 2),
    pressure: (value) => round(fromSi('pressure', value), pressureDecimals(problem.units)),
    diameter: (value) => fromSi('diameter', value),
    flow: (value) => round(fromSi('flow', value), flowDecimals),
  };
}
