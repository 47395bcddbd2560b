// Placing isolation valves on generated towns with every street built: the first grouping alone, and the whole search.
// npm run bench -- valves [PROBLEM.json ...]
import { Budget } from '../dist/core/search/budget.js';
import { placeValves } from '../dist/index.js';
import { commandLine } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

const { cases } = commandLine({});
const towns = [36, 1024, 10_000].map((size) => ({ name: 'generated town', problem: town(size, 1) }));

/** In processor time, which other work on the machine disturbs less. */
async function timed(work) {
  const before = process.cpuUsage();
  return { ...(await work()).shutOffs, seconds: process.cpuUsage(before).user / 1e6 };
}

const rows = [];
for (const { name, problem } of cases.length > 0 ? cases : towns) {
  const links = problem.links.map(({ id, length, existing }) => ({
    id,
    segments: existing ? [] : [{ ...problem.catalogue[0], length }],
    standbySegments: [],
  }));
  const mean = problem.junctions.reduce((sum, { demand }) => sum + demand, 0) / problem.junctions.length;
  for (const junctions of [5, 50].filter((count) => count < problem.junctions.length)) {
    const place = (budget) =>
      placeValves(problem, { links, sources: [], pumps: [] }, { maxDemand: junctions * mean, valveCost: 1 }, budget);
    const [first, whole] = [await timed(() => place(new Budget(0))), await timed(() => place())];
    rows.push({
      Network: name,
      Junctions: problem.junctions.length,
      'Limit, mean demands': junctions,
      'Valves, no time': first.valveCount,
      'No time, s': first.seconds,
      Valves: whole.valveCount,
      'Whole search, s': whole.seconds,
      Proven: whole.provenFewest ? 'yes' : 'no',
    });
  }
}
console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
