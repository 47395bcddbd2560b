// Hand calculation and enumeration, for checking designs without the code that made them.
import { expect } from '@jest/globals';
import { design } from '../../src/core/design/design.js';
import { analyse } from '../../src/core/hydraulics/analyse.js';
import { verifyPlan } from '../../src/core/hydraulics/verify.js';
import { InputError } from '../../src/core/network/fault.js';

/** Hazen-Williams head loss per metre. */
export const gradient = (flow, diameter, roughness = 130) =>
  (10.6668 * (flow / roughness) ** 1.852) / diameter ** 4.871;

/** The cost of a link made of two sizes, mixed so as to lose exactly this head. `lossOf` is per metre. */
export function splitCost(length, head, narrow, wide, lossOf) {
  const narrowLength = (head - length * lossOf(wide.diameter)) / (lossOf(narrow.diameter) - lossOf(wide.diameter));
  expect(narrowLength).toBeGreaterThan(0);
  expect(narrowLength).toBeLessThan(length);
  return narrowLength * narrow.cost + (length - narrowLength) * wide.cost;
}

export function* combinations([first, ...rest]) {
  if (!first) return yield [];
  for (const others of combinations(rest)) for (const item of first) yield [item, ...others];
}

/** Loading EPANET takes long, so plans that are cut off or half a metre short by the plain solver are spared it. */
const isFarShort = (problem, plan) =>
  analyse(problem, { plan }).then(
    (states) => states.some(({ junctions }) => junctions.some(({ margin }) => margin < -0.5)),
    (error) => error instanceof InputError || Promise.reject(error),
  );

/** The cheapest plan in whole sizes that EPANET accepts and that passes `isGood`. `mayOmit` lets any link go unbuilt. */
export async function cheapestByEnumeration(problem, { mayOmit = false, isGood = async () => true } = {}) {
  const choices = problem.links.map(({ id, length, existing, allowParallel }) => [
    ...(existing || mayOmit ? [{ id, segments: [], standbySegments: [], cost: 0 }] : []),
    ...(existing && !allowParallel ? [] : problem.catalogue).map(({ cost, ...size }) => ({
      id,
      segments: [{ ...size, length }],
      standbySegments: [],
      cost: cost * length,
    })),
  ]);
  const plans = [...combinations(choices)].map((links) => ({
    links,
    sources: [],
    pumps: [],
    cost: links.reduce((sum, link) => sum + link.cost, 0),
  }));
  for (const plan of plans.sort((a, b) => a.cost - b.cost)) {
    if (await isFarShort(problem, plan)) continue;
    if ((await verifyPlan(problem, plan)).verification.feasible && (await isGood(plan))) return plan.cost;
  }
  return Infinity;
}

/** Designs on one thread, without loops unless asked, and expects EPANET to have solved every loading. */
export async function designed(problem, options = {}) {
  const outcome = await design(problem, { redundancy: 'NONE', ...options }, { threads: 1 });
  expect(outcome.violations).toEqual([]);
  expect(outcome.design.verification.feasible).toBe(true);
  expect(outcome.design.states).toHaveLength(Math.max(1, problem.loadings.length));
  expect(outcome.design.lowerBound.cost).toBeLessThanOrEqual(outcome.design.cost.total * (1 + 1e-9));
  return outcome.design;
}

export const linkOf = (plan, id) => plan.links.find((link) => link.id === id);
export const linkIdsOf = (plan) => plan.links.map(({ id }) => id).sort();
export const diametersOf = (plan, id) => linkOf(plan, id).segments.map(({ diameter }) => diameter);

export const edgesNamed = (model, ids) => ids.map((id) => model.graph.edgeIndex.get(id));
export const namesOf = (model, edges) => edges.map((edge) => model.graph.edges[edge].id).sort();
