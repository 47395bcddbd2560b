// A design's lower bound and marginal prices, in the problem's units and in words. All of it takes SI.
import type { Design } from '../../core/network/design.js';
import type {
  BoundMethod,
  BoundOmission,
  CostDrivers,
  LimitKind,
  LowerBound,
  PriceBasis,
  PricedLimit,
} from '../../core/network/explanation.js';
import type { Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { converterOf, unitLabels, type Convert } from '../shared/units.js';
import type { Sheet } from '../tables/table.js';
import { LIMITED } from './result-quantities.js';
import { figure, money, under } from './words.js';

/** What the words read of a problem. */
export type Wording = Pick<Problem, 'units' | 'headLoss' | 'currency'>;
type Explained = Pick<Design, 'lowerBound' | 'costDrivers'> & { cost: { total: number } };

export const LIMIT_NAMES: Record<LimitKind, string> = {
  MIN_PRESSURE: 'minimum pressure',
  MAX_PRESSURE: 'maximum pressure',
  MAX_VELOCITY: 'maximum velocity',
  MAX_GRADIENT: 'maximum gradient',
  MAX_SUPPLY: 'greatest supply',
};

const METHODS: Record<BoundMethod, string> = {
  TREE: 'The candidates have no loop, so the bound is the least cost of sizing them for their known flows.',
  ENERGY:
    'The bound counts the cheapest pipe that reaches every demand, and the least widening that the available head allows with any flows.',
  CONNECTION: 'Of pipe, the bound counts only the cheapest that reaches every demand.',
};

const OMISSIONS: Record<BoundOmission, string> = {
  WHOLE_SIZES: 'one size a link',
  PRACTICAL_RULES: 'the rules of building',
  REDUNDANCY: 'redundancy',
  FIRE: 'fires',
  OTHER_LOADINGS: 'meeting all loadings at once',
  WHOLE_RUN: 'the run beyond its peak of demand',
  UNKNOWN_HEAD: 'pressure where pumps or inflows leave the head unknown',
  OTHER_LIMITS: 'maximum pressures, pipe classes, supply caps, valves and leaks',
  TANKS: 'what tanks cost above their best price for the volume, and the head that they take',
  VALVES: 'new valves',
};

const BASES: Record<PriceBasis, string> = {
  SLOPE: 'Prices hold for small changes, with the same links built.',
  TREND: 'With whole sizes or lengths the cost moves in steps. Prices give its trend, with the same links built.',
  WHOLE_RUN: "Prices are not given for a model's run, whose pumps and tanks switch. Design for one hour to have them.",
  TANKS: 'Prices are not given with new tanks, whose places and heights would move too.',
  VALVES:
    'Prices are not given with new reducing valves or break-pressure tanks, whose places and settings would move too.',
  UNSOLVED: "Prices are not given, as the sizing's own hydraulics differ too much from EPANET's here.",
  TOO_LARGE: 'Prices are not given, as working them out would have taken too long for this run.',
};

/** Beyond this, the gap says more about the bound than about the design. */
const WIDE_GAP = 0.1;

/** The most that any design could save, as a share of this one's cost. */
export function gapOf({ cost }: LowerBound, total: number): number {
  return total > 0 ? Math.max(0, 1 - cost / total) : 0;
}

export function boundInWords({ currency }: Wording, { cost, lowerBound }: Explained): string[] {
  if (!lowerBound || cost.total === 0) return [];
  const gap = gapOf(lowerBound, cost.total);
  const omissions = lowerBound.omissions.map((omission) => OMISSIONS[omission]);
  // Some of them are lists themselves.
  const leftOut = omissions.length > 0 ? ` It does not count: ${omissions.join('; ')}.` : '';
  return [
    `No design costs less than ${money(Math.floor(lowerBound.cost), currency).replace('.00', '')}, so at most ${figure(Math.ceil(1000 * gap) / 10, 1)}% could be saved.`,
    METHODS[lowerBound.method] + leftOut,
    ...(gap > WIDE_GAP ? ['A gap this wide does not show that a cheaper design exists.'] : []),
  ];
}

/** Three digits are all that a marginal price is good for. */
const rounded = (price: number): number => Number(price.toPrecision(3));

function priceInWords(price: number, currency: string | undefined): string {
  return [rounded(price).toLocaleString('en', { maximumSignificantDigits: 3 }), currency].filter(Boolean).join(' ');
}

export function convertLimit(limit: PricedLimit, convert: Convert): PricedLimit {
  const quantity = LIMITED[limit.kind];
  return quantity ? { ...limit, price: limit.price / convert(quantity, 1) } : limit;
}

export function convertDrivers(drivers: CostDrivers, convert: Convert): CostDrivers {
  const { pressurePrice, limits } = drivers;
  return {
    ...drivers,
    ...(pressurePrice !== undefined && { pressurePrice: convert('perPressure', pressurePrice) }),
    limits: limits.map((limit) => convertLimit(limit, convert)),
  };
}

export function unitOfLimit({ units }: Wording, kind: LimitKind): string {
  const { pressure, velocity, length, flow } = unitLabels(units);
  return {
    MIN_PRESSURE: pressure,
    MAX_PRESSURE: pressure,
    MAX_VELOCITY: velocity,
    MAX_GRADIENT: `${length}/${length}`,
    MAX_SUPPLY: flow,
  }[kind];
}

function occasionOf({ loadingId, failedLinkId, hydrantId }: PricedLimit): string {
  if (hydrantId !== undefined) return ` during a fire at ${quoted(hydrantId)}`;
  return under(loadingId) + (failedLinkId === undefined ? '' : ` when link ${quoted(failedLinkId)} fails`);
}

export function driversInWords(problem: Wording, { cost, costDrivers }: Explained): string[] {
  if (!costDrivers || cost.total === 0) return [];
  const { basis, pressurePrice, limits } = convertDrivers(costDrivers, converterOf(problem).fromSi);
  if (pressurePrice === undefined) return [BASES[basis]];
  const dearest = limits.at(0);
  if (!dearest) return ['No limit that has a price binds: a little more pressure or demand needs no wider pipe.'];
  const [each, perUnit] = [unitLabels(problem.units).pressure, unitOfLimit(problem, dearest.kind)];
  return [
    ...(pressurePrice > 0
      ? [`Each ${each} more of minimum pressure everywhere costs ${priceInWords(pressurePrice, problem.currency)}.`]
      : []),
    `The dearest limit is the ${LIMIT_NAMES[dearest.kind]} at ${quoted(dearest.id)}${occasionOf(dearest)}: ${priceInWords(dearest.price, problem.currency)} for each ${perUnit}.`,
    BASES[basis],
  ];
}

export function bindingLimitsTable(problem: Wording, { costDrivers }: Explained): Sheet {
  const { fromSi } = converterOf(problem);
  const rows = (costDrivers?.limits ?? []).map((limit) => {
    const name = LIMIT_NAMES[limit.kind] + occasionOf(limit);
    return [
      limit.id,
      name[0].toUpperCase() + name.slice(1),
      rounded(convertLimit(limit, fromSi).price),
      unitOfLimit(problem, limit.kind),
    ];
  });
  const saving = problem.currency ? `Easing it saves (${problem.currency})` : 'Easing it saves';
  return { name: 'Cost drivers', rows: [['At', 'Limit', saving, 'For each'], ...rows] };
}
