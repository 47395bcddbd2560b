// Sizes a network for its run: a feasible start, a descent, and then descents from the best under bent prices.
import { NONE, walk } from '../../graph/graph.js';
import { pipeArea } from '../../hydraulics/head-loss.js';
import type { Model } from '../../network/model.js';
import { Budget, SMALL_NODES } from '../../search/budget.js';
import type { SizingSearch } from '../looped/sizing-search.js';
import { wholePipe, withAmplePipes, withCheapestPipes, builtEdges, isBuilt, type Sizing } from '../sizing.js';
import { annealRuns, isQuickToRun } from './anneal-runs.js';
import type { Descent } from './descent.js';
import type { Evaluator, Trial } from './evaluator.js';

export interface RunSearch extends Omit<SizingSearch, 'onFeasible'> {
  model: Model;
  evaluator: Evaluator;
  descent: Descent;
  /** Whether a restart may build links again that were left out. */
  mayRebuild: boolean;
}

/** In metres a second: at this, pipes of any size lose little head. */
const EASY_VELOCITY = 0.7;
const AMPLE_SHARES = [0.3, 0.6, 1];
const RESTORATIONS = { first: 20, ofCheaper: 2, later: 6 };
/** Of the time, for the descent in long steps, and for mending the cheaper start. */
const RELAXATION_SHARE = 0.45;
const CHEAPER_START_SHARE = 0.3;
/** Without a time limit, work is counted in links times steps: for the trials of a descent, and for restarts. */
const UNTIMED = { descentValues: 2e7, fewestTrials: 8, restartValues: 20_000, restarts: 6, restartsIfSmall: 2 };
/** A restart multiplies some links' prices by up to e to this power, either way, for so many steps. */
const NOISE = { spread: 3, steps: 5, share: 0.25 };
/** With a time limit, restarts in a row that may bring no gain, beside one for each link. */
const TIMED_PATIENCE = 30;
const ANNEALING_PERIOD = 2;
/** With time for fewer trials than this, every design tried is of the kind that was asked for. */
const TRIALS_TO_RELAX = 25;

/** Tries the starts, then mends them, and last of all mends wider and wider pipes. Undefined where time ran out. */
export async function feasibleStart(starts: Sizing[], search: RunSearch): Promise<Trial | undefined> {
  const { model, evaluator, descent, grace, single } = search;
  const trials: Trial[] = [];
  for (const sizing of starts) {
    // However short the time, the model's own sizes are run to the end.
    const time = evaluator.best?.violation === 0 ? grace : new Budget(Infinity, grace.isCancelled);
    const trial = evaluator.evaluate(sizing, time);
    if (trial?.violation === 0 && trials.length > 0) {
      // The cheaper start is seldom far from working.
      const budget = search.budget.share(CHEAPER_START_SHARE);
      const restored = await descent.restore(trials[0], !single, RESTORATIONS.ofCheaper, budget, trial.cost);
      return restored.violation === 0 && restored.cost < trial.cost ? restored : trial;
    }
    if (trial?.violation === 0) return trial;
    if (trial) trials.push(trial);
  }
  const mended = async (trial?: Trial): Promise<Trial | undefined> => {
    const found = trial && (await descent.restore(trial, !single, RESTORATIONS.first, grace));
    return found?.violation === 0 ? found : undefined;
  };
  let found = await mended(trials.toSorted((a, b) => a.violation - b.violation)[0]);
  for (const share of AMPLE_SHARES) {
    const ample = withAmplePipes(model, starts[0], builtEdges(model, starts[0]), share);
    found ??= await mended(evaluator.evaluate(ample, grace));
  }
  return found;
}

/** Gives each of the links the least size that carries its greatest flow easily, were they all at their largest. */
export function sizedByVelocity(sizing: Sizing, links: number[], { model, evaluator, grace }: RunSearch): Sizing {
  const trial = links.length > 0 ? evaluator.evaluate(withAmplePipes(model, sizing, links), grace) : undefined;
  const pipes = [...sizing.pipes];
  for (const link of links) {
    const flow = Math.max(...(trial?.runs ?? []).map(({ extremes }) => extremes.flow.values[link]));
    const sizes = model.sizes[link];
    const size = sizes.find(({ diameter }) => EASY_VELOCITY * pipeArea(diameter) >= flow) ?? sizes[sizes.length - 1];
    pipes[link] = wholePipe(size, model.problem.links[link].length);
  }
  return { ...sizing, pipes };
}

