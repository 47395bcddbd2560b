// Results in plain words. Every number is already in the problem's units, except where a function says SI.
import type { Design, Redundancy, UnprotectedLink } from '../../core/network/design.js';
import type { PumpOverrun, Violation } from '../../core/network/hydraulic-state.js';
import { BASE_LOADING_ID } from '../../core/network/loadings.js';
import { SECONDS_AN_HOUR } from '../../core/network/operation.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import { hasExamplePrices } from '../../core/network/pipe-classes.js';
import type { Problem } from '../../core/network/problem.js';
import { everyTankLasts } from '../../core/network/tank-day.js';
import type { Units } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted } from '../shared/notes.js';
import { converterOf, pressureDecimals, unitConverter, unitLabels } from '../shared/units.js';
import { convertViolation } from './result-quantities.js';
import { dayInWords } from './tank-day-words.js';

const formats = new Map<number, Intl.NumberFormat>();

/** With thousands separators, and never as minus zero. */
export function figure(value: number, decimals = 2): string {
  const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
  const format = formats.get(decimals) ?? new Intl.NumberFormat('en', { ...digits, signDisplay: 'negative' });
  formats.set(decimals, format);
  return format.format(value);
}

export function money(value: number, currency: string | undefined): string {
  return currency ? `${figure(value)} ${currency}` : figure(value);
}

/** Takes metres of head. */
export function pressureInWords(units: Units, metres: number): string {
  return `${figure(unitConverter(units).fromSi('pressure', metres), pressureDecimals(units))} ${unitLabels(units).pressure}`;
}

export const under = (loadingId: string): string =>
  loadingId === BASE_LOADING_ID ? '' : ` under loading ${quoted(loadingId)}`;

export const hoursFigure = (hours: number): number => Number(hours.toFixed(2));

export const when = (hours: number | undefined): string =>
  hours === undefined ? '' : ` at hour ${hoursFigure(hours)}`;
const lasting = (hours: number): string => counted(hoursFigure(hours), 'hour');

const BY_LINK =
  'Redundancy is by link, as if each had a valve at both ends, and not by segment. A burst closes all that lies between valves, which may take more.';
const WITHIN_ZONES =
  "Second routes were looked for only within the mains and within each tank's zone, once the tanks were sited.";
const BY_CONNECTION =
  'Each shut-off was checked for the demand that it cuts off, with tanks as sources. The pressure elsewhere meanwhile was not; a failure analysis gives it.';

const EXAMPLE_PRICES =
  "Pipe prices are a starter list's examples, and no supplier's. Put in your own before you rely on a cost.";

const NOT_AT_REST =
  'The maximum pressure was not checked at rest, when pressures are higher. Price a reducer to have it hold then.';

/** What `checksInWords` reads of a design. */
export type Checks = Pick<Design, 'period' | 'shutOffs'> & {
  redundancy: Pick<Redundancy, 'level'>;
  verification: Pick<
    Design['verification'],
    'fire' | 'day' | 'atRest' | 'secondStates' | 'pumpsBeyondCurve' | 'includesLeakage'
  >;
};

