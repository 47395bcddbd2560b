// Writes the hydraulic sections of an EPANET input file.
import type { CurveUse } from '../../network/epanet-text.js';
import type { HydraulicOptions } from '../../network/operation.js';
import type { CurvePoint, Edge, Link, Network, Pump, Valve, ValveType } from '../../network/problem.js';
import { DIAMETER_UNITS, FLOW_UNITS, LENGTH_UNITS, type Units } from '../../network/units.js';

export type InpRows = (string | number)[][];
/** Rows of fields by section name. */
export type InpSections = Record<string, InpRows>;

export interface InpStyle {
  /** Decides every other unit, as it does in EPANET. */
  flowUnit: Units['flow'];
  /** From an id to a name that EPANET can read. */
  nodeName: (id: string) => string;
  edgeName: (id: string) => string;
  /** Without these three, patterns, rules and curves are numbered. */
  patternName?: (id: string) => string;
  ruleName?: (id: string) => string;
  curveName?: (use: CurveUse, ownerId: string, points: number[][]) => string;
  /** From a user's text to a comment. Without it there are none. */
  comment?: (text: string) => string;
}

/** SI in one of each of a file's units. */
export interface InpUnits {
  flow: number;
  length: number;
  diameter: number;
  pressure: number;
  /** An emitter's coefficient is per psi or metre, whatever the unit of pressure. */
  emitterPressure: number;
  power: number;
  /** Darcy-Weisbach roughness height. */
  roughness: number;
}

const US_FLOW_UNITS: Units['flow'][] = ['CFS', 'GPM', 'MGD', 'IMGD', 'AFD'];
const PSI_PER_FOOT = 0.4333;
const PER_PSI = { KPA: 6.895, BAR: 0.068948 };
export const KILOWATTS_PER_HORSEPOWER = 0.7457;
const FORMULAS = { HAZEN_WILLIAMS: 'H-W', DARCY_WEISBACH: 'D-W', CHEZY_MANNING: 'C-M' };
export const TIGHT_OPTIONS: InpRows = [
  ['ACCURACY', 0.00001],
  ['TRIALS', 500],
];

export function inpUnits(
  flowUnit: Units['flow'],
  { pressureUnit, specificGravity = 1 }: HydraulicOptions = {},
): InpUnits {
  const flow = FLOW_UNITS[flowUnit];
  const psi = LENGTH_UNITS.FT / PSI_PER_FOOT / specificGravity;
  const [length, diameter, emitterPressure, power] = US_FLOW_UNITS.includes(flowUnit)
    ? [LENGTH_UNITS.FT, DIAMETER_UNITS.IN, psi, KILOWATTS_PER_HORSEPOWER]
    : [LENGTH_UNITS.M, DIAMETER_UNITS.MM, 1, 1];
  const pressures = { PSI: psi, KPA: psi / PER_PSI.KPA, BAR: psi / PER_PSI.BAR, METERS: 1, FEET: LENGTH_UNITS.FT };
  const pressure = pressureUnit ? pressures[pressureUnit] : emitterPressure;
  return { flow, length, diameter, pressure, emitterPressure, power, roughness: length / 1000 };
}

