// Writes an EPANET model that runs a network's whole operation from its start.
import type { CurveUse } from '../../network/epanet-text.js';
import type { Operation, PumpEnergy, Tank } from '../../network/operation.js';
import { baseHeadOf, demandCategoriesOf } from '../../network/patterns.js';
import type { Link, Network, Pump, Source, Valve } from '../../network/problem.js';
import { idMaker } from '../../network/unused-id.js';
import { withoutIslands } from './epanet-network.js';
import { controlSections } from './inp-controls.js';
import { optionRows, timeRows } from './inp-options.js';
import {
  curveWriter,
  inpSections,
  inpText,
  inpUnits,
  TIGHT_OPTIONS,
  type InpRows,
  type InpSections,
  type InpStyle,
  type InpUnits,
} from './inp.js';

const MULTIPLIERS_A_ROW = 12;
const STEADY: Operation = {
  times: { duration: 0, hydraulicStep: 3600, patternStep: 3600 },
  patterns: [],
  controls: [],
  rules: [],
};

interface Writer {
  operation: Operation;
  style: InpStyle;
  unit: InpUnits;
  /** The name as a field, or no field. */
  pattern: (id: string | undefined) => string[];
  curve: (use: CurveUse, ownerId: string, points: number[][]) => string;
}

/**
 * Takes a network from `epanetNetwork`, and leaves out what nothing joins to a source. EPANET numbers the junctions,
 * then the reservoirs, then the tanks; and the pipes, pumps and valves; each in the network's order.
 */
export function runInp(network: Network, style: InpStyle): string {
  return inpText(runSections(withoutIslands(network), style));
}

/** Takes a network from `withoutIslands`. */
export function runSections(network: Network, style: InpStyle): InpSections {
  const { operation = STEADY, sources } = network;
  const unit = inpUnits(style.flowUnit, operation.options);
  const patternNames = new Map(operation.patterns.map(({ id }, at) => [id, style.patternName?.(id) ?? `p${at}`]));
  const pattern: Writer['pattern'] = (id) => (id === undefined ? [] : [patternNames.get(id) ?? '']);
  const curves = curveWriter(style);
  const writer: Writer = { operation, style, unit, pattern, curve: curves.add };

  const atStart = { ...network, links: network.links.map(linkAtStart), pumps: network.pumps.map(pumpAtStart) };
  const steady = inpSections({ ...atStart, valves: network.valves.map(valveAtStart) }, style, unit, curves);
  const { JUNCTIONS, DEMANDS } = demandSections(network, writer);
  // EPANET gives a demand without a pattern the default one, which is "1" unless another is named.
  const noPattern = idMaker([...patternNames.values()].map((id) => ({ id })))('1');
  return {
    JUNCTIONS,
    RESERVOIRS: sources.flatMap((source) => (source.tank ? [] : [reservoirRow(source, writer)])),
    TANKS: sources.flatMap((source) => (source.tank ? [tankRow(source, source.tank, writer)] : [])),
    PIPES: steady.PIPES,
    PUMPS: network.pumps.map(({ speedPattern }, at) =>
      speedPattern === undefined ? steady.PUMPS[at] : [...steady.PUMPS[at], 'PATTERN', ...pattern(speedPattern)],
    ),
    VALVES: steady.VALVES,
    DEMANDS,
    EMITTERS: steady.EMITTERS,
    LEAKAGE: steady.LEAKAGE,
    STATUS: steady.STATUS,
    PATTERNS: operation.patterns.flatMap(({ id, multipliers }) =>
      Array.from({ length: Math.ceil(multipliers.length / MULTIPLIERS_A_ROW) }, (_, row) => [
        ...pattern(id),
        ...multipliers.slice(row * MULTIPLIERS_A_ROW, (row + 1) * MULTIPLIERS_A_ROW),
      ]),
    ),
    CURVES: curves.rows,
    ...controlSections(network, operation, style, unit),
    ENERGY: [
      ...energyRows(undefined, operation.pumpEnergy, writer),
      ...network.pumps.flatMap(({ id, energy }) => energyRows(id, energy, writer)),
    ],
    TIMES: timeRows(operation.times),
    OPTIONS: [
      ...steady.OPTIONS.filter((row) => !operation.options || !TIGHT_OPTIONS.includes(row)),
      ...optionRows(operation, unit),
      ['PATTERN', noPattern],
    ],
  };
}