/** What was checked and what was not, a sentence or two for each matter. Takes the design in SI. */
export function checksInWords(problem: Problem, { period, redundancy, verification, shutOffs }: Checks): string[] {
  const { length } = unitLabels(problem.units);
  const secondStates = (verification.secondStates ?? []).map(({ loadingId, junctionId, headDifference }) => {
    const by = `${figure(Math.abs(converterOf(problem).fromSi('length', headDifference)))} ${length}`;
    const other = `the head at junction ${quoted(junctionId)} is ${by} ${headDifference > 0 ? 'higher' : 'lower'}`;
    return `The network has two steady states${under(loadingId)}. EPANET's is reported and checked; in the other, ${other}.`;
  });
  const failureHours = period?.failureHours.map(hoursFigure) ?? [];
  const failures =
    failureHours.length > 0
      ? `Each link was failed at hour${failureHours.length > 1 ? 's' : ''} ${failureHours.join(', ')}, with the tanks at their levels then. Other moments, and how long the tanks last after a failure, were not checked.`
      : 'Each link was failed in a steady state. How long any storage lasts after a failure was not checked.';
  return [
    ...(period ? runInWords(problem, period) : steadyInWords(problem, verification)),
    ...dayInWords(problem, verification.day),
    ...restInWords(problem, verification.atRest),
    ...(problem.limits?.maxPressure !== undefined && !problem.pressureZones && !period ? [NOT_AT_REST] : []),
    ...(redundancy.level === 'SUPPLY' ? [failures] : []),
    ...firesInWords(problem, { redundancy, verification }),
    ...(redundancy.level === 'NONE' ? [] : [BY_LINK, ...(problem.storage ? [WITHIN_ZONES] : [])]),
    ...(shutOffs ? [BY_CONNECTION] : []),
    ...secondStates,
    ...(verification.pumpsBeyondCurve ?? []).map((pump) => overrunInWords(problem, pump, pump.loadingId)),
    'Water quality and surge were not checked.',
    ...(hasExamplePrices(problem) ? [EXAMPLE_PRICES] : []),
  ];
}

function restInWords({ units, pressureZones }: Problem, check: Checks['verification']['atRest']): string[] {
  if (!check) return [];
  const { includesMaxPressure, tightestClass: tightest } = check;
  const matters = [
    ...(includesMaxPressure ? ['Maximum pressures'] : []),
    ...(tightest ? ["each new pipe's class"] : []),
  ];
  if (matters.length === 0) return [];
  const checked = `${matters.join(' and ').replace(/^e/, 'E')} ${includesMaxPressure ? 'were' : 'was'} checked at rest, with sources at their top level and pumps at shut-off.`;
  const least =
    tightest &&
    `The least to spare is ${pressureInWords(units, tightest.margin)}, in link ${quoted(tightest.linkId)} under ${pressureInWords(units, tightest.pressure)}.`;
  const served =
    pressureZones?.serviceValveCost !== undefined && 'The maximum applies to users; the mains may stand above it.';
  const unchecked = `${pressureZones ? 'A reducer that fails open, and the' : 'The'} class of existing pipe${pressureZones ? ', were' : ' was'} not checked.`;
  return [[checked, least, served, unchecked].filter(Boolean).join(' ')];
}

/** A design that was stored before fires were confirmed has no check either. */
function firesInWords(problem: Problem, { redundancy, verification: { fire: check } }: Checks): string[] {
  const { fire } = problem;
  if (!fire) return [];
  if (!check)
    return ['No fire was checked. A fire needs a hydrant: a junction with demand, or with its own fire flow.'];
  const [least, margin] = [fire.minPressure, check.margin].map((metres) => pressureInWords(problem.units, metres));
  const where = check.hydrants === 1 ? 'the one hydrant' : `each of ${counted(check.hydrants, 'hydrant')} in turn`;
  const peak = check.hours === undefined ? '' : `${when(check.hours)}, the peak of the run`;
  const unchecked = [
    'Two fires at once',
    ...(fire.maxVelocity === undefined ? ['velocity during a fire'] : []),
    ...(redundancy.level === 'NONE' ? [] : ['a fire while a link is out of service']),
  ];
  return [
    `A fire was checked at ${where}${peak}. The least margin over its ${least} is ${margin}, at junction ${quoted(check.junctionId)} with the fire at ${quoted(check.hydrantId)}.`,
    `${unchecked.join(', ')} and how long storage lasts in a fire were not checked.`,
  ];
}

/** Takes the overrun in SI. */
export function overrunInWords(
  problem: Problem,
  { pumpId, flow, curveEndFlow }: PumpOverrun,
  loadingId: string,
): string {
  const [passed, end] = [flow, curveEndFlow].map(
    (value) => `${+converterOf(problem).fromSi('flow', value).toPrecision(4)} ${unitLabels(problem.units).flow}`,
  );
  return `Pump ${quoted(pumpId)} runs beyond its curve${under(loadingId)}: it passes ${passed}, and the curve ends at ${end}. The heads that depend on it assume that the curve goes on; check with its maker.`;
}

