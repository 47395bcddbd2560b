// How a design stands to the rules of building: in the problem's units, and in words.
import type { Buildability, BuildRule, RuleCheck } from '../../core/network/buildability.js';
import type { Design } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted } from '../shared/notes.js';
import { convertFields, unitConverter, unitLabels, type Quantity } from '../shared/units.js';
import { buildsNothing, figure, money } from './words.js';

const QUANTITIES: Record<BuildRule, Quantity | undefined> = {
  SEGMENT_ROUNDING: 'length',
  MIN_SEGMENT_LENGTH: 'length',
  MIN_DIAMETER: 'diameter',
  DESIGN_VELOCITY: 'length',
  TAPER: undefined,
  MAX_SIZES: undefined,
};

export function convertBuildability(
  units: Units,
  buildability: Buildability,
  convert = unitConverter(units).fromSi,
): Buildability {
  const converted = (check: RuleCheck): RuleCheck =>
    convertFields(check, { limit: QUANTITIES[check.rule], worst: QUANTITIES[check.rule] }, convert);
  return { ...buildability, rules: buildability.rules.map(converted) };
}

/** What a kept rule asks, or else how it is broken, without the links. Takes the check in the problem's units. */
export function ruleInWords(units: Units, check: RuleCheck): string {
  const { length, diameter, velocity } = unitLabels(units);
  const [limit, worst] = [check.limit, check.worst].map((value = 0) =>
    value < 1 ? +value.toPrecision(2) : +value.toFixed(2),
  );
  const links = counted(check.linkCount, 'link');
  const [demand, breach] = {
    SEGMENT_ROUNDING: [
      `sizes change after whole lengths of ${limit} ${length}`,
      `A size changes within a length of ${limit} ${length} in ${links}`,
    ],
    MIN_SEGMENT_LENGTH: [
      `no piece under ${limit} ${length}`,
      `A piece is under ${limit} ${length} in ${links}, down to ${worst} ${length}`,
    ],
    MIN_DIAMETER: [
      `no pipe under ${limit} ${diameter}`,
      `New pipe is under ${limit} ${diameter} in ${links}, down to ${worst} ${diameter}`,
    ],
    DESIGN_VELOCITY: [
      `at most ${limit} ${velocity} in new pipe`,
      `Water runs faster than ${limit} ${velocity} in the new pipe of ${links}, up to ${worst} ${velocity}`,
    ],
    TAPER: ['no wider pipe after a narrower on a branch', `A wider pipe follows a narrower in ${links}`],
    MAX_SIZES: [
      `at most ${counted(limit, 'size')}`,
      `There are ${worst} sizes and not ${limit}, with the rarest in ${links}`,
    ],
  }[check.rule];
  return check.isKept ? demand : breach;
}

/** The rules that were not kept, those that were, and their price. Takes the design in SI. */
export function buildabilityInWords(
  { units, currency }: Pick<Problem, 'units' | 'currency'>,
  { buildability, cost }: Pick<Design, 'buildability' | 'cost'>,
): string[] {
  if (!buildability || buildsNothing({ cost })) return [];
  const { rules, extraCost } = convertBuildability(units, buildability);
  const broken = rules.flatMap((check) => {
    const { isAsked, isKept, linkIds, linkCount } = check;
    const links = linkIds.map(quoted).join(', ') + (linkCount > linkIds.length ? ', …' : '');
    return isKept ? [] : `${isAsked ? 'Rule not kept' : 'Warning'}: ${ruleInWords(units, check)}: ${links}.`;
  });
  const kept = rules.flatMap((check) => (check.isKept ? ruleInWords(units, check) : []));
  const advice = rules.some(({ isAsked }) => isAsked)
    ? []
    : ['The buildable preset avoids this, where it can be avoided.'];
  const isSearched = rules.some(({ rule, isAsked }) => isAsked && !rule.includes('SEGMENT'));
  const unpriced = isSearched ? ['No time was left to find what the rules cost.'] : [];
  return [
    ...broken,
    ...(broken.length > 0 ? advice : []),
    ...(kept.length > 0 ? [`Rules kept: ${kept.join('; ')}.`] : []),
    ...(extraCost === undefined ? unpriced : [priceInWords(extraCost, cost.total - extraCost, currency)]),
  ];
}

function priceInWords(extraCost: number, bareCost: number, currency: string | undefined): string {
  if (extraCost < 0.005) return 'No cheaper design was found without the rules.';
  const share = bareCost > 0 ? ` (${figure((100 * extraCost) / bareCost, 1)}%)` : '';
  return `The rules add ${money(extraCost, currency)}${share} to the cheapest design found without them, at ${money(bareCost, currency)}.`;
}
