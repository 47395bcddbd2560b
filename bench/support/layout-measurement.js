// One measurement of the layout benchmark, printed as JSON: about NETWORK, pricing NETWORK, or METHOD NETWORK SECONDS.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { design } from '../../dist/core/design/design.js';
import { designFaults } from '../../dist/core/design/faults.js';
import { LayoutState } from '../../dist/core/layout/layout-state.js';
import { InputError } from '../../dist/core/network/fault.js';
import { modelOf } from '../../dist/core/network/model.js';
import { Random } from '../../dist/core/search/random.js';
import { priceTree } from '../../dist/core/sizing/tree-lp.js';
import { problemFromFile } from '../../dist/formats/problem-file/problem-file.js';
import { town } from './town.js';

const PRICING_SECONDS = 1;
const BATCH = 200;
const PASSES = 7;
const [what, network, seconds] = process.argv.slice(2);
const isTown = /^\d+$/.test(network);

/** Trees for each second of processor time, in the best of several passes: the first ones pay for compiling. */
async function rateOf(priceSome) {
  const processorSeconds = () => Object.values(process.cpuUsage()).reduce((sum, part) => sum + part) / 1e6;
  let rate = 0;
  for (let pass = 0; pass < PASSES; pass++) {
    const startedAt = processorSeconds();
    let count = 0;
    while (processorSeconds() - startedAt < PRICING_SECONDS) count += await priceSome();
    rate = Math.max(rate, count / (processorSeconds() - startedAt));
  }
  return rate;
}

/** Both price the same kind of tree exactly: the shortest-path tree after one random exchange. */
async function measurePricing(problem) {
  const model = modelOf(problem);
  const { graph } = model;
  const state = new LayoutState(model, false);
  const { tree, pricer } = state;
  const random = new Random(1);
  state.load({ tree: [], cover: [] });
  state.merit();
  const withExchange = (look) => {
    const chord = state.chords[random.below(state.chords.length)];
    const meeting = tree.meeting(graph.from[chord], graph.to[chord]);
    const inner = [graph.from[chord], graph.to[chord]].find((node) => node !== meeting && node >= graph.sourceCount);
    const [leaving, oldParent] = [tree.edge[inner], tree.parent[inner]];
    if (inner === undefined) return look();
    state.local.begin(Infinity);
    state.local.before(inner);
    state.exchange(chord, inner, inner, meeting, false);
    state.local.after(inner);
    state.local.after(oldParent);
    const seen = look();
    state.exchange(leaving, inner, inner, meeting, false);
    pricer.curves.restore();
    return seen;
  };
  const look = state.chords.length > 0 ? withExchange : (see) => see();
  const highs = await rateOf(async () => {
    const { feasible } = await priceTree(
      model,
      look(() => tree.builtEdges()),
    );
    // An infeasible tree takes a second program, to find how far it falls short.
    return feasible ? 1 : 2;
  });
  const merit = () => pricer.merit();
  const exact = await rateOf(() => {
    for (let count = 0; count < BATCH; count++) look(merit);
    return BATCH;
  });
  return { highs, exact };
}

async function measureSearch(problem) {
  const trace = [];
  let searchSeconds = 0;
  let treesPriced = 0;
  const onEvent = (event) => {
    if (event.type === 'TREE_IMPROVED' && event.cost) trace.push({ seconds: event.elapsedSeconds, cost: event.cost });
    if (event.treesPriced > treesPriced) [searchSeconds, treesPriced] = [event.elapsedSeconds, event.treesPriced];
  };
  const options = { method: what, redundancy: 'NONE', timeLimitSeconds: Number(seconds) };
  const outcome = await design(problem, options, { onEvent });
  return {
    cost: outcome.design?.cost.total,
    seconds: outcome.elapsedSeconds,
    treesPerSecond: treesPriced / searchSeconds,
    megabytes: process.resourceUsage().maxRSS / 1024,
    trace,
  };
}

function about({ sources, junctions }) {
  return {
    name: isTown ? `town-${network}` : path.basename(network, '.json'),
    nodes: sources.length + junctions.length,
  };
}

try {
  const problem = isTown ? town(Number(network)) : problemFromFile(JSON.parse(readFileSync(network, 'utf8')));
  const faults = designFaults(problem, { redundancy: 'NONE' });
  if (faults.length > 0) throw new InputError(faults);
  console.log(JSON.stringify(await ({ about, pricing: measurePricing }[what] ?? measureSearch)(problem)));
} catch (error) {
  if (!(error instanceof InputError || error instanceof SyntaxError)) throw error;
  console.log(JSON.stringify({ skipped: error.message.split('\n')[0] }));
}
