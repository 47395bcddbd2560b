// What can be set on each kind of element. The panel and the filter are both made from these tables.
import { settingIn, VALVES } from '../../network/devices';
import { VALVE_ENDS } from '../../network/isolation-valves';
import type { Device } from '../../network/network';
import type { Measures } from '../../text/numbers';
import type { Draft, DraftJunction, DraftLink, DraftSource, Element } from './draft';
import { rounded } from './measuring';

/** Null is none. */
export type Value = string | number | null;

export interface Field<Of = Element> {
  label: string;
  unit?: (draft: Draft, element: Of) => string;
  /** With none it is a number, or text where it says so. */
  options?: Record<string, string>;
  isText?: boolean;
  /** What an empty field means. With none it cannot be emptied. */
  blank?: string;
  range?: 'above 0' | '0 or more';
  /** Kept under "More". */
  isRare?: boolean;
  appliesTo?: (element: Of, draft: Draft) => boolean;
  read: (element: Of, draft: Draft) => Value;
  write: (element: Of, value: Value, draft: Draft) => Of;
}

type Look<Of> = Omit<Field<Of>, 'read' | 'write'>;
type Valve = Extract<Device, { kind: 'valve' }>;

const unitOf =
  (measure: keyof Measures | 'roughness') =>
  ({ measures }: Draft): string =>
    measures[measure].unit;

function plain<Of>(name: keyof Of, look: Look<Of>): Field<Of> {
  return {
    ...look,
    read: (element) => (element[name] ?? null) as Value,
    write: (element, value) => ({ ...element, [name]: value }),
  };
}

function flag<Of>(name: keyof Of, look: Look<Of>): Field<Of> {
  return {
    ...look,
    options: { no: 'No', yes: 'Yes' },
    read: (element) => (element[name] ? 'yes' : 'no'),
    write: (element, value) => ({ ...element, [name]: value === 'yes' }),
  };
}

const LINK_STATES = {
  design: 'To design',
  required: 'To design, must be built',
  existing: 'Existing',
  shut: 'Existing, shut',
  forbidden: 'Forbidden',
};

function stateOf({ existing, closed, forbidden, required }: DraftLink): keyof typeof LINK_STATES {
  if (existing) return closed ? 'shut' : 'existing';
  if (forbidden) return 'forbidden';
  return required ? 'required' : 'design';
}

/** A size that is not known yet is NaN, which `withValues` refuses to keep. */
function inState(link: DraftLink, state: Value, { operation, usualRoughness = NaN }: Draft): DraftLink {
  const size = link.existing ?? link.given;
  const noWorks = { allowParallel: false, allowReplace: false, allowLining: false };
  const flags = { required: state === 'required', forbidden: state === 'forbidden' };
  if (state !== 'existing' && state !== 'shut') {
    // In a model, a control may open what starts shut.
    return { ...link, ...flags, ...noWorks, existing: null, given: size, closed: link.closed && Boolean(operation) };
  }
  const existing = size ?? { diameter: NaN, roughness: usualRoughness };
  return { ...link, ...flags, ...(state === 'shut' && noWorks), existing, given: null, closed: state === 'shut' };
}

const sizeField = (name: 'diameter' | 'roughness', look: Look<DraftLink>): Field<DraftLink> => ({
  ...look,
  unit: unitOf(name),
  appliesTo: ({ existing }) => Boolean(existing),
  read: ({ existing }) => (existing && !Number.isNaN(existing[name]) ? existing[name] : null),
  write: (link, value) => ({ ...link, existing: link.existing && { ...link.existing, [name]: value } }),
});

const mayBeRenewed = ({ existing, closed }: DraftLink): boolean => Boolean(existing) && !closed;
const [head, flow] = [unitOf('head'), unitOf('flow')];
const isRare = true;

/** A junction that comes to draw water loses the minimum of 0 that it had while nobody was served there. */
export function withDemand(junction: DraftJunction, demand: number): DraftJunction {
  const isNewlyServed = junction.demand === 0 && demand > 0 && junction.minPressure === 0;
  return { ...junction, demand, ...(isNewlyServed && { minPressure: null }) };
}

const JUNCTION_FIELDS: Field<DraftJunction>[] = [
  {
    ...plain<DraftJunction>('elevation', { label: 'Elevation', unit: head }),
    write: (junction, value) => ({ ...junction, elevation: Number(value), groundFrom: undefined }),
  },
  {
    ...plain<DraftJunction>('demand', { label: 'Demand', unit: flow }),
    write: (junction, value) => withDemand(junction, Number(value)),
  },
  plain('minPressure', { label: 'Minimum pressure', unit: head, blank: 'As for all' }),
  plain('maxPressure', { label: 'Maximum pressure', unit: head, blank: 'As for all', range: 'above 0' }),
  plain('fireFlow', { label: 'Fire flow', unit: flow, blank: 'As for all', range: '0 or more' }),
  plain('tank', { label: 'New tank', options: { '': 'Allowed', REQUIRED: 'Required', FORBIDDEN: 'Forbidden' } }),
];

