// The baseline: differential evolution over EPANET. It is JADE (current-to-pbest/1/bin, with F and CR adapted as it
// goes), so that it needs no tuning for each network, with Deb's rules for constraints.
import { Random } from '../../dist/core/search/random.js';

const ELITE_SHARE = 0.1;
const LEARNING_RATE = 0.1;
/** Generations without a gain by any member, after which the population has closed on one design and starts afresh. */
const STAGNANT_GENERATIONS = 30;

/** In sizes. */
const STRAYING = 2.5;

const byMerit = (a, b) => a.violation - b.violation || a.cost - b.cost;
const clamp = (value, low, high) => Math.min(high, Math.max(low, value));

/**
 * Searches until `isDone(seconds, bestCost)`. Returns each new best feasible design's cost and time, the last of them
 * confirmed as ours are, and the simulations and seconds used.
 */
export async function evolve(judge, { seed, population, isDone }) {
  const startedAt = performance.now();
  const seconds = () => (performance.now() - startedAt) / 1000;
  const random = new Random(seed);
  const size = population || clamp(judge.links.length, 50, 100);
  const history = [];
  const note = ({ design, cost, violation }) => {
    if (violation === 0 && cost < (history.at(-1)?.cost ?? Infinity))
      history.push({ design, cost, seconds: seconds() });
    return isDone(seconds(), history.at(-1)?.cost ?? Infinity);
  };
  for (let isOver = false; !isOver;) {
    for (const member of evolution(judge, random, size)) if ((isOver = note(member))) break;
  }
  const searched = seconds();
  while (history.length > 0 && !(await judge.confirms(history.at(-1).design))) history.pop();
  return { history, simulations: judge.simulations, seconds: searched };
}

/** Yields every design that it tries, until the population stagnates. */
function* evolution(judge, random, size) {
  const counts = judge.choices.map((choices) => choices.length);
  // The first has the largest size throughout. Where failures make each trial dear, so has one for every other size.
  const uniformCount = judge.failureDemand ? size / 2 : 1;
  const members = [];
  for (let index = 0; index < size; index++) {
    const isUniform = (count) => index < Math.min(count, uniformCount);
    const anywhere = (count) => (isUniform(count) ? count - index - 1 + random.fraction() : count * random.fraction());
    // Where a model has its own sizes the first member is those, and the rest stray ever further from them.
    const near = (count, at) =>
      clamp(judge.start[at] + 0.5 + (STRAYING * index * (2 * random.fraction() - 1)) / size, 0, count - 0.5);
    const genes = Float64Array.from(counts, judge.start ? near : anywhere);
    members.push(assess(judge, genes));
    yield members[index];
  }

  const means = { scale: 0.5, crossover: 0.5 };
  for (let stagnant = 0; stagnant < STAGNANT_GENERATIONS;) {
    const elite = members.toSorted(byMerit).slice(0, Math.ceil(ELITE_SHARE * size));
    const winners = [];
    for (const [index, parent] of members.entries()) {
      const settings = drawSettings(random, means);
      const first = random.below(size);
      const second = (first + 1 + random.below(size - 1)) % size;
      const donors = [elite[random.below(elite.length)], members[first], members[second]];
      const trial = assess(judge, offspring(random, counts, parent, donors, settings), parent);
      if (byMerit(trial, parent) < 0) winners.push(settings);
      if (byMerit(trial, parent) <= 0) members[index] = trial;
      yield trial;
    }
    stagnant = winners.length > 0 ? 0 : stagnant + 1;
    if (winners.length > 0) learn(means, winners);
  }
}

/** A design no cheaper than its feasible parent cannot win, so it is not simulated. */
function assess(judge, genes, parent = { violation: Infinity }) {
  const design = new Int32Array(genes);
  const cost = judge.costOf(design);
  const isBeaten = parent.violation === 0 && cost >= parent.cost;
  return { genes, design, cost, violation: isBeaten ? Infinity : judge.violationOf(design, parent.violation) };
}

function offspring(random, counts, parent, [best, first, second], { scale, crossover }) {
  const genes = parent.genes.slice();
  const forced = random.below(genes.length);
  for (let index = 0; index < genes.length; index++) {
    if (index !== forced && random.fraction() >= crossover) continue;
    const gene = genes[index];
    const moved = gene + scale * (best.genes[index] - gene + first.genes[index] - second.genes[index]);
    const top = counts[index] - 1e-9;
    genes[index] = moved < 0 ? gene / 2 : moved > top ? (gene + top) / 2 : moved;
  }
  return genes;
}

/** Cauchy for the scale and normal for the crossover rate, each with a spread of 0.1. */
function drawSettings(random, means) {
  let scale = 0;
  while (scale <= 0) scale = Math.min(1, means.scale + 0.1 * Math.tan(Math.PI * (random.fraction() - 0.5)));
  const normal = Math.sqrt(-2 * Math.log(1 - random.fraction())) * Math.cos(2 * Math.PI * random.fraction());
  return { scale, crossover: clamp(means.crossover + 0.1 * normal, 0, 1) };
}

function learn(means, winners) {
  const sum = (valueOf) => winners.reduce((total, winner) => total + valueOf(winner), 0);
  means.scale += LEARNING_RATE * (sum(({ scale }) => scale ** 2) / sum(({ scale }) => scale) - means.scale);
  means.crossover += LEARNING_RATE * (sum(({ crossover }) => crossover) / winners.length - means.crossover);
}
