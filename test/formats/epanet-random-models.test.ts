// Import, analysis and export against EPANET's own run of the same file. MODEL_SEEDS=1-2000 tries more models.
import { expect, test } from '@jest/globals';
import { analyse } from '../../src/core/hydraulics/analyse.js';
import { analysePeriod } from '../../src/core/hydraulics/period/analyse-period.js';
import { tankStateOf } from '../../src/core/network/tanks.js';
import { exportProblem } from '../../src/formats/export/export.js';
import { epanetRun } from '../support/epanet-runs.ts';
import { imported, textOf } from '../support/files.ts';
import { randomModel } from '../support/random-models.ts';

const [FIRST, LAST] = (process.env.MODEL_SEEDS ?? '1-10').split('-').map(Number);
const SEEDS = Array.from({ length: LAST - FIRST + 1 }, (_, at) => FIRST + at);
/** In metres. */
const SAME_HEAD = 0.01;

const differences = (expected, actual, tolerance) =>
  Object.entries(expected).flatMap(([id, value]) =>
    Math.abs(actual[id] - value) <= tolerance(value) ? [] : `${id}: ${actual[id]}, not ${value}`,
  );

/** Within rounding of a tank's brim or floor, EPANET may go on filling or draining it. We take it as full or empty. */
const overrunsTank = ({ sources, links }, { flows }) =>
  sources.some((source) => {
    const { isFull, isEmpty } = tankStateOf(source);
    const pipe = links.find(({ from, to }) => [from, to].includes(source.id));
    const inflow = pipe ? flows[pipe.id] * (pipe.to === source.id ? 1 : -1) : 0;
    return (isFull && inflow > 0) || (isEmpty && inflow < 0);
  });

test.each(SEEDS)('model %d', async (seed) => {
  const { text, isPressureDriven, metres } = randomModel(seed);
  const run = await epanetRun(text);
  // What follows a step that EPANET could hardly settle depends on rounding.
  const unsettled = run.findIndex(({ trials }) => trials > 50);
  const steps = unsettled < 0 ? run : run.slice(0, unsettled);
  const read = await imported({ 'a.inp': text });
  const { problem } = await imported({ 'a.json': textOf(await exportProblem(read.problem, 'JSON')) });
  const expectHeads = (what, { heads, seconds }, { junctions }) => {
    const ours = Object.fromEntries(junctions.map(({ id, head }) => [id, head / metres]));
    const theirs = Object.fromEntries(problem.junctions.map(({ id }) => [id, heads[id]]));
    const wrong = differences(theirs, ours, () => SAME_HEAD / metres);
    expect({ what, seconds, wrong: wrong.slice(0, 2) }).toEqual({ what, seconds, wrong: [] });
  };

  const exported = textOf(await exportProblem(problem, 'INP'));
  for (const [, rows] of text.matchAll(/\[(?:QUALITY|SOURCES|REACTIONS|MIXING|REPORT|LABELS|BACKDROP)\]([^[]*)/g))
    expect(exported).toContain(rows.trim());
  const written = await epanetRun(exported);
  steps.forEach((step, at) => {
    expect(written[at].seconds).toBe(step.seconds);
    for (const kind of ['heads', 'flows', 'power']) {
      const largest = Math.max(...Object.values(step[kind]).map(Math.abs));
      const wrong = differences(step[kind], written[at][kind], () => 1e-4 * largest + 1e-9).slice(0, 2);
      expect({ kind, seconds: step.seconds, wrong }).toEqual({ kind, seconds: step.seconds, wrong: [] });
    }
  });

  if (unsettled < 0 && run.length > 1) {
    const period = await analysePeriod(problem);
    for (const step of steps) expectHeads('run', step, period.stateAt(step.seconds / 3600));
  }

  // A steady state takes demands in full, and its import says so.
  if (isPressureDriven) return expect(read.warnings).toContain('pressure-driven');
  for (const step of new Set(steps.length > 0 ? [steps[0], steps[seed % steps.length]] : [])) {
    const moment = await imported({ 'a.inp': text }, { timeHours: step.seconds / 3600 });
    if (/delivers nothing in EPANET/.test(moment.warnings) || overrunsTank(moment.problem, step)) continue;
    for (const solver of [undefined, 'EPANET'])
      expectHeads(solver ?? 'default', step, (await analyse(moment.problem, { solver }))[0]);
  }
});
