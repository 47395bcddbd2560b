// Designs for fires and failures. Each is checked by a path of its own: every fire typed as a loading, for EPANET.
import { describe, expect, test } from '@jest/globals';
import { town } from '../../../bench/support/town.js';
import { design } from '../../../src/core/design/design.js';
import { verifyFailures, verifyPlan } from '../../../src/core/hydraulics/verify.js';
import { modelOf } from '../../../src/core/network/model.js';
import { Budget } from '../../../src/core/search/budget.js';
import { Random } from '../../../src/core/search/random.js';
import { LinearProgram } from '../../../src/core/sizing/linear-program.js';
import { Simulator } from '../../../src/core/sizing/looped/simulator.js';
import { emptySizing, withAmplePipes } from '../../../src/core/sizing/sizing.js';
import { sizeSparsely } from '../../../src/core/sizing/sparse/size-sparsely.js';
import { priceTree } from '../../../src/core/sizing/tree-lp.js';
import { cheapestByEnumeration, designed, diametersOf, gradient, linkIdsOf } from '../../support/designs.ts';
import { CATALOGUE, junction, link, problem, source } from '../../support/problems.ts';
import { designedAndRun, HILL_TOWN, problemOf, runInEpanet, withRows } from '../../support/whole-run.ts';

const FIRE = { flow: 0.016, minPressure: 14 };

function withFiresAsLoadings({ fire, ...rest }) {
  const { flow, ...limits } = fire;
  const dry = rest.junctions.filter(({ demand }) => demand === 0);
  const fires = rest.junctions
    .filter(({ demand, fireFlow }) => (fireFlow ?? demand) > 0)
    .map(({ id, fireFlow = flow }) => ({
      id: `fire ${id}`,
      ...limits,
      junctions: [
        { id, extraDemand: fireFlow },
        ...dry.filter((each) => each.id !== id).map((each) => ({ id: each.id, minPressure: -1000 })),
      ],
    }));
  return { ...rest, loadings: [{ id: 'base' }, ...fires] };
}

const shortfallsOf = async (burning, plan) =>
  (await verifyPlan(withFiresAsLoadings(burning), plan)).verification.violations;

describe('a fire', () => {
  const street = (more = {}, fire = FIRE) =>
    problem({ fire, junctions: [junction('A', 0, 0.002, more)], links: [link('R', 'A', 1000)] });

  test('widens a dead end to the first size that leaves the residual pressure', async () => {
    expect([gradient(0.018, 0.1) * 1000 > 36, gradient(0.018, 0.15) * 1000 < 36]).toEqual([true, true]);
    const found = await designed(street(), { sizing: 'SINGLE' });
    expect(diametersOf(found, 'R-A')).toEqual([0.15]);
    expect(found.verification.fire).toMatchObject({ hydrants: 1, hydrantId: 'A', junctionId: 'A' });
    expect(found.verification.fire.margin).toBeCloseTo(36 - 1000 * gradient(0.018, 0.15), 1);
  });

  test("takes a junction's own flow, where 0 is no hydrant", async () => {
    const sizeFor = async (fireFlow) => diametersOf(await designed(street({ fireFlow }), { sizing: 'SINGLE' }), 'R-A');
    expect([await sizeFor(0), await sizeFor(0.06)]).toEqual([[0.1], [0.2]]);
  });

  test("is held to its own velocity limit and not to the problem's", async () => {
    const slow = { ...street(), limits: { minPressure: 20, maxVelocity: 0.3 } };
    expect(diametersOf(await designed(slow, { sizing: 'SINGLE' }), 'R-A')).toEqual([0.15]);
    // 18 L/s runs at 1.02 m/s in 150 mm and 0.57 in 200 mm.
    expect(diametersOf(await designed(street({}, { ...FIRE, maxVelocity: 0.8 })), 'R-A')).toEqual([0.2]);
  });

  test('that no pipe can serve gives no design, and names its hydrant', async () => {
    const { design: found, violations } = await design(street({ fireFlow: 1 }), { redundancy: 'NONE' }, { threads: 1 });
    expect(found).toBeUndefined();
    expect(violations).toMatchObject([{ kind: 'MIN_PRESSURE', id: 'A', hydrantId: 'A' }]);
  });

  test('is refused by the thesis method, which would ignore it', async () => {
    await expect(design(street(), { method: 'THESIS' })).rejects.toThrow(/cannot be THESIS for a problem with a fire/);
  });

  test('gets a loop where enumeration shows that to be cheaper than wider dead ends', async () => {
    const ring = problem({
      fire: FIRE,
      catalogue: CATALOGUE.slice(0, 2),
      junctions: [junction('A', 0, 0.001), junction('B', 0, 0.001)],
      links: [link('R', 'A', 1000), link('R', 'B', 1000), link('A', 'B', 800)],
    });
    const found = await designed(ring, { sizing: 'SINGLE' });
    expect(found.cost.total).toBe(await cheapestByEnumeration(withFiresAsLoadings(ring), { mayOmit: true }));
    expect(linkIdsOf(found)).toHaveLength(3);
  });

  test("in a model's run is served at the peak hour", async () => {
    const burning = { ...(await problemOf(HILL_TOWN)), fire: { flow: 0.03, minPressure: 14 } };
    const { design: found, inp, run } = await designedAndRun(burning, { layout: 'KEEP', timeLimitSeconds: 2 });
    const { hours, hydrants } = found.verification.fire;
    const drawing = burning.junctions.filter(({ demand }) => demand > 0);
    expect([Math.floor(hours), hydrants]).toEqual([7, drawing.length]);
    const step = run.hours.findIndex((each) => Math.abs(each - hours) < 0.01);
    const atPeak = inp.replace(/^(Hilltop\s+74\s+)3\b/m, `$1${0.5 + 4.5 * run.levels.Hilltop[step]}`);
    for (const { id, demands } of drawing) {
      const { least } = await runInEpanet(
        withRows(atPeak, {
          PATTERNS: ['flat 1'],
          // The first row for a junction replaces the demand that [JUNCTIONS] gave it, so its own are restated.
          DEMANDS: [
            ...(demands.length === 1 ? [`${id} ${1000 * demands[0].base} ${demands[0].pattern}`] : []),
            `${id} 30 flat`,
          ],
          STATUS: [`Lift ${run.flows.Lift[step] > 0 ? 'OPEN' : 'CLOSED'}`],
          TIMES: ['DURATION 0', 'PATTERN START 7'],
        }),
      );
      expect([id, Math.min(...Object.values(least)) > 13.99]).toEqual([id, true]);
    }
  });
});

