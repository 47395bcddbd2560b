// What a design was asked to do, and what was taken for granted.
import type { Design } from '../../core/network/design.js';
import { everDraws } from '../../core/network/patterns.js';
import { hasExamplePrices } from '../../core/network/pipe-classes.js';
import type { Limits, Problem } from '../../core/network/problem.js';
import { peakingOf } from '../../core/network/storage.js';
import { listed, quoted } from '../../core/network/validation/place.js';
import { isUnserved } from '../map/plan.js';
import type { Fact, Pages } from '../pdf/pages.js';
import { printTable } from '../pdf/table.js';
import { scalesOf } from '../results/scales.js';
import { figure, hoursFigure, money, pressureInWords } from '../results/words.js';
import type { Backdrop } from '../shared/backdrop.js';
import { counted } from '../shared/notes.js';
import { converterOf, FORMULA_NAMES, unitLabels, type Quantity } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';

export const EXAMPLE_PRICES =
  "The prices are examples, and no supplier's. Price the bill again before using its costs.";

const SECONDS_A_DAY = 86_400;

export const sumOf = <T>(items: T[], valueOf: (item: T) => number): number =>
  items.reduce((sum, item) => sum + valueOf(item), 0);

/** Takes SI. */
export function amountInWords(
  problem: Problem,
  quantity: Quantity & keyof ReturnType<typeof unitLabels>,
  value: number,
): string {
  const shown = converterOf(problem).fromSi(quantity, value);
  const digits = Math.abs(shown) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 4 };
  return `${shown.toLocaleString('en', digits)} ${unitLabels(problem.units)[quantity]}`;
}

const joined = (parts: (string | false | undefined)[], by = ', '): string => parts.filter(Boolean).join(by);
const some = (count: number, noun: string): string | false => count > 0 && counted(count, noun);

function limitsInWords(
  problem: Problem,
  { minPressure, maxPressure, maxVelocity, maxGradient }: Partial<Limits>,
): string {
  const { units } = problem;
  const { length } = unitLabels(units);
  return joined([
    minPressure !== undefined && `pressure at least ${pressureInWords(units, minPressure)}`,
    maxPressure !== undefined && `pressure at most ${pressureInWords(units, maxPressure)}`,
    maxVelocity !== undefined && `velocity at most ${amountInWords(problem, 'length', maxVelocity)}/s`,
    maxGradient !== undefined &&
      `head loss at most ${+(1000 * maxGradient).toPrecision(4)} ${length} in 1,000 ${length}`,
  ]);
}

function ownLimitsInWords({ junctions, units }: Problem, limit: 'minPressure' | 'maxPressure'): string | false {
  const own = junctions.filter((junction) => junction[limit] !== undefined);
  const values = own.map((junction) => junction[limit] ?? 0).sort((a, b) => a - b);
  const range = [...new Set([values[0], values[values.length - 1]])]
    .map((value) => pressureInWords(units, value))
    .join(' to ');
  const where = `${counted(own.length, 'junction')}${own.some(everDraws) ? '' : ' without demand'}`;
  return own.length > 0 && `At ${where}, the ${limit === 'minPressure' ? 'least' : 'greatest'} pressure is ${range}.`;
}

const sentence = (words: string): string => words && `${words[0].toUpperCase()}${words.slice(1)}.`;

