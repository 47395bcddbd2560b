// The units that a heading may name.
import { DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, type Units } from '../../core/network/units.js';
import { unitLabels } from '../shared/units.js';

export type Measure = 'length' | 'pressure' | 'diameter' | 'flow' | 'velocity' | 'perLength' | 'gradient' | 'roughness';

const { FT } = LENGTH_UNITS;
const { MM, IN } = DIAMETER_UNITS;
/** Metres of water in a kilopascal. */
const KILOPASCAL = 1 / 9.80665;

function spelt(...entries: [spellings: string, inSi: number][]): [string, number][] {
  return entries.flatMap(([spellings, inSi]) => spellings.split(' ').map((name): [string, number] => [name, inSi]));
}

const LENGTHS = spelt(
  ['m metre metres meter meters mtr masl mamsl maod mahd', 1],
  ["ft foot feet '", FT],
  ['km', 1000],
  ['mi mile miles', 5280 * FT],
  ['mm', MM],
  ['cm', 0.01],
  ['in inch inches "', IN],
);
const PRESSURES = spelt(
  ['mh2o mwc mca mce mws', 1],
  ['kpa', KILOPASCAL],
  ['mpa', 1000 * KILOPASCAL],
  ['bar', 100 * KILOPASCAL],
  ['kg/cm2 kgf/cm2', 10],
  ['psi', 6.894757293168 * KILOPASCAL],
);
const FLOWS = spelt(
  ['l/s l/sec lps ls litres/s liters/s', FLOW_UNITS.LPS],
  ['l/min lpm', FLOW_UNITS.LPM],
  ['l/h l/hr lph', FLOW_UNITS.CMH / 1000],
  ['l/d l/day lpd', FLOW_UNITS.CMD / 1000],
  ['ml/d ml/day mld', FLOW_UNITS.MLD],
  ['m3/s m3/sec m3s cms', FLOW_UNITS.CMS],
  ['m3/h m3/hr m3/hour m3h cmh', FLOW_UNITS.CMH],
  ['m3/d m3/day m3d cmd kl/d kl/day kld', FLOW_UNITS.CMD],
  ['ft3/s cfs', FLOW_UNITS.CFS],
  ['gal/min gpm', FLOW_UNITS.GPM],
  ['gal/d gal/day gpd', FLOW_UNITS.MGD / 1e6],
  ['mgd', FLOW_UNITS.MGD],
  ['imgd', FLOW_UNITS.IMGD],
  ['afd', FLOW_UNITS.AFD],
);

/** Linear and running metres and feet, as price lists have them. */
const PRICED_LENGTHS = [...LENGTHS, ...spelt(['lm rm rmt', 1], ['lf rft', FT])];

const SPELLINGS: Record<Measure, Map<string, number>> = {
  length: new Map(LENGTHS),
  diameter: new Map(LENGTHS),
  pressure: new Map([...LENGTHS, ...PRESSURES]),
  flow: new Map(FLOWS),
  velocity: new Map(spelt(['m/s', 1], ['ft/s fps', FT])),
  perLength: new Map(PRICED_LENGTHS.map(([name, metres]) => [name, 1 / metres])),
  gradient: new Map(spelt(['m/m ft/ft', 1], ['m/km ft/kft ft/1000ft', 0.001], ['%', 0.01])),
  roughness: new Map([...LENGTHS, ['millifeet', FT / 1000]]),
};

/** `NONE` for brackets that name no unit of the measure but do no harm, such as a currency or Hazen-Williams' C. */
export function namedUnitInSi(measure: Measure, unit: string): number | 'NONE' | undefined {
  const name = unit
    .normalize('NFKC')
    .toLowerCase()
    .replace(/\bper\b/, '/')
    .replace(/[\s.^]/g, '');
  if (measure === 'perLength' && name.includes('/')) return SPELLINGS.perLength.get(name.slice(name.indexOf('/') + 1));
  const isHarmless = measure === 'perLength' || measure === 'roughness' || name === '-';
  return SPELLINGS[measure].get(name) ?? (isHarmless ? 'NONE' : undefined);
}

export function namesUnit(text: string): boolean {
  return (Object.keys(SPELLINGS) as Measure[]).some((measure) => typeof namedUnitInSi(measure, text) === 'number');
}

export function ownUnitInSi(measure: Measure, units: Units): number {
  const length = LENGTH_UNITS[units.length];
  const [diameter, flow] = [DIAMETER_UNITS[units.diameter], FLOW_UNITS[units.flow]];
  const others = { diameter, flow, perLength: 1 / length, gradient: 1, roughness: length / 1000 };
  return measure === 'length' || measure === 'pressure' || measure === 'velocity' ? length : others[measure];
}

/** The network's unit that a heading implies, if it is one that a network can have. */
export function impliedUnits(measure: Measure, unit: string): Partial<Units> {
  const inSi = namedUnitInSi(measure, unit);
  const keyIn = <Table extends object>(table: Table): keyof Table | undefined =>
    (Object.keys(table) as (keyof Table)[]).find((key) => table[key] === inSi);
  if (measure === 'flow') return { flow: keyIn(FLOW_UNITS) };
  if (measure === 'diameter') return { diameter: keyIn(DIAMETER_UNITS) };
  return measure === 'length' ? { length: keyIn(LENGTH_UNITS) } : {};
}

export function measureLabel(measure: Measure, units: Units): string | undefined {
  const labels = unitLabels(units);
  const { length } = labels;
  return {
    ...labels,
    pressure: length,
    perLength: `per ${length}`,
    gradient: `${length}/${length}`,
    roughness: undefined,
  }[measure];
}
