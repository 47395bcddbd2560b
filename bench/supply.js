// Designs that survive any one failure: ours beside differential evolution over EPANET with ten times the time.
// npm run bench -- supply [PROBLEM.json ...] [--seconds 10] [--seeds 5] [--failure-demand 0.7]
import { design } from '../dist/core/design/design.js';
import { commandLine, medianOverSeeds } from './support/cases.js';
import { evolve } from './support/differential-evolution.js';
import { EpanetJudge } from './support/epanet-judge.js';
import { hardware, markdownTable } from './support/table.js';

const HEAD_START = 10;
const defaults = { seconds: 10, seeds: 5, 'failure-demand': 0.7, population: 0 };
const { cases, flags } = commandLine(defaults, 'thesis-single-source');
const { seconds: timeLimitSeconds, 'failure-demand': failureDemand, population } = flags;

async function compare(problem, seed) {
  const ours = async (sizing) => {
    const options = { redundancy: 'SUPPLY', failureDemand, sizing, seed, timeLimitSeconds };
    return (await design(problem, options, { threads: 1 })).design?.cost.total ?? Infinity;
  };
  const isDone = (elapsed) => elapsed >= HEAD_START * timeLimitSeconds;
  const { history, simulations } = await evolve(await EpanetJudge.open(problem, failureDemand), {
    seed,
    population,
    isDone,
  });
  const baseline = history.at(-1)?.cost ?? Infinity;
  return { split: await ours('SPLIT'), single: await ours('SINGLE'), baseline, simulations };
}

const rows = [];
for (const { name, problem } of cases) {
  const { split, single, baseline, simulations } = await medianOverSeeds(flags.seeds, (seed) => compare(problem, seed));
  rows.push({
    Network: name,
    [`Ours, split, ${timeLimitSeconds} s`]: split,
    [`Ours, one size, ${timeLimitSeconds} s`]: single,
    [`Baseline, one size, ${HEAD_START * timeLimitSeconds} s`]: baseline,
    'One size over baseline': single / baseline,
    "Baseline's simulations": simulations,
  });
}
console.log(`${markdownTable(rows)}\n\nMedian of ${flags.seeds} seeds, one thread each. ${hardware()}.`);
