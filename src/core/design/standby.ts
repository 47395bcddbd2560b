// The thesis's parallel links. While designing, a standby pipe is one more candidate, so that no method need know of it.
import { bridgesOf } from '../graph/bridges.js';
import type { Graph } from '../graph/graph.js';
import { modelOf, type Model } from '../network/model.js';
import { needsRun, operatedIds } from '../network/period.js';
import type { Link, Problem } from '../network/problem.js';
import { idMaker } from '../network/unused-id.js';
import type { DesignOptions } from '../search/options.js';

export interface StandbyModel {
  /** The problem's own links come first, then the standby candidates. */
  model: Model;
  /** By standby candidate, in order: the link that it runs along. */
  standbyOf: number[];
}

export function withStandbyCandidates(problem: Problem, { parallelLinks, redundancy }: DesignOptions): StandbyModel {
  const model = modelOf(problem);
  if (!parallelLinks || redundancy === 'NONE') return { model, standbyOf: [] };
  const { demandsCutOff } = bridgesOf(model, () => true);
  // A standby beside a link that controls open and close would have to be worked with it.
  const operated = operatedIds(problem).edges;
  const standbyOf = [...problem.links.keys()].filter(
    (link) =>
      demandsCutOff[link] > 0 &&
      model.sizes[link].some(({ renewal }) => !renewal) &&
      !(needsRun(problem) && operated.has(problem.links[link].id)),
  );
  const unusedId = idMaker(model.graph.edges);
  const standbys = standbyOf.map((link): Link => {
    const { id, from, to, length, checkValve, minorLoss, allowedDiameters, costFactor, onSale } = problem.links[link];
    return {
      id: unusedId(`${id} standby`),
      from,
      to,
      length,
      checkValve,
      minorLoss,
      allowedDiameters,
      costFactor,
      onSale,
    };
  });
  return { model: modelOf({ ...problem, links: [...problem.links, ...standbys] }), standbyOf };
}

/** The graph with each standby candidate under its link's id, which is all that users know. */
export function graphAsShown({ model: { graph }, standbyOf }: StandbyModel): Graph {
  const edges = [...graph.edges];
  standbyOf.forEach((link, index) => (edges[graph.linkCount - standbyOf.length + index] = graph.edges[link]));
  return { ...graph, edges };
}

/** The problem with the standby candidates among its links, at their indices in the model. */
export function withStandbys(problem: Problem, { model }: StandbyModel): Problem {
  return { ...problem, links: [...problem.links, ...model.problem.links.slice(problem.links.length)] };
}
