// Marginal prices against designing again on the same links, and what they and the bound take beside a design.
// npm run bench -- prices [PROBLEM.json ...] [--redundancy NONE] [--sizing SPLIT] [--seconds 5] [--junctions 3]
import { design } from '../dist/core/design/design.js';
import { sizingOf } from '../dist/core/design/plan-of.js';
import { subjectOf } from '../dist/core/design/subject.js';
import { lowerBoundOf } from '../dist/core/explanation/bound/lower-bound.js';
import { withCostDrivers } from '../dist/core/explanation/cost-drivers.js';
import { partsOf } from '../dist/core/explanation/parts.js';
import { proofsOf } from '../dist/core/explanation/proofs.js';
import { Budget } from '../dist/core/search/budget.js';
import { Random } from '../dist/core/search/random.js';
import { withDefaults } from '../dist/core/search/options.js';
import { Simulator } from '../dist/core/sizing/looped/simulator.js';
import { refine } from '../dist/core/sizing/looped/successive-lp.js';
import { commandLine } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';

/** Metres, and a share of the junction's demand, each way. */
const STEP = { pressure: 0.05, demand: 0.01 };
const defaults = { layout: 'CHOOSE', redundancy: 'NONE', seconds: 5, junctions: 5 };
const { cases, flags } = commandLine(defaults, 'thesis-single-source');
const options = withDefaults({ layout: flags.layout, redundancy: flags.redundancy, timeLimitSeconds: flags.seconds });

async function milliseconds(work) {
  const started = process.cpuUsage();
  return [await work(), process.cpuUsage(started).user / 1000];
}

/** From the design's own sizes, so that a loop stays at the same local optimum. */
async function costAgain(problem, found, id, change) {
  const junctions = problem.junctions.map((junction) =>
    junction.id === id ? { ...junction, ...change(junction) } : junction,
  );
  const subject = await subjectOf({ ...problem, junctions }, options);
  const refinement = { budget: new Budget(), steps: 40, tolerance: 1e-9 };
  return (await refine(new Simulator(subject.model), sizingOf(subject, found), refinement)).cost;
}

async function errors(problem, found) {
  const least = (junction) => junction.minPressure ?? problem.limits.minPressure;
  const slope = async (id, step, change) => {
    const [up, down] = [
      await costAgain(problem, found, id, (each) => change(each, step)),
      await costAgain(problem, found, id, (each) => change(each, -step)),
    ];
    return (up - down) / (2 * step);
  };
  const { junctions } = found.states[0];
  const drawing = junctions.filter(({ demand }) => demand > 0);
  new Random(1).shuffle(drawing);
  const binding = junctions
    .filter(({ pressurePrice }) => pressurePrice > 0)
    .sort((a, b) => b.pressurePrice - a.pressurePrice);
  const [pressure, demand] = [[], []];
  for (const { id, pressurePrice } of binding.slice(0, flags.junctions))
    pressure.push(
      pressurePrice / (await slope(id, STEP.pressure, (each, step) => ({ minPressure: least(each) + step }))),
    );
  for (const { id, demandPrice, demand: flow } of drawing.slice(0, flags.junctions))
    demand.push(demandPrice / (await slope(id, STEP.demand * flow, (each, step) => ({ demand: each.demand + step }))));
  const summary = (ratios) => {
    const sorted = ratios.map((ratio) => (100 * Math.abs(ratio - 1)).toFixed(1)).sort((a, b) => a - b);
    return sorted.length > 0 ? `${sorted[sorted.length >> 1]}%, ${sorted.at(-1)}%` : undefined;
  };
  return { 'Pressure: median and worst error': summary(pressure), Demand: summary(demand) };
}

const rows = [];
for (const { name, problem } of cases) {
  const { design: found } = await design(problem, options, { threads: 1 });
  const [subject, bounding] = await milliseconds(async () => {
    const own = await subjectOf(problem, options);
    const parts = partsOf(own.model);
    proofsOf(own, parts);
    lowerBoundOf(own, parts);
    return own;
  });
  const [priced, pricing] = await milliseconds(() =>
    withCostDrivers(subject, found, sizingOf(subject, found), new Budget()),
  );
  rows.push({
    Case: name,
    'Proofs and bound, CPU ms': bounding,
    'Prices, CPU ms': pricing,
    ...(await errors(problem, priced)),
  });
}
console.log(markdownTable(rows));
console.log(hardware());
