// Solving again after one link changes size, as a sizing search does: our Newton solver beside an open EPANET project.
// npm run bench -- solver [PROBLEM.json ...] [--changes 20000]
import { NetworkSolver } from '../dist/core/hydraulics/newton/network-solver.js';
import { Random } from '../dist/core/search/random.js';
import { commandLine } from './support/cases.js';
import { EpanetJudge } from './support/epanet-judge.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const { cases, flags } = commandLine({ changes: 20000 });

/** The median over the same changes for each solver, among the larger half of the sizes. */
function microsecondsEach(judge, solveAfter) {
  const random = new Random(1);
  const design = judge.choices.map((choices) => choices.length - 1);
  const times = new Float64Array(flags.changes).map(() => {
    const variable = random.below(design.length);
    const { length } = judge.choices[variable];
    design[variable] = length - 1 - random.below(length / 2);
    const startedAt = performance.now();
    if (!solveAfter(design, variable)) throw new Error('A solver found no solution.');
    return performance.now() - startedAt;
  });
  return 1000 * times.sort()[flags.changes >> 1];
}

const rows = [];
for (const { name, problem } of cases.length > 0 ? cases : [{ name: 'generated town', problem: town(225, 1) }]) {
  const judge = await EpanetJudge.open(problem);
  const solver = NetworkSolver.forPlan(judge.model, judge.planOf(judge.choices.map((choices) => choices.length - 1)));
  // The head error that the baseline allows EPANET.
  solver.tolerance = 0.001;
  const ours = microsecondsEach(judge, (design, variable) => {
    const link = judge.links[variable];
    const { diameter, roughness } = judge.choices[variable][design[variable]];
    solver.setPipe(link, [{ diameter, roughness, length: problem.links[link].length }]);
    return solver.solve();
  });
  judge.cutOffWithout(undefined);
  const epanet = microsecondsEach(judge, (design) => (judge.lay(design), judge.simulate(1)));
  rows.push({
    Network: name,
    Links: problem.links.length,
    'Our iterations a solve': solver.iterations / flags.changes,
    'Ours, µs a solve': ours,
    'EPANET, µs a solve': epanet,
    'Times faster': epanet / ours,
  });
}
console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