export function basisFacts(problem: Problem, design: Design): Fact[] {
  const { junctions, links, sources, pumps, valves, loadings, limits, fire, storage, energy, shutOffs, headLoss } =
    problem;
  const amount = amountInWords.bind(undefined, problem);
  const lengthOf = (some: typeof links): string =>
    amount(
      'length',
      sumOf(some, ({ length }) => length),
    );
  const [existing, open] = [true, false].map((isLaid) => links.filter((link) => Boolean(link.existing) === isLaid));
  const mayRenew = existing.filter((link) => link.allowParallel || link.allowReplace || link.allowLining);
  const drawing = junctions.filter(everDraws);
  const levels = junctions.map(({ elevation }) => elevation).sort((a, b) => a - b);
  const { period } = design;
  const when = storage ? ', as a daily mean' : period ? ', at the start of the run' : '';
  const tankCount = sources.filter(({ tank }) => tank).length;
  const counts = [
    some(junctions.length, 'junction'),
    some(sources.length - tankCount, 'source'),
    some(tankCount, 'tank'),
  ];
  return [
    ['Network', sentence(joined([...counts, some(pumps.length, 'pump'), some(valves.length, 'control valve')]))],
    ['Network', open.length > 0 && `${counted(open.length, 'link')} where new pipe may go, ${lengthOf(open)} in all.`],
    [
      'Network',
      existing.length > 0 &&
        `${counted(existing.length, 'existing pipe')}, ${lengthOf(existing)} in all${mayRenew.length > 0 ? `, of which ${figure(mayRenew.length, 0)} may be reinforced` : ''}.`,
    ],
    [
      'Ground',
      levels.length > 0 &&
        `Junctions lie from ${amount('length', levels[0])} to ${amount('length', levels[levels.length - 1])}.`,
    ],
    [
      'Demand',
      `${amount(
        'flow',
        sumOf(drawing, ({ demand }) => demand),
      )} at ${counted(drawing.length, 'junction')}${when}.`,
    ],
    [
      'Demand',
      period &&
        `It follows the model's patterns for ${counted(hoursFigure(period.hours), 'hour')}, with its controls and rules.`,
    ],
    ['Limits', limits && sentence(limitsInWords(problem, limits))],
    [
      'Limits',
      problem.servicePressure === 'WHERE_DRAWN' &&
        'The least pressure applies only where water is drawn. Elsewhere it may fall to zero, or to what the model gives there with its own pipes, if that is lower.',
    ],
    ['Limits', ownLimitsInWords(problem, 'minPressure')],
    ['Limits', ownLimitsInWords(problem, 'maxPressure')],
    ...loadings.map((loading): Fact => {
      const own = some(loading.junctions?.length ?? 0, 'junction');
      const terms = [
        `demand × ${loading.demandFactor ?? 1}`,
        limitsInWords(problem, loading),
        own && `own figures at ${own}`,
      ];
      return ['Loadings', `Loading ${quoted(loading.id)}: ${joined(terms)}.`];
    }),
    ['Fire', fire && `${amount('flow', fire.flow)} at one hydrant at a time, with ${limitsInWords(problem, fire)}.`],
    [
      'Storage',
      storage &&
        `New tanks fill in ${counted(storage.fillHours, 'hour')} a day, and are drawn from in ${storage.drawHours}: at ${+peakingOf(storage.fillHours).toFixed(2)} and ${+peakingOf(storage.drawHours).toFixed(2)} times the mean flow. Each holds at least ${+(100 * storage.daysOfDemand).toFixed(1)}% of a day's demand, and stands at most ${amount('length', storage.maxHeight)} high.`,
    ],
    [
      'Pressure zones',
      problem.pressureZones && 'The greatest pressure holds at rest too, behind reducers where the design places them.',
    ],
    ['Shut-offs', shutOffs && `Mending one burst may cut off at most ${amount('flow', shutOffs.maxDemand)}.`],
    [
      'Energy',
      energy &&
        `${joined([String(+energy.pricePerKilowattHour.toPrecision(4)), problem.currency], ' ')} a kWh${energy.useTariffs ? ' where the model has no tariff' : ''}, over ${counted(energy.years, 'year')}, discounted at ${+(100 * energy.discountRate).toFixed(2)}% a year.`,
    ],
    [
      'Head loss',
      sentence(
        joined([
          FORMULA_NAMES[headLoss.formula],
          headLoss.coefficient !== undefined && `constant ${+headLoss.coefficient.toPrecision(6)} in SI`,
          headLoss.diameterExponent !== undefined && `exponent of the diameter ${headLoss.diameterExponent}`,
          headLoss.relativeViscosity !== undefined && `relative viscosity ${headLoss.relativeViscosity}`,
        ]),
      ),
    ],
    ['Coordinates', problem.map?.crs?.epsg !== undefined && `EPSG:${problem.map.crs.epsg}.`],
  ];
}

function sourcesGiven(problem: Problem): Sheet['rows'] {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const { fromSi } = converterOf(problem);
  return [
    ['Source', 'Kind', `Head (${unit.length})`, `Most supply (${unit.flow})`, `Price of raising, per ${unit.length}`],
    ...problem.sources.map(({ id, tank, head, headPattern, maxSupply, raiseCost }) => [
      id,
      tank ? 'tank' : headPattern ? 'head follows a pattern' : 'fixed head',
      ...[scale.length(head), scale.flow(maxSupply), fromSi('perLength', raiseCost)],
    ]),
  ];
}

export const rateHeading = ({ currency }: Problem, name: string, per?: string): string =>
  currency ? `${name} (${joined([currency, per], '/')})` : joined([name, per], ' per ');

