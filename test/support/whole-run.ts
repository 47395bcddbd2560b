// Models with a duration, and what feasible means for them, judged by epanet-js alone.
import { readFileSync } from 'node:fs';
import { Project, Workspace } from 'epanet-js';
import { design } from '../../src/core/design/design.js';
import { exportDesign } from '../../src/formats/export/export.js';
import { imported, textOf } from './files.ts';

const NODE = { elevation: 0, demand: 9, head: 10, minLevel: 20, maxLevel: 21 };
const LINK = { diameter: 0, flow: 8, velocity: 9, energy: 13, state: 16 };
const [JUNCTION, TANK, LAST_PIPE, PUMP, BEYOND_CURVE] = [0, 2, 1, 2, 5];

export const HILL_TOWN = readFileSync('examples/hill-town.inp', 'utf8');
export const PRICES = [50, 80, 100, 150, 200, 250, 300].map((diameter) => ({
  diameter,
  cost: 15 + Math.round(0.02 * diameter ** 1.5),
  roughness: 130,
}));

/** The model with more rows under its sections. */
export const withRows = (inp, sections) =>
  inp.replace(
    '[END]',
    Object.entries(sections)
      .map(([name, rows]) => `[${name}]\n${rows.join('\n')}\n`)
      .join('') + '[END]',
  );

export async function problemOf(inp, options = {}) {
  const terms = { toDesign: { all: true }, limits: { minPressure: 20 }, catalogue: PRICES, ...options };
  return (await imported({ 'model.inp': inp }, terms)).problem;
}

export async function openInEpanet(inp) {
  const workspace = new Workspace();
  await workspace.loadModule();
  workspace.writeFile('in.inp', inp);
  const model = new Project(workspace);
  model.open('in.inp', 'out.rpt', 'out.bin');
  const indices = (kind) => Array.from({ length: model.getCount(kind) }, (_, index) => index + 1);
  const [nodes, links] = [indices(0), indices(2)];

  /** In the file's units. `levels` are shares of a tank's range. */
  function run() {
    const found = {
      hours: [],
      pressures: {},
      least: {},
      levels: {},
      flows: {},
      fastest: 0,
      kilowattHours: 0,
      overruns: false,
    };
    const { warn } = console;
    console.warn = () => {};
    model.openH();
    model.initH(10);
    for (let step = 1; step > 0;) {
      found.hours.push(model.runH() / 3600);
      for (const node of nodes) {
        const [id, value] = [model.getNodeId(node), (name) => model.getNodeValue(node, NODE[name])];
        const [pressure, type] = [value('head') - value('elevation'), model.getNodeType(node)];
        if (type === TANK)
          (found.levels[id] ??= []).push((pressure - value('minLevel')) / (value('maxLevel') - value('minLevel')));
        if (type !== JUNCTION) continue;
        (found.pressures[id] ??= []).push(pressure);
        if (value('demand') > 0) found.least[id] = Math.min(found.least[id] ?? Infinity, pressure);
      }
      let kilowatts = 0;
      for (const link of links) {
        const [type, value] = [model.getLinkType(link), (name) => model.getLinkValue(link, LINK[name])];
        (found.flows[model.getLinkId(link)] ??= []).push(value('flow'));
        if (type <= LAST_PIPE) found.fastest = Math.max(found.fastest, value('velocity'));
        if (type === PUMP) kilowatts += value('energy');
        found.overruns ||= type === PUMP && value('state') === BEYOND_CURVE;
      }
      step = model.nextH();
      found.kilowattHours += (kilowatts * step) / 3600;
    }
    model.closeH();
    console.warn = warn;
    return found;
  }
  return { run, setDiameter: (id, diameter) => model.setLinkValue(model.getLinkIndex(id), LINK.diameter, diameter) };
}

export const runInEpanet = async (inp) => (await openInEpanet(inp)).run();

/** The rules of docs/period.md, as a list of those that the run breaks. */
export function brokenRules(run, asGiven, minPressure = 20) {
  const late = ({ hours, levels }, id) => Math.max(...levels[id].filter((_, step) => 2 * hours[step] >= hours.at(-1)));
  const tankRules = Object.entries(run.levels).flatMap(([id, levels]) => [
    Math.min(...levels) <= 0.001 && Math.min(...asGiven.levels[id]) > 0.001 && `${id} empties`,
    late(run, id) < Math.min(levels[0], late(asGiven, id)) - 0.05 && `${id} runs down`,
  ]);
  return [
    run.hours.at(-1) < asGiven.hours.at(-1) && 'stops',
    ...Object.entries(run.least).map(([id, pressure]) => pressure < minPressure - 0.02 && `${id} is short`),
    ...tankRules,
    run.overruns && !asGiven.overruns && 'a pump leaves its curve',
  ].filter(Boolean);
}

/** The design, and EPANET's run of the model that is given back with it. */
export async function designedAndRun(problem, options = {}) {
  const outcome = await design(
    problem,
    { layout: 'KEEP', sizing: 'SINGLE', redundancy: 'NONE', ...options },
    { threads: 1 },
  );
  if (!outcome.design) throw new Error(`No design: ${JSON.stringify(outcome.violations.slice(0, 3))}`);
  const inp = textOf(await exportDesign(problem, outcome.design, 'INP'));
  return { design: outcome.design, inp, run: await runInEpanet(inp) };
}
