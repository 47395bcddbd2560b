// Fields that contradict each other.
import { HOURS_A_YEAR } from '../loadings.js';
import { isSameDiameter } from '../model.js';
import { isSameClass } from '../pipe-classes.js';
import type { CurvePoint, Limits, Link, PipeClass, Point, Problem, Pump, Valve } from '../problem.js';
import type { Path, Report } from './place.js';

/** Reports a field of the entry in hand. */
type Refuse = (field: string, complaint: string) => void;

export function checkConsistency(problem: Problem, report: Report): void {
  const at =
    (...path: Path): Refuse =>
    (field, complaint) =>
      report('INVALID_VALUE', [...path, ...field.split('.')], complaint);
  const { limits = {}, headLoss } = problem;
  const checkRoughness = (roughness: number | undefined, field: string, refuse: Refuse): void => {
    if (roughness === 0 && headLoss.formula !== 'DARCY_WEISBACH') refuse(field, 'must be above 0.');
  };

  checkHeadLoss(problem, at('headLoss'));
  checkPressures(limits, {}, at('limits'));
  for (const list of ['catalogue', 'linings'] as const)
    problem[list]?.forEach((size, index) => checkRoughness(size.roughness, 'roughness', at(list, index)));
  for (const list of ['catalogue', 'linings', 'breakRates'] as const) checkDiametersDiffer(problem, list, report);
  problem.sources.forEach((source, index) => checkPlace(source, at('sources', index)));
  const exponent = problem.junctions.find((junction) => junction.emitter)?.emitter?.exponent;
  problem.junctions.forEach((junction, index) => {
    const refuse = at('junctions', index);
    checkPlace(junction, refuse);
    checkPressures(junction, limits, refuse);
    if (junction.emitter && junction.emitter.exponent !== exponent) {
      refuse('emitter.exponent', `must be ${exponent} like the first emitter's: EPANET has one exponent for all.`);
    }
  });
  problem.links.forEach((link, index) => {
    checkLink(link, problem, at('links', index));
    for (const field of ['existing', 'given'] as const)
      checkRoughness(link[field]?.roughness, `${field}.roughness`, at('links', index));
  });
  problem.pumps.forEach((pump, index) => checkPump(pump, at('pumps', index)));
  problem.valves.forEach((valve, index) => checkValve(valve, at('valves', index)));
  problem.loadings.forEach((loading, index) => {
    checkPressures(loading, limits, at('loadings', index));
    loading.junctions?.forEach((own, entry) => checkPressures(own, {}, at('loadings', index, 'junctions', entry)));
  });
  const hours = problem.loadings.reduce((sum, loading) => sum + (loading.hoursPerYear ?? 0), 0);
  if (hours > HOURS_A_YEAR) at()('loadings', `last ${hours} hours together, but a year has ${HOURS_A_YEAR}.`);
}

function checkHeadLoss({ headLoss }: Problem, refuse: Refuse): void {
  const formulaOf = {
    coefficient: 'HAZEN_WILLIAMS',
    diameterExponent: 'HAZEN_WILLIAMS',
    relativeViscosity: 'DARCY_WEISBACH',
  } as const;
  for (const field of Object.keys(formulaOf) as (keyof typeof formulaOf)[]) {
    if (headLoss[field] === undefined || headLoss.formula === formulaOf[field]) continue;
    refuse(field, `applies only to ${formulaOf[field]}.`);
  }
}

function checkPressures(own: Partial<Limits>, general: Partial<Limits>, refuse: Refuse): void {
  if (own.minPressure === undefined && own.maxPressure === undefined) return;
  const least = own.minPressure ?? general.minPressure ?? -Infinity;
  const most = own.maxPressure ?? general.maxPressure ?? Infinity;
  if (!(least > most)) return;
  if (own.maxPressure === undefined) refuse('minPressure', 'is above the maximum pressure.');
  else refuse('maxPressure', 'is below the minimum pressure.');
}

function checkPlace({ x, y }: Partial<Point>, refuse: Refuse): void {
  if (x === undefined && y !== undefined) refuse('y', 'is given without x.');
  if (y === undefined && x !== undefined) refuse('x', 'is given without y.');
}