function priceList(problem: Problem, entries: Problem['catalogue']): Sheet['rows'] {
  const [unit, scale, { fromSi }] = [unitLabels(problem.units), scalesOf(problem), converterOf(problem)];
  const roughness = {
    HAZEN_WILLIAMS: 'C',
    CHEZY_MANNING: 'n',
    DARCY_WEISBACH: unit.length === 'm' ? 'mm' : '0.001 ft',
  }[problem.headLoss.formula];
  const sizes = [`Inner diameter (${unit.diameter})`, `Roughness (${roughness})`, `Rated for (${unit.pressure})`];
  return [
    ['Name', 'Material', ...sizes, rateHeading(problem, 'Price', unit.length)],
    ...entries.map((entry) => [
      ...[entry.name, entry.material, scale.diameter(entry.diameter), fromSi('roughness', entry.roughness)],
      ...[scale.pressure(entry.maxPressure), Number(fromSi('perLength', entry.cost).toFixed(4))],
    ]),
  ];
}

export function printBasis(pages: Pages, problem: Problem, design: Design): void {
  pages.facts(basisFacts(problem, design));
  pages.heading('Sources, as given');
  printTable(pages, { rows: sourcesGiven(problem) });
  const lists = { 'Pipes on offer': problem.catalogue, 'Linings on offer': problem.linings ?? [] };
  for (const [name, entries] of Object.entries(lists).filter(([, entries]) => entries.length > 0)) {
    pages.heading(`${name}${hasExamplePrices({ catalogue: entries }) ? ', at example prices' : ''}`);
    printTable(pages, { rows: priceList(problem, entries) });
  }
}

/** Those that hold for this problem. */
export function assumptionsOf(problem: Problem, design: Design, backdrop?: Backdrop): (string | false | undefined)[] {
  const { links, sources, pumps, energy, storage, currency } = problem;
  const amount = amountInWords.bind(undefined, problem);
  const factored = links.filter(({ costFactor = 1 }) => costFactor !== 1).length;
  const hasFittings = links.some(({ minorLoss }) => minorLoss);
  const unserved = backdrop?.buildings.filter(isUnserved).length ?? 0;
  const served = backdrop?.buildings.filter(({ leftOut }) => !leftOut).length ?? 0;
  const daily = (SECONDS_A_DAY * sumOf(problem.junctions, ({ demand }) => demand)) / (backdrop?.people ?? 0);
  const perPerson = Number.isFinite(daily)
    ? ` It comes to ${figure(1000 * daily, 0)} litres a day for each${storage ? '' : ', peak factor included'}.`
    : '';
  const unlimited = sources.filter(({ tank, maxSupply }) => !tank && maxSupply === undefined).map(({ id }) => id);
  const raised = sumOf(design.sources, ({ cost }) => cost);
  return [
    'Levels, lengths, demands and prices are as they were given. None was surveyed or checked for this report.',
    backdrop?.terrain &&
      `Ground levels come from a terrain model with cells of ${amount('length', backdrop.terrain.resolution)}. An error in a level is the same error in the pressure there, so survey the route before building.`,
    backdrop &&
      served > 0 &&
      `Demand was estimated from a map, for ${figure(backdrop.people, 0)} people in ${counted(served, 'building')}.${perPerson}${unserved > 0 ? ` Not served: ${counted(unserved, 'building')}, marked on the plan.` : ''}`,
    'All demand is drawn at junctions. Pressure is that in the main at ground level, before any service pipe.',
    !storage &&
      !design.period &&
      'The demands of the basis are the design flows. Nothing further is added for peaks, growth or leakage.',
    unlimited.length > 0 &&
      `There is no limit to what can be drawn from ${unlimited.length > 1 ? 'sources' : 'source'} ${listed(unlimited)}.`,
    `Diameters are inner ones. Pipes keep their stated roughness, with no allowance for age. ${hasFittings ? 'Losses at fittings count only on links that state them.' : 'Losses at bends and fittings are left out.'}`,
    links.some(({ existing }) => existing) && 'Existing pipes are sound, and cost nothing to keep.',
    `A pipe costs its length times its listed price${factored > 0 ? `, times a factor for the ground on ${counted(factored, 'link')}` : ''}. Nothing is added for what that price leaves out, such as fittings, service connections, land, fees, contingency or tax.${currency ? '' : ' No currency was stated.'}`,
    raised > 0 && `Raising sources, at ${money(raised, currency)}, is priced in proportion to the height.`,
    pumps.length > 0 && !energy && 'The cost of pumping energy is not counted.',
  ];
}
