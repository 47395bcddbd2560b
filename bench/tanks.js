// Tank siting against the integer program on HiGHS, and what choosing links and tanks together saves on each file.
// npm run bench -- tanks [--seconds 10] [--seeds 3] [PROBLEM.json ...]
import { forestOf } from '../dist/core/graph/forests.js';
import { modelOf } from '../dist/core/network/model.js';
import { Budget } from '../dist/core/search/budget.js';
import { sitingOf } from '../dist/core/sizing/tank-pricing/siting.js';
import { TankPricer } from '../dist/core/sizing/tank-pricing/tank-pricer.js';
import { design } from '../dist/index.js';
import { randomTankTree, tankProgram } from '../test/support/tank-program.js';
import { commandLine, medianOverSeeds } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';

const SIZES = [10, 25, 50, 100, 200];
const REPEATS = 20;
const PROGRAM_SECONDS = 60;
const { cases, flags } = commandLine({ seconds: 10, seeds: 3 });

/** In processor time, which other work on the machine disturbs less. */
async function timed(work, repeats = 1) {
  const before = process.cpuUsage();
  let result;
  for (let repeat = 0; repeat < repeats; repeat++) result = await work();
  return { result, seconds: process.cpuUsage(before).user / 1e6 / repeats };
}

/** From the problem to the tanks and their heights. */
function sited(problem) {
  const pricer = new TankPricer(modelOf(problem), problem.storage);
  pricer.load(forestOf(pricer.model.graph, pricer.model.graph.edges.keys()), [], true);
  sitingOf(pricer);
  return pricer.cost();
}

async function speedAt(size) {
  let agreed = 0;
  const medians = await medianOverSeeds(flags.seeds, async (seed) => {
    const tree = randomTankTree(seed, size);
    const priced = await timed(() => sited(tree), REPEATS);
    const budget = new Budget(performance.now() + 1000 * PROGRAM_SECONDS);
    const solved = await timed(() => tankProgram(tree).solve({ budget }));
    const least = solved.result?.objective ?? Infinity;
    if (least === priced.result || Math.abs(least / priced.result - 1) < 2e-5) agreed++;
    return { 'Pricer, ms': 1000 * priced.seconds, 'HiGHS, s': solved.seconds, Ratio: solved.seconds / priced.seconds };
  });
  return { Junctions: size, ...medians, 'Same cost': `${agreed} of ${flags.seeds}` };
}

/** The tree that comes first is the best that the plain search finds, in equal time, for the flows that fill tanks. */
async function savingOn({ name, problem }) {
  const peaking = 24 / problem.storage.fillHours;
  const junctions = problem.junctions.map((junction) => ({ ...junction, demand: peaking * junction.demand }));
  const costs = await medianOverSeeds(flags.seeds, async (seed) => {
    const options = { redundancy: 'NONE', timeLimitSeconds: flags.seconds, seed };
    const { links } = (await design({ ...problem, junctions, storage: undefined }, options)).design;
    const onTree = await design(problem, { ...options, startTree: links.map(({ id }) => id), searchLayout: false });
    return { 'Tree first': onTree.design.cost.total, Together: (await design(problem, options)).design.cost.total };
  });
  return { Network: name, ...costs, 'Saved, %': 100 * (1 - costs.Together / costs['Tree first']) };
}

const warm = randomTankTree(0, 25);
await timed(() => sited(warm), 100);
await tankProgram(warm).solve();
const rows = [];
if (cases.length === 0) for (const size of SIZES) rows.push(await speedAt(size));
for (const each of cases) rows.push(await savingOn(each));
console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
