// Where the search for a run begins: the model's own sizes, and a layout that a steady method finds for the peak.
import { NONE, walk } from '../../graph/graph.js';
import { peakStep, snapshotOf } from '../../hydraulics/period/snapshot.js';
import { modelOf, type Model } from '../../network/model.js';
import type { Budget } from '../../search/budget.js';
import type { Job } from '../../search/job.js';
import { SearchLog } from '../../search/search-log.js';
import type { Trial } from '../../sizing/period/evaluator.js';
import { feasibleStart, sizedByVelocity, type RunSearch } from '../../sizing/period/size-for-run.js';
import { emptySizing, NO_PIPE, type Sizing } from '../../sizing/sizing.js';
import type { Draft } from '../draft.js';
import { givenSizings } from '../given-sizes.js';

/** Of these links, in order of preference, those that can be left out together. */
export type Droppable = (sizing: Sizing, links: number[], budget: Budget) => Set<number>;

export type SteadyMethod = (job: Job) => Promise<{ draft: Draft }>;

const STEADY_SHARE = 0.25;

/** The links that have no pipe, may get one, and could ever carry water. */
function candidatesOf({ sizes, rules, graph }: Model): number[] {
  const { depth } = walk(graph, (edge) => rules.open[edge] === 1);
  return [...sizes.keys()].filter(
    (link) => sizes[link].length > 0 && !rules.present[link] && depth[graph.from[link]] !== NONE,
  );
}

/** Every candidate is built: in the model's own size, rounded up in each way, or else in one that is ample. */
export function ownStarts(search: RunSearch): Sizing[] {
  const { model } = search;
  const [first = emptySizing(model), ...others] = givenSizings(model);
  const unsized = candidatesOf(model).filter((link) => first.pipes[link].length === 0);
  const filled = sizedByVelocity(first, unsized, search);
  return [filled, ...others.map((sizing) => withGapsFilled(sizing, filled))];
}

function withGapsFilled(sizing: Sizing, { pipes }: Sizing): Sizing {
  return { ...sizing, pipes: sizing.pipes.map((pipe, link) => (pipe.length > 0 ? pipe : pipes[link])) };
}

/**
 * Only where the options ask for the steady method's design or there are new streets to choose among. That method takes
 * tanks for endless sources, so what it leaves out is left out only where the system stays whole.
 */
export async function steadyStart(
  job: Job,
  method: SteadyMethod,
  full: Sizing,
  search: RunSearch,
  droppable: Droppable,
): Promise<Trial | undefined> {
  const { model, options } = job;
  const [checked] = search.evaluator.best?.runs ?? [];
  const candidates = candidatesOf(model);
  const isThesis = options.method === 'THESIS';
  const hasNewStreets = candidates.some((link) => !model.problem.links[link].given);
  const isWanted = isThesis || (options.layout === 'CHOOSE' && (hasNewStreets || options.startTree !== undefined));
  if (!checked || !isWanted || checked.margins.some(({ kind }) => kind === 'DISCONNECTED')) return undefined;

  const peak = modelOf(snapshotOf(model, checked, peakStep(model, checked)));
  const {
    draft: { sizing },
  } = await method({
    ...job,
    model: peak,
    options: isThesis
      ? options
      : { ...options, sizing: 'SPLIT', redundancy: options.redundancy === 'NONE' ? 'NONE' : 'CONNECTED' },
    budget: job.budget.share(isThesis ? 1 - STEADY_SHARE : STEADY_SHARE),
    log: new SearchLog(peak.graph),
  });
  const unbuilt = options.layout === 'CHOOSE' ? candidates.filter((link) => sizing.pipes[link].length === 0) : [];
  const dropped = droppable(full, unbuilt, job.grace);
  const laidOut = { ...full, pipes: full.pipes.map((pipe, link) => (dropped.has(link) ? NO_PIPE : pipe)) };
  const timed = { ...search, grace: search.evaluator.best?.violation === 0 ? job.budget : job.grace };
  const asSized = isThesis
    ? await feasibleStart([withGapsFilled({ ...laidOut, pipes: sizing.pipes, raises: sizing.raises }, laidOut)], timed)
    : undefined;
  const built = candidates.filter((link) => !dropped.has(link));
  return asSized ?? feasibleStart([sizedByVelocity(laidOut, built, timed)], timed);
}
