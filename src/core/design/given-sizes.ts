// The sizes of the user's own model, in the catalogue: a start for the search, and something to fall back on.
import { frictionGradient, pipeArea } from '../hydraulics/head-loss.js';
import { completeTree } from '../layout/complete-tree.js';
import { sizesFor, type Model } from '../network/model.js';
import type { CatalogueEntry, HeadLossLaw, PipeSize } from '../network/problem.js';
import { SAME_BORE } from '../network/renewals.js';
import { Exposure } from '../reliability/exposure.js';
import { keptEdges, type Job } from '../search/job.js';
import { builtEdges, cheapestSize, emptySizing, wholePipe, withCheapestPipes, type Sizing } from '../sizing/sizing.js';
import type { Draft } from './draft.js';

/** Whether a size on sale will do for the given one. */
type Rounding = (size: PipeSize, given: PipeSize, law: HeadLossLaw) => boolean;

const byBore: Rounding = (size, given) => size.diameter >= SAME_BORE * given.diameter;
const byResistance: Rounding = (size, given, law) => {
  const atAMetreASecond = pipeArea(given.diameter);
  return frictionGradient(law, size, atAMetreASecond) <= frictionGradient(law, given, atAMetreASecond) * (1 + 1e-9);
};

/** One for each way of rounding that differs. None where no link has a given size. */
export function givenSizings(model: Model): Sizing[] {
  const { links, headLoss } = model.problem;
  const isGiven = (link: number): boolean => links[link].given !== undefined && !model.rules.present[link];
  if (!links.some((_, link) => isGiven(link))) return [];
  const [first, second] = [byBore, byResistance].map((rounding) =>
    links.map(({ given, length }, link) => {
      const size = given && isGiven(link) && roundedUp(model.sizes[link], given, rounding, headLoss);
      return size ? wholePipe(size, length) : [];
    }),
  );
  const differ = first.some((pipe, link) => pipe[0]?.diameter !== second[link][0]?.diameter);
  return (differ ? [first, second] : [first]).map((pipes) => ({ ...emptySizing(model), pipes }));
}

/**
 * The given sizings, with the cheapest size in any further link that the options call for. None where one tree is to
 * be sized.
 */
export function givenDrafts(job: Job): Draft[] {
  const { model, options } = job;
  const sizings = !options.searchLayout && options.layout === 'CHOOSE' ? [] : givenSizings(model);
  if (sizings.length === 0) return [];
  const laid = builtEdges(model, sizings[0]);
  const tree = completeTree(model, laid);
  const edges = [...new Set([...laid, ...tree, ...keptEdges(job, tree)])];
  if (options.redundancy !== 'NONE') edges.push(...new Exposure(model).detours(edges));
  return sizings.map((sizing) => ({ tree, sizing: withCheapestPipes(model, sizing, edges) }));
}

/**
 * A link that is shut in this steady state carries water at other times. Nothing here can size it, so it gets its
 * given size, or the cheapest where it has none and must be built.
 */
export function withShutLinks({ model: { problem, rules }, options }: Job, sizing: Sizing): Sizing {
  const catalogue = problem.catalogue.toSorted((a, b) => a.diameter - b.diameter);
  const pipes = problem.links.map((link, index) => {
    const { given, required, length } = link;
    const isWanted = given !== undefined || required === true || options.layout === 'KEEP';
    if (rules.open[index] || rules.present[index] || !isWanted) return sizing.pipes[index];
    const sizes = sizesFor(link, catalogue);
    return wholePipe((given && roundedUp(sizes, given, byBore, problem.headLoss)) ?? cheapestSize(sizes), length);
  });
  return { ...sizing, pipes };
}

/** Each link this share of the way up or down its sizes, from one sizing to the other, and built if either has it. */
export function blended({ problem, sizes }: Model, from: Sizing, to: Sizing, share: number): Sizing {
  const pipes = from.pipes.map((pipe, link) => {
    const [start, end] = [pipe, to.pipes[link]].map((each) =>
      sizes[link].findIndex(({ diameter }) => diameter === each.at(-1)?.diameter),
    );
    if (end < 0) return pipe;
    const rung = Math.ceil(Math.max(0, start) * (1 - share) + end * share);
    return wholePipe(sizes[link][rung], problem.links[link].length);
  });
  return { ...from, pipes };
}

function roundedUp(
  sizes: CatalogueEntry[],
  given: PipeSize,
  rounding: Rounding,
  law: HeadLossLaw,
): CatalogueEntry | undefined {
  return sizes.find((size) => rounding(size, given, law)) ?? sizes.at(-1);
}
