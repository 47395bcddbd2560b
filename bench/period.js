// Every pipe of an EPANET model sized again for its whole run: ours beside differential evolution, each on one thread.
// npm run bench -- period [MODEL.inp ...] [--seconds 20] [--baseline-seconds 100] [--seeds 1]
import { readFileSync } from 'node:fs';
import path from 'node:path';
import '../dist/v8-flags.js';
import { analysePeriod, design, importProblem } from '../dist/index.js';
import { commandLineWords, medianOverSeeds } from './support/cases.js';
import { evolve } from './support/differential-evolution.js';
import { PeriodJudge } from './support/period-judge.js';
import { figure, hardware, markdownTable } from './support/table.js';

const BORES = {
  MM: [50, 80, 100, 150, 200, 250, 300, 400, 500, 600, 750, 900, 1200, 1500, 2000, 2600].map((mm) => mm / 1000),
  IN: [2, 3, 4, 6, 8, 10, 12, 16, 20, 24, 30, 36, 48, 60, 80, 104].map((inches) => inches * 0.0254),
};
/** In metres: the minimum pressure, unless the model's own sizes give less than this and a little to spare. */
const PRESSURE = { usual: 20, spare: 0.5 };
const { files, flags } = commandLineWords({ seconds: 20, 'baseline-seconds': 0, seeds: 1, population: 0 });
const baselineSeconds = Math.max(flags.seconds, flags['baseline-seconds'] || 5 * flags.seconds);

/** With prices that grow as the bore to the power 1.5, and a minimum pressure that the model's own sizes meet. */
async function problemOf(file) {
  const { problem } = await importProblem([{ name: file, content: readFileSync(file) }], { toDesign: { all: true } });
  const roughnesses = problem.links.map(({ given, existing }) => (given ?? existing).roughness).sort((a, b) => a - b);
  const roughness = roughnesses[roughnesses.length >> 1];
  problem.catalogue = BORES[problem.units.diameter].map((diameter) => ({
    diameter,
    roughness,
    cost: 15 + 0.02 * (1000 * diameter) ** 1.5,
  }));
  const judge = await PeriodJudge.open(problem);
  const { summary } = await analysePeriod(problem, { plan: judge.planOf(judge.start) });
  const served = new Set(
    problem.junctions.filter(({ demands = [] }) => demands.some(({ base }) => base > 0)).map(({ id }) => id),
  );
  const least = Math.min(
    ...summary.junctions.filter(({ id }) => served.has(id)).map(({ leastPressure }) => leastPressure),
  );
  problem.limits = { minPressure: Math.floor(Math.min(PRESSURE.usual, least - PRESSURE.spare)) };
  return { problem, ownCost: judge.costOf(judge.start), steps: summary.steps };
}

async function compare(problem, seed) {
  const ours = [];
  const options = { layout: 'KEEP', sizing: 'SINGLE', redundancy: 'NONE', seed, timeLimitSeconds: flags.seconds };
  const onEvent = ({ type, bestCost, elapsedSeconds }) =>
    type === 'PROGRESS' && ours.push({ cost: bestCost ?? Infinity, seconds: elapsedSeconds });
  const outcome = await design(problem, options, { threads: 1, onEvent });
  const { history, simulations, seconds } = await evolve(await PeriodJudge.open(problem), {
    seed,
    population: flags.population,
    isDone: (elapsed) => elapsed >= baselineSeconds,
  });
  const last = history.at(-1) ?? { cost: Infinity, seconds };
  return {
    ourCost: outcome.design?.cost.total ?? Infinity,
    baselineCost: history.findLast((best) => best.seconds <= flags.seconds)?.cost ?? Infinity,
    lastCost: last.cost,
    lastSeconds: last.seconds,
    ourSeconds: ours.find(({ cost }) => cost < Infinity && cost <= last.cost * (1 + 1e-9))?.seconds ?? Infinity,
    simulations,
  };
}

const rows = [];
for (const file of files.length > 0 ? files : [path.join(import.meta.dirname, '../examples/hill-town.inp')]) {
  const { problem, ownCost, steps } = await problemOf(file);
  const median = await medianOverSeeds(flags.seeds, (seed) => compare(problem, seed));
  const percent = (cost) => (cost === Infinity ? 'none' : `${((100 * cost) / ownCost).toFixed(1)}%`);
  rows.push({
    Model: path.parse(file).name,
    Pipes: problem.links.length,
    Steps: steps,
    [`Ours at ${flags.seconds} s`]: percent(median.ourCost),
    [`Baseline at ${flags.seconds} s`]: percent(median.baselineCost),
    [`Baseline at ${baselineSeconds} s`]: percent(median.lastCost),
    'Its runs': median.simulations,
    'It got there, s': median.lastSeconds,
    'We did, s': median.ourSeconds,
    'Times sooner': figure(median.lastSeconds / median.ourSeconds),
  });
}
console.log(
  `${markdownTable(rows)}\n\nOf the cost of the model's own sizes. Median of ${flags.seeds} seeds. ${hardware()}.`,
);
