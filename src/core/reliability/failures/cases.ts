// The outages of an analysis, link by link and segment by segment, each with the result that it fills in.
import type { Model } from '../../network/model.js';
import type { ValvedNetwork } from '../shut-offs/valved-network.js';
import { breaksOf, ratesOf, type Breaks } from './break-rates.js';
import type { Failure, LinkFailure, SegmentFailure } from './failure-analysis.js';
import type { JunctionOrder } from './junction-order.js';
import { Outages, type Harm } from './outages.js';
import type { Case, Cases } from './survey.js';

const NO_BREAKS: Breaks = { breaksPerYear: 0, hoursDown: 0 };

export function linkCases({ problem, graph }: Model, outages: Outages, order: JunctionOrder): Cases<LinkFailure> {
  const rates = ratesOf(problem);
  const results = new Map<number, LinkFailure>();
  const cases = outages.all.map((outage): Case => {
    const { edge, isStandby } = outage;
    const pipes = outages.pipes.at(edge);
    const pieces = pipes && (isStandby ? pipes.standby : [...pipes.existing, ...pipes.laid]);
    const breaks = pieces ? breaksOf(problem.links[edge], pieces, rates) : NO_BREAKS;
    const result = results.get(edge) ?? { linkId: graph.edges[edge].id, ...harmless() };
    results.set(edge, result);
    return { outage, breaks, result, record: (harm, unserved) => record(result, breaks, harm, unserved, order) };
  });
  return { outages, cases, results: [...results.values()] };
}

export function segmentCases(network: ValvedNetwork, order: JunctionOrder): Cases<SegmentFailure> {
  const rates = ratesOf(network.model.problem);
  const outages = new Outages(network.model, network.plan);
  const results: SegmentFailure[] = [];
  const cases = network.segments().map(({ pipes, junctions, boundary }): Case => {
    const breaks = { ...NO_BREAKS };
    for (const { link, pieces } of pipes.map((pipe) => network.pipes[pipe])) {
      const { breaksPerYear, hoursDown } = breaksOf(link, pieces, rates);
      breaks.breaksPerYear += breaksPerYear;
      breaks.hoursDown += hoursDown;
    }
    const result: SegmentFailure = {
      linkIds: [...new Set(pipes.map((pipe) => network.pipes[pipe].link.id))],
      valves: boundary.map((end) => network.placeOf(end)),
      ...harmless(),
      ...{ downstreamCount: 0, downstream: [], downstreamDemand: 0 },
    };
    results.push(result);
    return {
      outage: { edges: [...new Set([...pipes, ...boundary.map(({ edge }) => edge)])] },
      breaks,
      result,
      record(harm, unserved) {
        record(result, breaks, harm, unserved, order);
        const inside = new Set(junctions);
        const downstream = harm.cutOff.filter((node) => !inside.has(node));
        [result.downstreamCount, result.downstream] = [downstream.length, order.runsOf(downstream)];
        result.downstreamDemand = downstream.reduce((sum, node) => sum + outages.lost[node], 0);
      },
    };
  });
  return { outages, cases, results };
}

export function ranked<Result extends Failure>(results: Result[]): Result[] {
  return results
    .toSorted((a, b) => b.unservedDemand - a.unservedDemand || b.unservedVolumePerYear - a.unservedVolumePerYear)
    .map((result, place) => ({ ...result, rank: place + 1 }));
}

/** A link with a standby pipe has two outages, and shows the worse. */
function record(result: Failure, breaks: Breaks, harm: Harm, unserved: number, order: JunctionOrder): void {
  const { cutOff, short, balanced } = harm;
  const hoursDown = result.breaksPerYear * result.repairHours + breaks.hoursDown;
  result.breaksPerYear += breaks.breaksPerYear;
  result.repairHours = hoursDown / result.breaksPerYear || 0;
  result.balanced &&= balanced;
  if (unserved < result.unservedDemand) return;
  result.unservedDemand = unserved;
  [result.cutOffCount, result.cutOff] = [cutOff.length, order.runsOf(cutOff)];
  [result.shortCount, result.short] = [short.length, order.runsOf(short)];
}

function harmless(): Failure {
  return {
    rank: 0,
    cutOffCount: 0,
    cutOff: [],
    shortCount: 0,
    short: [],
    unservedDemand: 0,
    balanced: true,
    breaksPerYear: 0,
    repairHours: 0,
    unservedVolumePerYear: 0,
  };
}