export function extentInWords({ hours, modelHours }: PeriodSummary): string {
  return modelHours > hours
    ? `Only the first week of the model's ${lasting(modelHours)} was checked; the rest was not.`
    : `The model's whole run of ${lasting(hours)} was checked.`;
}

function runInWords({ loadings, operation }: Problem, period: PeriodSummary): string[] {
  return [
    `${extentInWords(period)} Limits apply at every step, to tank levels and pump flows too.`,
    ...(loadings.length > 0
      ? ['Each loading was checked as a steady state, with the tanks at their starting levels.']
      : []),
    ...(operation?.options?.demandModel === 'PDA' ? ["Demands fall with pressure, as the model's options say."] : []),
  ];
}

function steadyInWords(
  { loadings, operation, sources }: Problem,
  { includesLeakage, day }: Checks['verification'],
): string[] {
  const states = loadings.length > 1 ? `${loadings.length} steady loadings were` : 'One steady state was';
  const hours = (operation?.times.duration ?? 0) / SECONDS_AN_HOUR;
  const leaks = operation?.leaks?.length && !includesLeakage ? ["The model's pipe leakage was left out."] : [];
  if (day)
    return [`${states} checked, with the mains filling every tank and the users drawing from its floor.`, ...leaks];
  if (hours === 0 && !operation?.momentHours) {
    const held = sources.some(({ tank }) => tank) ? 'tank and reservoir' : 'source';
    return [`${states} checked, with every ${held} as a fixed head. Changes over the day were not.`, ...leaks];
  }
  const moment = `Only hour ${hoursFigure(operation?.momentHours ?? 0)} of the model's run was checked, with tanks as fixed heads.`;
  return [`${moment} The rest of the day is unchecked: pressures may fall short then, and tanks may empty.`, ...leaks];
}

export function energyInWords({ kilowattHours, kilowattHoursAsGiven: before, hours }: PeriodSummary): string {
  const drawn = `The pumps draw ${figure(kilowattHours, 1)} kWh in ${lasting(hours)}`;
  return before === undefined ? `${drawn}.` : `${drawn}, against ${figure(before, 1)} kWh in the model as given.`;
}

/** Labelled lines on a design's run. */
export function periodFactsInWords(
  { pumps, energy, loadings }: Problem,
  { period }: Design,
): [label: string, text: string][] {
  if (!period) return [];
  const priced = energy
    ? `Its present value over ${counted(energy.years, 'year')} is in the cost.`
    : 'It is not in the cost.';
  const moment = `Flows, heads and pressures are those of hour ${hoursFigure(period.tightestHours)}, the tightest of the run.`;
  const facts: [string, string][] = pumps.length > 0 ? [['Energy', `${energyInWords(period)} ${priced}`]] : [];
  return loadings.length === 0 ? [...facts, ['Tables', moment]] : facts;
}

export function verdictInWords({ verification, units }: Design & { units: Units }): string {
  const { feasible, epanetVersion, day, smallestMargin: least } = verification;
  const doubt = day && !everyTankLasts(day) ? ' in a steady state, but not that the new tanks last the day' : '';
  const verdict = `EPANET ${epanetVersion} ${feasible ? `confirms that every limit is met${doubt}` : 'finds limits broken'}.`;
  if (!least) return verdict;
  const margin = `${figure(least.margin, pressureDecimals(units))} ${unitLabels(units).pressure}`;
  return `${verdict} The least pressure margin is ${margin}, at junction ${quoted(least.junctionId)}${under(least.loadingId)}${when(least.hours)}.`;
}

/** Running what is there already is no building. */
export const buildsNothing = ({ cost }: Pick<Design, 'cost'>): boolean => cost.total === cost.pumpEnergy;

export function warningsInWords(design: Pick<Design, 'cost'>): string[] {
  const advice = 'To have its pipes sized afresh, choose them as pipes to design when you import it.';
  return buildsNothing(design)
    ? [
        `Nothing was designed: the existing network meets the limits as it lies, so there is nothing to build. ${advice}`,
      ]
    : [];
}

