// One table of each field's quantity serves both directions, so that the two cannot drift apart.
import type { ShutOffLimit } from '../../core/network/isolation.js';
import type {
  CurvePoint,
  Fire,
  Junction,
  Limits,
  Link,
  Loading,
  PipeSize,
  Problem,
  Pump,
  Source,
  Valve,
} from '../../core/network/problem.js';
import type { Storage } from '../../core/network/storage.js';
import { convertFields, PRICED_SIZE, type Convert, type Quantities } from '../shared/units.js';
import { convertOperation, VALVE_SETTING } from './convert-operation.js';

const PRESSURES = { minPressure: 'length', maxPressure: 'length' } as const;
const LIMITS: Quantities<Limits> = { ...PRESSURES, maxVelocity: 'length' };
const FIRE: Quantities<Fire> = { flow: 'flow', minPressure: 'length', maxVelocity: 'length' };
const SIZE: Quantities<PipeSize> = { diameter: 'diameter', roughness: 'roughness' };

export function convertProblem(problem: Problem, convert: Convert): Problem {
  const each = <T extends object>(items: T[], quantities: Quantities<T>): T[] =>
    items.map((item) => convertFields(item, quantities, convert));
  return {
    ...problem,
    ...(problem.limits && { limits: convertFields(problem.limits, LIMITS, convert) }),
    ...(problem.fire && { fire: convertFields(problem.fire, FIRE, convert) }),
    ...(problem.shutOffs && { shutOffs: convertShutOffs(problem.shutOffs, convert) }),
    ...(problem.storage && { storage: convertStorage(problem.storage, convert) }),
    catalogue: each(problem.catalogue, PRICED_SIZE),
    ...(problem.linings && { linings: each(problem.linings, PRICED_SIZE) }),
    sources: problem.sources.map((source) => convertSource(source, convert)),
    junctions: problem.junctions.map((junction) => convertJunction(junction, convert)),
    links: problem.links.map((link) => convertLink(link, convert)),
    pumps: problem.pumps.map((pump) => convertPump(pump, convert)),
    valves: problem.valves.map((valve) => convertValve(valve, convert)),
    loadings: problem.loadings.map((loading) => convertLoading(loading, convert)),
    breakRates: each(problem.breakRates, { diameter: 'diameter', rate: 'perLength' }),
    ...(problem.operation && { operation: convertOperation(problem.operation, problem.valves, convert) }),
  };
}

export function convertSource(source: Source, convert: Convert): Source {
  const copy = convertFields(source, { head: 'length', raiseCost: 'perLength', maxSupply: 'flow' }, convert);
  if (!source.tank) return copy;
  const levels = { elevation: 'length', minLevel: 'length', maxLevel: 'length', initialLevel: 'length' } as const;
  const tank = convertFields(source.tank, { ...levels, diameter: 'length', minVolume: 'volume' }, convert);
  tank.volumeCurve &&= tank.volumeCurve.map((point) =>
    convertFields(point, { level: 'length', volume: 'volume' }, convert),
  );
  return { ...copy, tank };
}

export function convertJunction(junction: Junction, convert: Convert): Junction {
  const copy = convertFields(
    junction,
    { ...PRESSURES, elevation: 'length', demand: 'flow', fireFlow: 'flow' },
    convert,
  );
  copy.demands &&= copy.demands.map((category) => convertFields(category, { base: 'flow' }, convert));
  if (junction.emitter) {
    const { coefficient, exponent } = junction.emitter;
    const converted = convert('flow', coefficient) / convert('length', 1) ** exponent;
    // Two more digits go than elsewhere, because the power spreads the noise.
    copy.emitter = { coefficient: Number(converted.toPrecision(12)), exponent };
  }
  return copy;
}

export function convertLink(link: Link, convert: Convert): Link {
  const copy = convertFields(link, { length: 'length', breakRate: 'perLength' }, convert);
  if (link.existing) copy.existing = convertFields(link.existing, SIZE, convert);
  if (link.given) copy.given = convertFields(link.given, SIZE, convert);
  if (link.allowedDiameters) copy.allowedDiameters = link.allowedDiameters.map((size) => convert('diameter', size));
  return copy;
}

export function convertPump(pump: Pump, convert: Convert): Pump {
  const efficiencyCurve = pump.energy?.efficiencyCurve?.map((point) => convertFields(point, { flow: 'flow' }, convert));
  return {
    ...pump,
    ...(efficiencyCurve && { energy: { ...pump.energy, efficiencyCurve } }),
    ...(pump.curve && { curve: convertCurve(pump.curve, convert) }),
    ...(pump.site && { site: convertFields(pump.site, { maxHead: 'length' }, convert) }),
  };
}

export function convertValve(valve: Valve, convert: Convert): Valve {
  const copy = convertFields(valve, { diameter: 'diameter', setting: VALVE_SETTING[valve.type] }, convert);
  copy.initial &&= convertFields(copy.initial, { setting: VALVE_SETTING[valve.type] }, convert);
  if (valve.curve) copy.curve = convertCurve(valve.curve, convert);
  return copy;
}

function convertShutOffs(limit: ShutOffLimit, convert: Convert): ShutOffLimit {
  const copy = convertFields(limit, { maxDemand: 'flow' }, convert);
  copy.valvePrices &&= copy.valvePrices.map((size) => convertFields(size, { diameter: 'diameter' }, convert));
  return copy;
}

function convertStorage(storage: Storage, convert: Convert): Storage {
  return {
    ...convertFields(storage, { maxHeight: 'length', costPerHeight: 'perLength' }, convert),
    prices: storage.prices.map((price) => convertFields(price, { volume: 'capacity' }, convert)),
  };
}

function convertLoading(loading: Loading, convert: Convert): Loading {
  const copy = convertFields<Loading>(loading, LIMITS, convert);
  if (loading.junctions) {
    const quantities = { ...PRESSURES, demand: 'flow', extraDemand: 'flow' } as const;
    copy.junctions = loading.junctions.map((entry) => convertFields(entry, quantities, convert));
  }
  return copy;
}

function convertCurve(curve: CurvePoint[], convert: Convert): CurvePoint[] {
  return curve.map(({ flow, head }) => ({ flow: convert('flow', flow), head: convert('length', head) }));
}
