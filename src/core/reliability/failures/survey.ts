// Gathers the harm of every outage of a list, under every loading that lasts.
import type { NodeLoading } from '../../network/loadings.js';
import { SECONDS_AN_HOUR } from '../../network/operation.js';
import { unavailability, type Breaks } from './break-rates.js';
import type { Harm, Outage, Outages } from './outages.js';

/** An outage, how often it comes, and what is to be told of it. */
export interface Case {
  outage: Outage;
  breaks: Breaks;
  /** Its share of the expected volume is added here. */
  result: { unservedVolumePerYear: number };
  /** Called under the first loading, while `Outages.lost` is this outage's. */
  record: (harm: Harm, unserved: number) => void;
}

export interface Cases<Result> {
  outages: Outages;
  cases: Case[];
  results: Result[];
}

export interface Survey {
  /** By node, over the year. */
  hoursShort: Float64Array;
  volumeLost: Float64Array;
  /** Under the first loading. */
  intactUnservedDemand: number;
}

/** Outages come independently, so a junction's chances multiply. That is exact for a tree. */
export function survey({ outages, cases }: Cases<unknown>, loadings: NodeLoading[], onCase: () => void): Survey {
  const { served, lost } = outages;
  const found = { hoursShort: served.map(() => 0), volumeLost: served.map(() => 0), intactUnservedDemand: 0 };
  for (const loading of loadings) {
    const seconds = loading.hoursPerYear * SECONDS_AN_HOUR;
    outages.setLoading(loading);
    const chanceUnharmed = served.map(() => 1);
    const expectedFlow = served.slice();

    for (const { outage, breaks, result, record } of cases) {
      onCase();
      const harm = outages.harmOf(outage);
      const chance = unavailability(breaks);
      let unserved = 0;
      for (const node of harm.cutOff.concat(harm.short)) {
        unserved += lost[node];
        chanceUnharmed[node] *= 1 - chance;
        if (lost[node] > 0) expectedFlow[node] *= 1 - (chance * lost[node]) / served[node];
      }
      result.unservedVolumePerYear += chance * unserved * seconds;
      if (loading === loadings[0]) record(harm, unserved);
    }

    served.forEach((flow, node) => {
      found.hoursShort[node] += (1 - chanceUnharmed[node]) * loading.hoursPerYear;
      found.volumeLost[node] += (flow - expectedFlow[node]) * seconds;
      if (loading === loadings[0]) found.intactUnservedDemand += Math.max(0, loading.demand[node] - flow);
    });
  }
  return found;
}