/** Worst first. */
export function exceptionsOf({ unprotectedLinks }: Pick<Redundancy, 'unprotectedLinks'>): UnprotectedLink[] {
  return unprotectedLinks.toSorted((a, b) => b.junctionCount - a.junctionCount);
}

/** The worst case comes before any promise. */
export function redundancyInWords(redundancy: Redundancy): string {
  const { level, failureDemand = 1, unprotectedLinks, demandCount } = redundancy;
  if (level === 'NONE') return 'None: a single link failure may cut junctions off.';
  const worst = exceptionsOf(redundancy).at(0);
  const promise =
    level === 'CONNECTED'
      ? `no single link failure cuts off a demand. Pressure after a failure is not promised.`
      : `after any single link failure, every junction gets ${+(100 * failureDemand).toFixed(1)}% of its demand at its minimum pressure.`;
  if (!worst) return `${level === 'CONNECTED' ? 'Connected' : 'Supply'}: ${promise}`;
  const hit = demandCount
    ? `${worst.junctionCount} of ${counted(demandCount, 'junction')} with demand`
    : counted(worst.junctionCount, 'junction');
  const effect = worst.reason === 'NO_OTHER_ROUTE' ? `cuts off ${hit}` : `leaves ${hit} short`;
  return `At worst, the failure of link ${quoted(worst.linkId)} ${effect}. Apart from ${counted(unprotectedLinks.length, 'link')} that no design could protect, ${promise}`;
}

export function exceptionsInWords(redundancy: Redundancy): string[] {
  return exceptionsOf(redundancy).map(({ linkId, reason, junctionCount, junctionIds }) => {
    const cause = reason === 'NO_OTHER_ROUTE' ? 'no candidate goes round it' : 'the other routes lack head at any size';
    const names = junctionIds.map(quoted).join(', ') + (junctionCount > junctionIds.length ? ', …' : '');
    return `Link ${quoted(linkId)}: ${cause}. Its failure affects ${counted(junctionCount, 'junction')}: ${names}.`;
  });
}

/** Takes the violation in SI. */
export function violationInWords(violation: Violation, problem: Problem): string {
  const {
    kind,
    id = '',
    amount,
    loadingId,
    failedLinkId,
    hydrantId,
    hours,
    atRest,
    linkId,
  } = convertViolation(violation, converterOf(problem).fromSi);
  const { length, pressure, flow, velocity } = unitLabels(problem.units);
  const [name, by] = [quoted(id), amount < 1 ? amount.toPrecision(2) : figure(amount)];
  if (linkId !== undefined)
    return `Link ${quoted(linkId)} has ${by} ${pressure} more at rest, beside ${name}, than its class holds.`;
  const what = {
    MIN_PRESSURE: `Junction ${name} is ${by} ${pressure} short of its minimum pressure`,
    MAX_PRESSURE: `Junction ${name} is ${by} ${pressure} over its maximum pressure`,
    MAX_VELOCITY: `Link ${name} is ${by} ${velocity} over the maximum velocity`,
    MAX_GRADIENT: `Link ${name} is ${by} ${length}/${length} over the maximum gradient`,
    MAX_SUPPLY: `Source ${name} gives ${by} ${flow} more than its maximum`,
    DISCONNECTED: `Junction ${name}, which needs ${by} ${flow}, is cut off`,
    UNBALANCED: 'EPANET finds no solution',
    TANK_EMPTY: `Tank ${name} empties`,
    TANK_NOT_REFILLED: `Tank ${name} stays ${by} ${length} below the level that it must come back to`,
    PUMP_BEYOND_CURVE: `Pump ${name} runs ${by} ${flow} beyond the end of its curve`,
  }[kind];
  const fire = hydrantId === undefined ? '' : ` during a fire at ${quoted(hydrantId)}`;
  return `${what}${atRest ? ' at rest' : under(loadingId)}${when(hours)}${fire}${failedLinkId === undefined ? '' : ` when link ${quoted(failedLinkId)} fails`}.`;
}
