// The units that a heading may name.
import { CAPACITY_UNITS, DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, type Units } from '../../core/network/units.js';
import { unitLabels } from '../shared/units.js';
import { priceUnit, type PriceUnit } from './price-units.js';
import { withoutAccents } from './table.js';

export type Measure =
  | 'length'
  | 'pressure'
  | 'diameter'
  | 'flow'
  | 'velocity'
  | 'perLength'
  | 'gradient'
  | 'roughness'
  | 'power'
  | 'ratio'
  | 'capacity';

const { FT } = LENGTH_UNITS;
const { MM, IN } = DIAMETER_UNITS;
/** Metres of water in a kilopascal. */
const KILOPASCAL = 1 / 9.80665;

function spelt(...entries: [spellings: string, inSi: number][]): [string, number][] {
  return entries.flatMap(([spellings, inSi]) => spellings.split(' ').map((name): [string, number] => [name, inSi]));
}

const LENGTHS = spelt(
  ['m metre metres meter meters mtr mtrs mts metro metros metri masl mamsl maod mahd msnm mngf mslm', 1],
  ["ft foot feet pie pies pied pieds pes '", FT],
  ['km', 1000],
  ['mi mile miles', 5280 * FT],
  ['mm millimetres millimeters milimetros', MM],
  ['cm', 0.01],
  ['in inch inches pulg pulgadas po pouces pol polegadas "', IN],
);
const PRESSURES = spelt(
  ['mh2o mwc mca mce mws', 1],
  ['fth2o', FT],
  ['kpa', KILOPASCAL],
  ['mpa', 1000 * KILOPASCAL],
  ['bar bars', 100 * KILOPASCAL],
  ['kg/cm2 kgf/cm2', 10],
  ['psi', 6.894757293168 * KILOPASCAL],
);
const FLOWS = spelt(
  ['l/s l/sec l/seg lt/s lts/s lts/seg litros/s lps ls litres/s liters/s', FLOW_UNITS.LPS],
  ['l/min lpm', FLOW_UNITS.LPM],
  ['l/h l/hr lph', FLOW_UNITS.CMH / 1000],
  ['l/d l/day l/dia l/j l/jour lpd', FLOW_UNITS.CMD / 1000],
  ['ml/d ml/day mld', FLOW_UNITS.MLD],
  ['m3/s m3/sec m3s cms', FLOW_UNITS.CMS],
  ['m3/h m3/hr m3/hour m3h cmh', FLOW_UNITS.CMH],
  ['m3/d m3/day m3/dia m3/j m3/jour m3d cmd kl/d kl/day kld', FLOW_UNITS.CMD],
  ['ft3/s cfs', FLOW_UNITS.CFS],
  ['gal/min gpm', FLOW_UNITS.GPM],
  ['gal/d gal/day gpd', FLOW_UNITS.MGD / 1e6],
  ['mgd', FLOW_UNITS.MGD],
  ['imgd', FLOW_UNITS.IMGD],
  ['afd', FLOW_UNITS.AFD],
);

/** Linear and running metres and feet, as price lists have them. */
const PRICED_LENGTHS = new Map([...LENGTHS, ...spelt(['lm ml rm rmt lfm', 1], ['lf rft', FT])]);
/** Words that say which roughness a column holds. */
const KIND_OF_ROUGHNESS =
  /^(c|n|k|ks|e|ε|hw|dw|hazen|williams|hazenwilliams|manning|mannings|darcy|weisbach|factor|value)$/;

const SPELLINGS: Record<Exclude<Measure, 'perLength'>, Map<string, number>> = {
  length: new Map(LENGTHS),
  diameter: new Map([...LENGTHS, ...spelt(['dn dnmm', MM])]),
  pressure: new Map([...LENGTHS, ...PRESSURES]),
  flow: new Map(FLOWS),
  velocity: new Map(spelt(['m/s', 1], ['ft/s fps', FT])),
  gradient: new Map(spelt(['m/m ft/ft', 1], ['m/km ft/kft ft/1000ft', 0.001], ['%', 0.01])),
  roughness: new Map([...LENGTHS, ['millifeet', FT / 1000]]),
  power: new Map(spelt(['kw', 1], ['w', 0.001], ['hp', 0.745699872], ['cv ch', 0.73549875])),
  ratio: new Map([['%', 0.01]]),
  capacity: new Map(
    spelt(['m3 cum kl', 1], ['l litres liters', 0.001], ['gal gallons', CAPACITY_UNITS.FT], ['ft3', FT ** 3]),
  ),
};

export const priceUnitOf = (text: string): PriceUnit | undefined => priceUnit(text, PRICED_LENGTHS);

/** `NONE` for words that are understood and name no unit, such as a currency or Hazen-Williams' C. */
export function namedUnitInSi(measure: Measure, unit: string): number | 'NONE' | undefined {
  if (unit === '-') return 'NONE';
  if (measure === 'perLength') {
    const price = priceUnitOf(unit);
    return price && (price.metres ? price.scale / price.metres : 'NONE');
  }
  const text = withoutAccents(unit).toLowerCase();
  if (measure === 'roughness') {
    const rest = text
      .split(/[\s,'=-]+/)
      .filter((word) => word && !/^[hwds]$/.test(word) && !KIND_OF_ROUGHNESS.test(word));
    return rest.length === 0 ? 'NONE' : SPELLINGS.roughness.get(rest.join(''));
  }
  return SPELLINGS[measure].get(text.replace(/\b(per|por|par)\b/, '/').replace(/[\s.^]/g, ''));
}

export function namesUnit(text: string): boolean {
  const measures = ['perLength', ...Object.keys(SPELLINGS)] as Measure[];
  // An L after a heading is seldom litres.
  return (
    measures
      .filter((measure) => measure !== 'capacity')
      .some((measure) => typeof namedUnitInSi(measure, text) === 'number') || scaleIn(text) !== 1
  );
}

/** What a price's words multiply it by, as `thousands` does. */
export const scaleIn = (unit: string): number => priceUnitOf(unit)?.scale ?? 1;

/** Whether every word that follows a column's name is accounted for. */
export function understands({ measure, harmless }: { measure?: Measure; harmless?: RegExp }, unit: string): boolean {
  if (unit === '-' || harmless?.test(unit)) return true;
  return measure !== undefined && namedUnitInSi(measure, unit) !== undefined;
}

export function ownUnitInSi(measure: Measure, units: Units): number {
  if (measure === 'capacity') return CAPACITY_UNITS[units.length];
  const length = LENGTH_UNITS[units.length];
  const [diameter, flow] = [DIAMETER_UNITS[units.diameter], FLOW_UNITS[units.flow]];
  const others = { diameter, flow, perLength: 1 / length, gradient: 1, roughness: length / 1000, power: 1, ratio: 1 };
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
    power: 'kW',
    ratio: undefined,
  }[measure];
}