describe('sparse rows', () => {
  const village = { ...town(49), fire: FIRE };

  test('size a tree to within 0.1% of its linear program', async () => {
    const model = modelOf(town(49));
    const { links } = await designed(model.problem, { method: 'THESIS', searchLayout: false, startTree: [] });
    const tree = links.map(({ id }) => model.graph.edgeIndex.get(id));
    const budget = new Budget();
    const search = { single: false, random: new Random(1), budget, grace: budget, onFeasible() {} };
    const found = sizeSparsely(new Simulator(model), withAmplePipes(model, emptySizing(model), tree, 0.5), search);
    expect(found.violation).toBe(0);
    expect(found.cost / (await priceTree(model, tree, {})).cost).toBeLessThan(1.001);
  });

  test.each([
    ['NONE', 'SPLIT'],
    ['CONNECTED', 'SINGLE'],
    ['SUPPLY', 'SPLIT'],
  ])('serve every fire of a village under %s in %s sizes, with fewer than all links', async (redundancy, sizing) => {
    const found = await designed(village, { redundancy, sizing });
    expect(await shortfallsOf(village, found)).toEqual([]);
    expect(found.links.length).toBeLessThan(village.links.length);
    if (sizing === 'SINGLE') expect(found.links.filter(({ segments }) => segments.length > 1)).toEqual([]);
    if (redundancy !== 'SUPPLY') return;
    const failures = { failureDemand: 0.7, linkIds: linkIdsOf(found) };
    expect(await verifyFailures(village, found, failures)).toEqual([]);
  });

  test('raise a source where the fires need it, and keep velocity limits', async () => {
    const highest = Math.max(...village.junctions.map(({ elevation }) => elevation));
    const low = {
      ...village,
      limits: { minPressure: 20, maxVelocity: 1 },
      sources: village.sources.map(({ id }) => source(id, highest, { raiseCost: 2000 })),
    };
    const found = await designed(low, { layout: 'KEEP' });
    expect(found.cost.sourceRaising).toBeGreaterThan(0);
    const unlimited = withFiresAsLoadings(low);
    unlimited.loadings = unlimited.loadings.map((each, at) => (at > 0 ? { ...each, maxVelocity: 100 } : each));
    expect((await verifyPlan(unlimited, found)).verification.violations).toEqual([]);
  });
});

test('a linear program too large for HiGHS has no solution, and does not end the process', async () => {
  const program = new LinearProgram();
  const column = program.addColumn(1, 0, 1);
  for (let row = 0; row <= 400_000; row++) program.addRow(0, 1, [column]);
  expect(await program.solve()).toBeUndefined();
});