function linkAtStart(link: Link): Link {
  return link.initial ? { ...link, closed: link.initial.status === 'CLOSED' } : link;
}

function pumpAtStart(pump: Pump): Pump {
  return pump.initial ? { ...pump, closed: pump.initial.status === 'CLOSED', speed: pump.initial.setting } : pump;
}

function valveAtStart(valve: Valve): Valve {
  if (!valve.initial) return valve;
  const { status, setting = valve.setting } = valve.initial;
  return { ...valve, setting, status: status === 'ACTIVE' ? undefined : status };
}

function demandSections({ junctions }: Network, { operation, style, unit, pattern }: Writer): InpSections {
  const [JUNCTIONS, DEMANDS]: InpRows[] = [[], []];
  for (const junction of junctions) {
    const id = style.nodeName(junction.id);
    const categories = demandCategoriesOf(junction, operation);
    const demands = categories.map((category) => [category.base / unit.flow, ...pattern(category.pattern)]);
    const comments = categories.map(({ name }) => (name && style.comment ? [style.comment(name)] : []));
    const fitsRow = categories.length === 1 && !categories[0].name;
    JUNCTIONS.push([id, junction.elevation / unit.length, ...(fitsRow ? demands[0] : [0])]);
    if (!fitsRow) demands.forEach((fields, at) => DEMANDS.push([id, ...fields, ...comments[at]]));
  }
  return { JUNCTIONS, DEMANDS };
}

function reservoirRow(source: Source, { operation, style, unit, pattern }: Writer): InpRows[number] {
  return [style.nodeName(source.id), baseHeadOf(source, operation) / unit.length, ...pattern(source.headPattern)];
}

function tankRow({ id, head }: Source, tank: Tank, { style, unit, curve }: Writer): InpRows[number] {
  const { elevation, minLevel, maxLevel, diameter, minVolume = 0, volumeCurve, canOverflow } = tank;
  // The difference carries the rounding of the head, which could leave a full tank above its brim.
  const own = Number(((head - elevation) / unit.length).toFixed(8)) * unit.length;
  const level = Math.min(Math.max(tank.initialLevel ?? own, minLevel), maxLevel);
  const points = volumeCurve?.map((point) => [point.level / unit.length, point.volume / unit.length ** 3]);
  return [
    style.nodeName(id),
    ...[elevation, level, minLevel, maxLevel, diameter].map((length) => length / unit.length),
    minVolume / unit.length ** 3,
    ...(points ? [curve('VOLUME', id, points)] : canOverflow ? ['*'] : []),
    ...(canOverflow ? ['YES'] : []),
  ];
}

/** Without an id, for all pumps. */
function energyRows(pumpId: string | undefined, energy: PumpEnergy | undefined, writer: Writer): InpRows {
  const { style, unit, pattern, curve } = writer;
  const { efficiency, efficiencyCurve, pricePerKilowattHour, pricePattern } = energy ?? {};
  const points = efficiencyCurve?.map((point) => [point.flow / unit.flow, 100 * point.efficiency]);
  const values = {
    EFFICIENCY: pumpId === undefined ? efficiency && 100 * efficiency : points && curve('EFFICIENCY', pumpId, points),
    PRICE: pricePerKilowattHour,
    PATTERN: pattern(pricePattern).at(0),
  };
  const subject = pumpId === undefined ? ['GLOBAL'] : ['PUMP', style.edgeName(pumpId)];
  return Object.entries(values).flatMap(([word, value]) => (value === undefined ? [] : [[...subject, word, value]]));
}
