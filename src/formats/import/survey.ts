// What the checks of plausibility share: the problem in SI, and a way to report in the user's units and files.
import type { Graph } from '../../core/graph/graph.js';
import type { Problem } from '../../core/network/problem.js';
import { listed } from '../../core/network/validation/place.js';
import type { Draft } from '../problem-file/draft.js';
import type { Notes } from '../shared/notes.js';
import { converterOf, unitLabels } from '../shared/units.js';

const EXAMPLES = 5;

type List = 'sources' | 'junctions' | 'links' | 'catalogue';

export interface Survey {
  problem: Problem;
  graph: Graph;
  /** A value in SI, in the user's unit. */
  inOwnUnit: (quantity: 'length' | 'diameter' | 'flow', value: number) => number;
  /** The same, rounded and with its unit. */
  shown: (quantity: 'length' | 'diameter' | 'flow' | 'velocity', value: number) => string;
  /** One warning for all the entries, placed at the first, which `finding` describes. Nothing if there are none. */
  report: (list: List, indices: number[], finding: (first: number) => string, cause: string) => void;
  /** Of the network as a whole. */
  reportWhole: (message: string) => void;
}

export function surveyOf(problem: Problem, graph: Graph, draft: Draft, notes: Notes): Survey {
  const inOwnUnit: Survey['inOwnUnit'] = (quantity, value) => converterOf(problem).fromSi(quantity, value);
  return {
    problem,
    graph,
    inOwnUnit,
    shown: (quantity, value) => {
      const own = inOwnUnit(quantity === 'velocity' ? 'length' : quantity, value);
      const rounding = Math.abs(own) < 100 ? { maximumSignificantDigits: 3 } : { maximumFractionDigits: 0 };
      return `${own.toLocaleString('en', rounding)} ${unitLabels(problem.units)[quantity]}`;
    },
    report: (list, indices, finding, cause) => {
      if (indices.length === 0) return;
      const [first, ...rest] = indices;
      const ids = list === 'catalogue' ? [] : rest.map((index) => problem[list][index].id);
      const which = ids.length > 0 ? listed(ids, EXAMPLES) : `${rest.length} more`;
      const others = rest.length > 0 ? ` The same goes for ${which}.` : '';
      notes.alert(
        'INVALID_VALUE',
        draft.origins.get(draft.problem[list][first]) ?? {},
        `${finding(first)}.${others} ${cause}`,
      );
    },
    reportWhole: (message) => notes.alert('INVALID_VALUE', {}, message),
  };
}

export function indicesWhere<T>(entries: T[], test: (entry: T, index: number) => boolean): number[] {
  return [...entries.keys()].filter((index) => test(entries[index], index));
}