/** What it finds is in the evaluator. */
export async function descendFrom(start: Trial, search: RunSearch): Promise<void> {
  const { model, descent, evaluator, single } = search;
  const values = model.graph.edgeCount * start.runs.reduce((sum, { trace }) => sum + trace.steps.length, 0);
  const trials = search.budget.isTimed
    ? search.budget.secondsLeft() / evaluator.secondsATrial
    : Math.max(UNTIMED.fewestTrials, UNTIMED.descentValues / values);
  const share = (fraction: number): Budget =>
    search.budget.isTimed ? search.budget.share(fraction) : evaluator.forTrials(fraction * trials, search.budget);
  const budget = share(1);
  if (trials < TRIALS_TO_RELAX && start.violation === 0 && evaluator.settings.isUsable(start.sizing)) {
    await descent.improve(start, !single, budget, true);
  } else await settle(await descent.relax(start, share(RELAXATION_SHARE)), { ...search, budget });
}

export async function restartFromBest(search: RunSearch): Promise<void> {
  const { model, evaluator, descent, budget, random, single } = search;
  const links = model.sizes.filter((sizes) => sizes.length > 0).length;
  const steps = evaluator.best?.runs[0].trace.steps.length ?? 1;
  const restarts = model.graph.nodeCount <= SMALL_NODES ? UNTIMED.restartsIfSmall : UNTIMED.restarts;
  const patience = budget.isTimed
    ? TIMED_PATIENCE + links
    : Math.min(restarts, UNTIMED.restartValues / (links * steps));
  for (let round = 1, idle = 1; idle <= patience && !budget.isSpent(); round++, idle++) {
    const { best } = evaluator;
    if (!best || best.violation > 0 || best.cost === 0) return;
    descent.isCautious = random.below(2) === 0;
    if (round % ANNEALING_PERIOD === 0 && isQuickToRun(model, best)) {
      const annealed = annealRuns(model, evaluator, best, random, budget);
      if (annealed) await descent.improve(annealed, !single, budget);
    } else await descendUnderNoise(best, links, search);
    if (budget.isTimed && evaluator.best && evaluator.best.cost < best.cost * (1 - 1e-4)) idle = 0;
  }
}

/** Charon and Hudry's noising method: a few steps under bent prices lead away from the optimum, and stay near feasible. */
async function descendUnderNoise(best: Trial, links: number, search: RunSearch): Promise<void> {
  const { model, evaluator, descent, budget, random } = search;
  const share = Math.max(2 / links, random.fraction() ** 2);
  const isChosen = (): boolean => random.fraction() < share;
  const noise = (): number => Math.exp(NOISE.spread * (2 * random.fraction() - 1));
  const factors = Float64Array.from(model.sizes, () => (isChosen() ? noise() : 1));
  const rebuilt = search.mayRebuild ? leftOut(model, best.sizing).filter(isChosen) : [];
  const start = rebuilt.length > 0 ? evaluator.evaluate(withCheapestPipes(model, best.sizing, rebuilt), budget) : best;
  if (start) await descendFrom(await descent.relax(start, budget.share(NOISE.share), factors, NOISE.steps), search);
}

/** The candidates that are not built, though water reaches both of their ends. */
function leftOut(model: Model, sizing: Sizing): number[] {
  const { graph, sizes } = model;
  const { depth } = walk(graph, (edge) => isBuilt(model, sizing, edge));
  const isReached = (link: number): boolean => depth[graph.from[link]] !== NONE && depth[graph.to[link]] !== NONE;
  return [...sizes.keys()].filter((link) => sizes[link].length > 0 && !isBuilt(model, sizing, link) && isReached(link));
}

async function settle(relaxed: Trial, { descent, evaluator, single, budget }: RunSearch): Promise<void> {
  const rounded = evaluator.settings.isUsable(relaxed.sizing) ? relaxed : await descent.round(relaxed, budget);
  const trial = await descent.restore(rounded, !single, RESTORATIONS.later, budget);
  const base = trial.violation === 0 && evaluator.settings.isUsable(trial.sizing) ? trial : evaluator.best;
  if (base?.violation === 0) await descent.improve(base, !single, budget);
}