function checkDiametersDiffer(problem: Problem, list: 'catalogue' | 'linings' | 'breakRates', report: Report): void {
  const sizes = (problem[list] ?? []).map((size: PipeClass & { diameter: number }, index) => ({ ...size, index }));
  const sorted = sizes.filter((size) => size.diameter > 0).sort((a, b) => a.diameter - b.diameter);
  let ofBore: typeof sorted = [];
  for (const size of sorted) {
    if (ofBore.length > 0 && !isSameDiameter(size.diameter, ofBore[0].diameter)) ofBore = [];
    const same = ofBore.find((other) => isSameClass(other, size));
    if (same) report('DUPLICATE_ID', [list, size.index, 'diameter'], `repeats that of entry number ${same.index + 1}.`);
    else ofBore.push(size);
  }
}

function checkLink(link: Link, { catalogue, operation }: Problem, refuse: Refuse): void {
  if (!link.existing && link.allowParallel) refuse('allowParallel', 'needs an existing pipe to run beside.');
  if (!link.existing && link.closed && !operation)
    refuse('closed', 'applies only to an existing pipe, unless the problem has an operation.');
  if (link.existing && link.given) refuse('given', 'applies only to a link without an existing pipe.');
  for (const field of ['allowReplace', 'allowLining'] as const)
    if (!link.existing && link[field]) refuse(field, 'applies only to an existing pipe.');
  for (const field of ['allowParallel', 'allowReplace', 'allowLining'] as const)
    if (link.closed && link[field]) refuse(field, 'cannot be set on a closed pipe.');
  if (link.existing && link.closed && link.required) refuse('required', 'cannot be set on a closed pipe.');
  if (link.forbidden && (link.existing || link.required))
    refuse('forbidden', 'cannot be set on a link that has an existing pipe or is required.');
  if (link.allowedDiameters?.length === 0) refuse('allowedDiameters', 'is empty. Leave it out to allow every size.');
  const isOnSale = (diameter: number): boolean => catalogue.some((size) => isSameDiameter(size.diameter, diameter));
  const unknown = catalogue.length > 0 ? (link.allowedDiameters?.findIndex((size) => !isOnSale(size)) ?? -1) : -1;
  if (unknown >= 0) refuse('allowedDiameters', `has a size, number ${unknown + 1}, that is not in the catalogue.`);
}

function checkPump({ curve, power, site, speed }: Pump, refuse: Refuse): void {
  const kinds = [curve, power, site].filter((kind) => kind !== undefined).length;
  if (kinds === 0) refuse('curve', 'is missing: a pump has one of curve, power and site.');
  if (kinds > 1) refuse(site ? 'site' : 'power', 'is one too many: a pump has only one of curve, power and site.');
  if (site && speed !== undefined) refuse('speed', 'applies only to an existing pump.');
  if (!curve) return;
  const isOutOfOrder = (before: CurvePoint, point: CurvePoint): boolean =>
    point.flow <= before.flow || point.head >= before.head;
  if (hasStep(curve, isOutOfOrder)) refuse('curve', 'must rise in flow and fall in head from each point to the next.');
  if (curve.length === 1 && curve[0].flow * curve[0].head === 0) refuse('curve', 'needs a flow and a head above 0.');
}

function checkValve({ type, setting, curve }: Valve, refuse: Refuse): void {
  if (type !== 'GPV') {
    if (setting === undefined) refuse('setting', `is missing: a ${type} needs one.`);
    else if (setting < 0 && type !== 'PRV' && type !== 'PSV') refuse('setting', 'must not be negative.');
    if (curve) refuse('curve', 'applies only to a GPV.');
    return;
  }
  if (setting !== undefined) refuse('setting', 'does not apply to a GPV, which has a curve.');
  if (!curve) refuse('curve', 'is missing: a GPV needs one.');
  else if (hasStep(curve, (before, point) => point.flow <= before.flow)) refuse('curve', 'must rise in flow.');
}

function hasStep(curve: CurvePoint[], test: (before: CurvePoint, point: CurvePoint) => boolean): boolean {
  return curve.some((point, index) => index > 0 && test(curve[index - 1], point));
}
