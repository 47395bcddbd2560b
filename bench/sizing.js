// One size a link: our design beside differential evolution over EPANET, each on one thread.
// npm run bench -- sizing [PROBLEM.json ...] [--records FILE] [--seconds 10] [--baseline-seconds 100] [--seeds 5]
import { design } from '../dist/core/design/design.js';
import { commandLine, medianOverSeeds, readJson } from './support/cases.js';
import { evolve } from './support/differential-evolution.js';
import { EpanetJudge } from './support/epanet-judge.js';
import { figure, hardware, markdownTable } from './support/table.js';

const NEAR = 1.01;
const SHORTEST_LIMIT = 0.125;
const defaults = { records: '', seconds: 10, 'baseline-seconds': 0, seeds: 5, population: 0 };
const { cases, flags } = commandLine(defaults, 'thesis-single-source');
const baselineSeconds = Math.max(flags.seconds, flags['baseline-seconds'] || 10 * flags.seconds);

/** The file is a list of `{case, best}`. An entry with `args` counts only if they keep the layout at one size a link. */
function recordOf(name) {
  const fits = ({ args }) => args === undefined || (args.includes('--layout keep') && args.includes('--sizing single'));
  return flags.records ? readJson(flags.records).find((entry) => entry.case === name && fits(entry))?.best : undefined;
}

async function designWithin(problem, seed, timeLimitSeconds) {
  const options = { layout: 'KEEP', sizing: 'SINGLE', redundancy: 'NONE', seed, timeLimitSeconds };
  const outcome = await design(problem, options, { threads: 1 });
  return { cost: outcome.design?.cost.total ?? Infinity, seconds: outcome.elapsedSeconds };
}

/** Our time is that of a whole run, EPANET's check included, under the first of doubling limits that is enough. */
async function ourSecondsTo(target, problem, seed, full) {
  if (full.cost > target) return Infinity;
  for (let limit = SHORTEST_LIMIT; limit < full.seconds; limit *= 2) {
    const { cost, seconds } = await designWithin(problem, seed, limit);
    if (cost <= target) return seconds;
  }
  return full.seconds;
}

async function compare(problem, record, seed) {
  const full = await designWithin(problem, seed, flags.seconds);
  const target = NEAR * (record ?? full.cost);
  const { history, simulations, seconds } = await evolve(await EpanetJudge.open(problem), {
    seed,
    population: flags.population,
    isDone: (elapsed, cost) => elapsed >= (cost <= target ? flags.seconds : baselineSeconds),
  });
  return {
    ourCost: full.cost,
    ourSeconds: await ourSecondsTo(target, problem, seed, full),
    baselineCost: history.findLast((best) => best.seconds <= flags.seconds)?.cost ?? Infinity,
    baselineLastCost: history.at(-1)?.cost ?? Infinity,
    baselineSeconds: history.find((best) => best.cost <= target)?.seconds ?? Infinity,
    rate: simulations / seconds,
  };
}

const rows = [];
for (const { name, problem } of cases) {
  const record = recordOf(name);
  const median = await medianOverSeeds(flags.seeds, (seed) => compare(problem, record, seed));
  const isReached = median.baselineSeconds !== Infinity;
  const bound = (value) => (isReached ? figure(value) : `over ${figure(value)}`);
  const waited = Math.min(median.baselineSeconds, baselineSeconds);
  rows.push({
    Network: name,
    Record: record,
    [`Ours at ${flags.seconds} s`]: median.ourCost,
    [`Baseline at ${flags.seconds} s`]: median.baselineCost,
    'Baseline at its end': median.baselineLastCost,
    'Ours within 1%, s': median.ourSeconds,
    'Baseline within 1%, s': bound(waited),
    'Times sooner': median.ourSeconds === Infinity ? '-' : bound(waited / median.ourSeconds),
    'Simulations a second': median.rate,
  });
}
console.log(
  `${markdownTable(rows)}\n\nMedian of ${flags.seeds} seeds. Without a record, 1% is of our cost. ${hardware()}.`,
);
