import { z } from 'zod';
import { DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS } from '../../core/network/units.js';
import { epanetSchema } from './epanet-schema.js';
import { flag, id, notNegative, number, positive, record, text } from './fields.js';
import { demandsSchema, linkStateSchema, operationSchema, pumpEnergySchema, tankSchema } from './operation-schema.js';

export const FORMAT_VERSION = 1;
const MOST_VALVE_PRICES = 100;
const MOST_CREDITS = 10;
export const LONGEST_WKT = 10_000;
const MOST_TANK_PRICES = 200;
const HOURS_A_DAY = 24;

function keyOf<Table extends object>(table: Table): z.ZodEnum<{ [Key in keyof Table & string]: Key }> {
  return z.enum(Object.keys(table) as (keyof Table & string)[]);
}

const place = { x: number.optional(), y: number.optional() };
const pressures = { minPressure: notNegative.optional(), maxPressure: positive.optional() };
const limits = { ...pressures, maxVelocity: positive.optional(), maxGradient: positive.optional() };
const size = { diameter: positive, roughness: notNegative };
const pricedSize = record({ diameter: positive, cost: notNegative, roughness: notNegative });
const edge = {
  id,
  from: id,
  to: id,
  vertices: z.array(record({ x: number, y: number })).optional(),
  initial: linkStateSchema.optional(),
};
const curve = z.array(record({ flow: notNegative, head: notNegative })).min(1);

/** The entries of the file's lists. Each is checked alone, which keeps a long list of faults off the stack. */
export const ENTRY_SCHEMAS = {
  catalogue: record({
    ...pricedSize.shape,
    name: id.optional(),
    material: id.optional(),
    maxPressure: positive.optional(),
    examplePrice: flag,
  }),
  linings: pricedSize,
  sources: record({
    id,
    head: number,
    raiseCost: notNegative.optional(),
    maxSupply: notNegative.optional(),
    tank: tankSchema.optional(),
    headPattern: id.optional(),
    ...place,
  }),
  junctions: record({
    id,
    elevation: number,
    demand: number,
    demands: demandsSchema.optional(),
    ...pressures,
    minPressure: number.optional(),
    fireFlow: notNegative.optional(),
    tank: z.enum(['REQUIRED', 'FORBIDDEN']).optional(),
    ...place,
    emitter: record({ coefficient: notNegative, exponent: positive.max(10) }).optional(),
  }),
  links: record({
    ...edge,
    length: positive,
    existing: record(size).optional(),
    given: record(size).optional(),
    allowParallel: flag,
    allowReplace: flag,
    allowLining: flag,
    closed: flag,
    required: flag,
    forbidden: flag,
    checkValve: flag,
    isolationValves: z.enum(['FROM', 'TO', 'BOTH']).optional(),
    minorLoss: notNegative.optional(),
    allowedDiameters: z.array(positive).optional(),
    costFactor: notNegative.optional(),
    breakRate: notNegative.optional(),
    breakRateFactor: notNegative.optional(),
    repairHours: notNegative.optional(),
    tag: text.optional(),
  }),
  pumps: record({
    ...edge,
    curve: curve.optional(),
    power: positive.optional(),
    site: record({
      efficiency: positive.max(1),
      costPerKilowatt: notNegative,
      maxHead: positive.optional(),
      minPower: notNegative.optional(),
    }).optional(),
    speed: notNegative.optional(),
    speedPattern: id.optional(),
    energy: pumpEnergySchema.optional(),
    closed: flag,
  }),
  valves: record({
    ...edge,
    type: z.enum(['PRV', 'PSV', 'PBV', 'FCV', 'TCV', 'GPV']),
    diameter: positive,
    setting: number.optional(),
    curve: curve.optional(),
    minorLoss: notNegative.optional(),
    status: z.enum(['OPEN', 'CLOSED']).optional(),
  }),
  loadings: record({
    id,
    demandFactor: notNegative.optional(),
    hoursPerYear: notNegative.optional(),
    ...limits,
    junctions: z
      .array(record({ id, demand: number.optional(), extraDemand: number.optional(), ...pressures }))
      .optional(),
  }),
  breakRates: record({ diameter: positive, rate: notNegative, repairHours: notNegative }),
};

export type ListName = keyof typeof ENTRY_SCHEMAS;
export const LIST_NAMES = Object.keys(ENTRY_SCHEMAS) as ListName[];

export const unitsSchema = record({
  flow: keyOf(FLOW_UNITS),
  length: keyOf(LENGTH_UNITS),
  diameter: keyOf(DIAMETER_UNITS),
});
export const limitsSchema = record({ ...limits, minPressure: notNegative });
export const fireSchema = limitsSchema.omit({ maxPressure: true }).extend({ flow: notNegative });
export const shutOffsSchema = record({
  maxDemand: positive,
  valveCost: notNegative,
  valvePrices: z
    .array(record({ diameter: positive, cost: notNegative }))
    .max(MOST_VALVE_PRICES)
    .optional(),
});
export const pressureZonesSchema = record({
  reducingValveCost: notNegative.optional(),
  breakTankCost: notNegative.optional(),
  serviceValveCost: notNegative.optional(),
});
export const storageSchema = record({
  fillHours: positive.max(HOURS_A_DAY),
  drawHours: positive.max(HOURS_A_DAY),
  daysOfDemand: positive,
  maxHeight: notNegative,
  prices: z.array(record({ volume: notNegative, cost: notNegative })).max(MOST_TANK_PRICES),
  costPerHeight: notNegative.optional(),
});
export const headLossSchema = record({
  formula: z.enum(['HAZEN_WILLIAMS', 'DARCY_WEISBACH', 'CHEZY_MANNING']).optional(),
  coefficient: positive.optional(),
  diameterExponent: positive.max(10).optional(),
  relativeViscosity: positive.optional(),
});
export const currencySchema = z.string().regex(/^[A-Z]{3}$/, 'must be three capital letters, such as "EUR"');
export const servicePressureSchema = z.enum(['EVERYWHERE', 'WHERE_DRAWN']);
export const energySchema = record({
  pricePerKilowattHour: notNegative,
  years: positive,
  discountRate: notNegative.max(1),
  useTariffs: flag,
});

export const wktSchema = z
  .string()
  .max(LONGEST_WKT)
  .regex(/^[^\0\p{Cs}]+$/u, 'must be the definition of a coordinate system');
const mapSchema = record({
  crs: record({ epsg: z.int32().positive().optional(), wkt: wktSchema.optional() })
    .refine(({ epsg, wkt }) => epsg ?? wkt, 'must have an epsg or a wkt')
    .optional(),
  credits: z.array(text).max(MOST_CREDITS).optional(),
});

const list = z.array(z.unknown());

export const fileSchema = record({
  formatVersion: z.literal(FORMAT_VERSION).optional(),
  name: text.optional(),
  units: unitsSchema,
  currency: currencySchema.optional(),
  headLoss: headLossSchema.optional(),
  limits: limitsSchema.optional(),
  servicePressure: servicePressureSchema.optional(),
  fire: fireSchema.optional(),
  shutOffs: shutOffsSchema.optional(),
  storage: storageSchema.optional(),
  pressureZones: pressureZonesSchema.optional(),
  energy: energySchema.optional(),
  operation: operationSchema.optional(),
  epanet: epanetSchema.optional(),
  map: mapSchema.optional(),
  catalogue: list.optional(),
  linings: list.optional(),
  sources: list,
  junctions: list,
  links: list,
  pumps: list.optional(),
  valves: list.optional(),
  loadings: list.optional(),
  breakRates: list.optional(),
});