/** Takes a network from `epanetNetwork`. EPANET refuses to solve it if it has a node that nothing touches. */
export function inpSections(
  network: Network,
  style: InpStyle,
  unit = inpUnits(style.flowUnit),
  curves = curveWriter(style),
): InpSections {
  const { headLoss, sources, junctions, links, pumps, valves } = network;
  const { flowUnit, nodeName, edgeName } = style;
  const emitters = junctions.flatMap(({ id, emitter }) => (emitter ? { id, ...emitter } : []));
  const leaks = network.operation?.leaks ?? [];
  const pipeIds = new Set(leaks.length > 0 ? links.map(({ id }) => id) : []);
  const ends = ({ id, from, to }: Edge): string[] => [edgeName(id), nodeName(from), nodeName(to)];
  const roughnessUnit = headLoss.formula === 'DARCY_WEISBACH' ? unit.roughness : 1;
  const curveOf = (use: CurveUse, { id, curve }: { id: string; curve?: CurvePoint[] }): string =>
    curve
      ? curves.add(
          use,
          id,
          curve.map(({ flow, head }) => [flow / unit.flow, head / unit.length]),
        )
      : '';

  return {
    JUNCTIONS: junctions.map((j) => [nodeName(j.id), j.elevation / unit.length, j.demand / unit.flow]),
    RESERVOIRS: sources.map((s) => [nodeName(s.id), s.head / unit.length]),
    PIPES: links.map((link) => [...ends(link), ...pipeFields(link, unit, roughnessUnit)]),
    PUMPS: pumps.map((pump) => [...ends(pump), ...pumpFields(pump, unit, curveOf('HEAD', pump))]),
    VALVES: valves.map((valve) => [...ends(valve), ...valveFields(valve, unit, curveOf('HEADLOSS', valve))]),
    EMITTERS: emitters.map((e) => [nodeName(e.id), (e.coefficient * unit.emitterPressure ** e.exponent) / unit.flow]),
    LEAKAGE: leaks
      .filter(({ link }) => pipeIds.has(link))
      .map(({ link, area, expansion }) => [edgeName(link), area * unit.length, expansion * unit.length]),
    CURVES: curves.rows,
    STATUS: [
      ...pumps.filter((pump) => pump.closed || pump.speed === 0).map(({ id }) => [edgeName(id), 'CLOSED']),
      ...valves.flatMap(({ id, status }) => (status ? [[edgeName(id), status]] : [])),
    ],
    OPTIONS: [
      ['UNITS', flowUnit],
      ['HEADLOSS', FORMULAS[headLoss.formula]],
      ['VISCOSITY', headLoss.relativeViscosity ?? 1],
      ['EMITTER EXPONENT', emitters.at(0)?.exponent ?? 0.5],
      ...TIGHT_OPTIONS,
    ],
  };
}

export function settingUnit(type: ValveType, unit: InpUnits): number {
  return type === 'FCV' ? unit.flow : type === 'TCV' ? 1 : unit.pressure;
}

interface CurveWriter {
  rows: InpRows;
  /** Returns the curve's name. One that shares its name with an earlier curve is that curve. */
  add: NonNullable<InpStyle['curveName']>;
}

export function curveWriter({ curveName }: InpStyle): CurveWriter {
  const [rows, names]: [InpRows, Set<string>] = [[], new Set()];
  const add: CurveWriter['add'] = (use, ownerId, points) => {
    const name = curveName?.(use, ownerId, points) ?? `c${names.size}`;
    if (!names.has(name)) for (const point of points) rows.push([name, ...point]);
    names.add(name);
    return name;
  };
  return { rows, add };
}

function pipeFields(link: Link, unit: InpUnits, roughnessUnit: number): (string | number)[] {
  const { diameter = NaN, roughness = NaN } = link.existing ?? {};
  const status = link.closed ? 'CLOSED' : link.checkValve ? 'CV' : 'OPEN';
  // EPANET refuses a roughness of zero, which for Darcy-Weisbach is a smooth pipe.
  const positiveRoughness = Math.max(roughness / roughnessUnit, 1e-12);
  return [link.length / unit.length, diameter / unit.diameter, positiveRoughness, link.minorLoss ?? 0, status];
}

function pumpFields({ power, speed }: Pump, unit: InpUnits, curveName: string): (string | number)[] {
  const drive = power === undefined ? ['HEAD', curveName] : ['POWER', power / unit.power];
  return speed === undefined ? drive : [...drive, 'SPEED', speed];
}

function valveFields(valve: Valve, unit: InpUnits, curveName: string): (string | number)[] {
  const { type, diameter, setting = 0, minorLoss = 0 } = valve;
  return [diameter / unit.diameter, type, type === 'GPV' ? curveName : setting / settingUnit(type, unit), minorLoss];
}

export function inpText(sections: InpSections): string {
  // Twelve digits drop the dust that changing units leaves.
  const field = (value: string | number): string | number =>
    typeof value === 'number' && !Number.isInteger(value) ? Number(value.toPrecision(12)) : value;
  const blocks = Object.entries(sections)
    .filter(([, rows]) => rows.length > 0)
    .map(([name, rows]) => `[${name}]\n${rows.map((row) => row.map(field).join('\t')).join('\n')}\n\n`);
  return `${blocks.join('')}[END]\n`;
}