const LINK_FIELDS: Field<DraftLink>[] = [
  { label: 'State', options: LINK_STATES, read: stateOf, write: inState },
  plain('length', { label: 'Length', unit: unitOf('length'), range: 'above 0' }),
  sizeField('diameter', { label: 'Diameter', range: 'above 0' }),
  sizeField('roughness', { label: 'Roughness', range: '0 or more' }),
  flag('allowParallel', { label: 'May be paralleled', appliesTo: mayBeRenewed }),
  flag('allowReplace', { label: 'May be replaced', appliesTo: mayBeRenewed }),
  flag('allowLining', { label: 'May be lined', appliesTo: mayBeRenewed }),
  plain('costFactor', { label: 'Price factor', blank: '1', range: '0 or more' }),
  plain('tag', { label: 'Tag', isText: true, blank: 'None' }),
  plain('isolationValves', { label: 'Isolation valves', options: VALVE_ENDS, isRare }),
  flag('checkValve', { label: 'Check valve', isRare }),
  {
    label: 'Allowed diameters',
    unit: unitOf('diameter'),
    isText: true,
    blank: 'All',
    isRare,
    read: ({ allowedDiameters }) => allowedDiameters?.join(', ') ?? null,
    write(link, value) {
      const allowedDiameters = value === null ? null : String(value).split(',').map(Number);
      if (allowedDiameters?.some((diameter) => !(diameter > 0)))
        throw new Error('Allowed diameters must be numbers above 0, with commas between them.');
      return { ...link, allowedDiameters };
    },
  },
  plain('minorLoss', { label: 'Minor loss', blank: '0', range: '0 or more', isRare }),
  plain('breakRate', {
    label: 'Break rate',
    unit: ({ measures }) => `a year per ${measures.length.unit}`,
    blank: 'By diameter',
    range: '0 or more',
    isRare,
  }),
  plain('breakRateFactor', { label: 'Break rate factor', blank: '1', range: '0 or more', isRare }),
  plain('repairHours', { label: 'Repair time', unit: () => 'h', blank: 'By diameter', range: '0 or more', isRare }),
];

const groundUnder = ({ position }: DraftSource, { terrainAt }: Draft): number => terrainAt?.(position) ?? NaN;

const SOURCE_FIELDS: Field<DraftSource>[] = [
  plain('head', { label: 'Head', unit: head }),
  {
    label: 'Above the terrain',
    unit: head,
    appliesTo: (source, draft) => !source.tank && !Number.isNaN(groundUnder(source, draft)),
    read: (source, draft) => rounded(source.head - groundUnder(source, draft)),
    write: (source, value, draft) => ({ ...source, head: rounded(groundUnder(source, draft) + Number(value)) }),
  },
  plain('maxSupply', { label: 'Greatest supply', unit: flow, blank: 'No limit', range: '0 or more' }),
  plain('raiseCost', {
    label: 'Price of raising',
    unit: ({ measures }) => `per ${measures.head.unit}`,
    blank: 'Not raised',
    range: '0 or more',
  }),
];

const hasSetting = ({ type }: Valve): boolean => type !== 'GPV';
const SET_VALVES = Object.fromEntries(Object.entries(VALVES).filter(([type]) => type !== 'GPV'));

const VALVE_FIELDS: Field<Valve>[] = [
  plain('type', { label: 'Type', options: SET_VALVES, appliesTo: hasSetting }),
  plain('setting', {
    label: 'Setting',
    unit: ({ measures }, { type }) => settingIn(type, { ...measures, pressure: measures.head }).unit,
    appliesTo: hasSetting,
  }),
  plain('diameter', { label: 'Diameter', unit: unitOf('diameter'), range: 'above 0' }),
  plain('status', { label: 'Held', options: { '': 'No', OPEN: 'Open', CLOSED: 'Closed' } }),
];

const PUMP_FIELDS: Field<Extract<Device, { kind: 'pump' }>>[] = [flag('closed', { label: 'Switched off' })];

/** Each list takes only elements of its kind. */
export const FIELDS = {
  junction: JUNCTION_FIELDS,
  link: LINK_FIELDS,
  source: SOURCE_FIELDS,
  valve: VALVE_FIELDS,
  pump: PUMP_FIELDS,
} as unknown as Record<Element['kind'], Field[]>;
