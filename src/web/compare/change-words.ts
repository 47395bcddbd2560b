// A change to the inputs in words. Its values are whatever a problem file could hold there, up to a whole element.
import type { Action, ChangeFragment, Condition, Control, ProblemPart, Rule } from '../generated/graphql';
import { actionsInWords, conditionsInWords, controlInWords, ruleInWords } from '../network/controls';
import { settingIn } from '../network/devices';
import type { Network } from '../network/network';
import { figure, moneyIn, priceIn, SECONDS, type Measures } from '../text/numbers';
import { duration, timeOfDay } from '../text/run-times';
import { capitalised, listed, spelledOut } from '../text/words';

const DURATION_FIELDS = [
  'duration',
  'hydraulicStep',
  'patternStep',
  'patternStart',
  'reportStep',
  'reportStart',
  'ruleStep',
];
const PART_NAMES: Partial<Record<ProblemPart, string>> = {
  OPERATION: "The model's run",
  EPANET_TEXT: 'Other EPANET text',
};
const MOST_CHARACTERS = 200;
const CHOICE_FIELDS = [
  'method',
  'layout',
  'sizing',
  'redundancy',
  'formula',
  'status',
  'isolationValves',
  'servicePressure',
  'tank',
];

type UnitsByField = Record<string, string | undefined>;

function unitsByField({ length, diameter, flow, velocity }: Measures, currency?: string | null): UnitsByField {
  const fields: [unit: string, names: string][] = [
    [length.unit, 'length elevation head maxHead minPressure maxPressure minSegmentLength segmentRounding'],
    [length.unit, 'level minLevel maxLevel initialLevel above below headError minimumPressure requiredPressure'],
    [`${length.unit}³`, 'volume minVolume'],
    [flow.unit, 'flow flowChange demand base extraDemand fireFlow maxSupply maxDemand'],
    [diameter.unit, 'diameter allowedDiameters minDiameter'],
    [velocity.unit, 'maxVelocity designVelocity'],
    [`${length.unit}/${length.unit}`, 'maxGradient'],
    [priceIn(currency, length).unit, 'cost raiseCost'],
    [moneyIn(currency).unit, 'valveCost reducingValveCost breakTankCost serviceValveCost'],
    [`${moneyIn(currency).unit}/kW`, 'costPerKilowatt'],
    [`${moneyIn(currency).unit}/kWh`, 'pricePerKilowattHour'],
    [`per ${length.unit} a year`, 'rate breakRate'],
    [SECONDS.unit, 'timeLimitSeconds'],
    ['h', 'repairHours hoursPerYear momentHours fillHours drawHours'],
    ['kW', 'power minPower'],
    ['years', 'years'],
  ];
  return Object.fromEntries(fields.flatMap(([unit, names]) => names.split(' ').map((name) => [name, unit])));
}

function valueInWords(value: unknown, field: string, units: UnitsByField): string {
  const lastName = field.replace(/.*\./, '');
  if (typeof value === 'number') {
    if (lastName === 'startClockTime') return timeOfDay(value);
    if (DURATION_FIELDS.includes(lastName)) return duration(value);
    return [figure(value, 6, { trim: true }), units[lastName]].join(' ').trim();
  }
  if (typeof value === 'string') return CHOICE_FIELDS.includes(lastName) ? spelledOut(value) : value;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (Array.isArray(value)) {
    // An item with fields of its own has commas in it.
    const bracketed = (item: unknown, words: string): string =>
      value.length > 1 && typeof item === 'object' ? `(${words})` : words;
    return listed(value.map((item) => bracketed(item, valueInWords(item, field, units))));
  }
  if (!value) return '–';
  const entries = Object.entries(value).filter(([name]) => name !== 'id');
  return entries.map(([name, item]) => `${spelledOut(name)} ${valueInWords(item, name, units)}`).join(', ');
}

/** Of two patterns of one length, only the multipliers that differ. */
function multipliersInWords(multipliers: number[], { before, after }: ChangeFragment): string {
  const [was, is] = [before, after] as number[][];
  const texts = multipliers.map((multiplier) => figure(multiplier, 6, { trim: true }));
  if (was.length !== is.length) return `${texts.length} steps: ${listed(texts)}`;
  return listed(texts.flatMap((text, step) => (was[step] === is[step] ? [] : `${text} at step ${step + 1}`)));
}

function operationInWords(value: unknown, change: ChangeFragment, network: Network): string | undefined {
  const { part, field } = change;
  if (!value) return undefined;
  if (part === 'CONTROLS' && !field) return controlInWords(value as Control, network);
  if (part === 'PATTERNS' && field === 'multipliers') return multipliersInWords(value as number[], change);
  if (part !== 'RULES') return undefined;
  if (field === 'conditions') return conditionsInWords(value as Condition[], network);
  if (field === 'actions' || field === 'elseActions') return actionsInWords(value as Action[], network);
  return field ? undefined : ruleInWords(value as Rule, network);
}

export const partInWords = (part: ProblemPart): string => PART_NAMES[part] ?? capitalised(spelledOut(part));

/** The network's measures must be those of the change's values. */
export function sideInWords(
  change: ChangeFragment,
  side: 'before' | 'after',
  network: Network,
  currency?: string | null,
): string {
  const { part, field, elementId, [side]: value } = change;
  const { measures } = network;
  const edge = network.edges.get(elementId ?? '');
  const units: UnitsByField = {
    ...unitsByField(measures, currency),
    setting: edge?.kind === 'valve' ? settingIn(edge.type, measures).unit : undefined,
    // C and n name a coefficient, and are not units.
    roughness: measures.roughness.unit.replace(/^[Cn]$/, ''),
    ...(field?.startsWith('shutOffs') && { cost: moneyIn(currency).unit }),
    ...(field?.startsWith('storage') && {
      cost: moneyIn(currency).unit,
      volume: measures.capacity.unit,
      maxHeight: measures.head.unit,
      costPerHeight: `per ${measures.head.unit}`,
    }),
    // A tank is not measured as a pipe is.
    ...(part === 'SOURCES' && { diameter: measures.length.unit }),
  };
  const words =
    operationInWords(value, change, network) ??
    valueInWords(value, field ?? (part === 'SERVICE_PRESSURE' ? 'servicePressure' : ''), units);
  return part === 'EPANET_TEXT' && words.length > MOST_CHARACTERS ? `${words.slice(0, MOST_CHARACTERS)}…` : words;
}
