// Available fire flow at every hydrant, beside bisection over EPANET to 1%, in CPU time.
// npm run bench -- fire-flows [MODEL.inp or PROBLEM.json ...] [--seconds 10] [--timing 2]
// A problem with pipes to design is designed first, in `seconds`. Each side is repeated for `timing` seconds.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { design, EMPTY_PLAN, importProblem } from '../dist/index.js';
import { JunctionOrder } from '../dist/core/reliability/failures/junction-order.js';
import { fireFlowsAt } from '../dist/core/reliability/fire-flows/analyse-fire-flows.js';
import { fireMomentOf } from '../dist/core/reliability/fire-flows/fire-moment.js';
import { epanetFireFlows } from './support/epanet-fire-flows.js';
import { commandLineWords } from './support/cases.js';
import { hardware, markdownTable } from './support/table.js';
import { town } from './support/town.js';

/** The middle of a bracket 2% wide is within 1%. The accuracy is EPANET's default. */
const TIMED = { width: 0.02, accuracy: 1e-3 };
const EXACT = { width: 2e-4, accuracy: 1e-5 };
const { files, flags } = commandLineWords({ seconds: 10, timing: 2 });

/** The least of many tries, so that neither side pays for its compiler. */
function cpuSeconds(work) {
  const once = () => {
    const before = process.cpuUsage();
    work();
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  };
  const tries = [once()];
  while (tries.reduce((sum, seconds) => sum + seconds) < flags.timing) tries.push(once());
  return Math.min(...tries);
}

async function planOf(problem) {
  if (problem.links.every(({ existing }) => existing)) return EMPTY_PLAN;
  const outcome = await design(problem, { redundancy: 'CONNECTED', timeLimitSeconds: flags.seconds });
  if (!outcome.design) throw new Error(`No design was found in ${flags.seconds} s.`);
  return outcome.design;
}

async function measure(name, problem) {
  const moment = await fireMomentOf(problem, await planOf(problem));
  const ours = () => fireFlowsAt(problem, moment, { ignoreLowJunctions: true });
  const { hydrants, residualPressure } = ours();
  const flows = new Map(hydrants.map(({ junctionId, availableFlow }) => [junctionId, availableFlow]));
  // Both sides go from each hydrant to its neighbour.
  const { graph } = moment.model;
  const isHydrant = (node) => flows.has(graph.nodeIds[node]);
  const ids = new JunctionOrder(graph, () => true, isHydrant).nodes.map((node) => graph.nodeIds[node]);
  const exact = (await epanetFireFlows(moment, residualPressure, EXACT))(ids);
  const differences = ids.map((id, index) => Math.abs(flows.get(id) / exact[index] - 1) || 0);
  const bisect = await epanetFireFlows(moment, residualPressure, TIMED);
  const [own, epanets] = [cpuSeconds(ours), cpuSeconds(() => bisect(ids))];
  return {
    Network: name,
    Hydrants: ids.length,
    'Ours, s': own,
    'EPANET, s': epanets,
    'Times faster': epanets / own,
    'Largest difference, %': 100 * Math.max(...differences),
    'Beyond 1%': differences.filter((difference) => difference > 0.01).length,
  };
}

const rows = files.length > 0 ? [] : [await measure('generated town', town(1024, 1))];
for (const name of files) {
  const { problem } = await importProblem([{ name, content: readFileSync(name) }]);
  rows.push(await measure(path.parse(name).name, problem));
}
console.log(`${markdownTable(rows)}\n\n${hardware()}.`);
