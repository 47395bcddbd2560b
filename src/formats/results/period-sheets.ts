// The tables of a model's whole run, in the problem's units.
import type { ViolationKind } from '../../core/network/hydraulic-state.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import type { Problem } from '../../core/network/problem.js';
import { unitLabels } from '../shared/units.js';
import { withRows, type Sheet } from '../tables/table.js';
import { round, scalesOf } from './scales.js';
import { hoursFigure } from './words.js';

const LIMITS: Record<ViolationKind, [name: string, measure?: 'length' | 'pressure' | 'velocity' | 'flow']> = {
  MIN_PRESSURE: ['Minimum pressure', 'pressure'],
  MAX_PRESSURE: ['Maximum pressure', 'pressure'],
  MAX_VELOCITY: ['Maximum velocity', 'velocity'],
  MAX_GRADIENT: ['Maximum gradient'],
  MAX_SUPPLY: ['Maximum supply', 'flow'],
  DISCONNECTED: ['Connection', 'flow'],
  UNBALANCED: ['Balance'],
  TANK_EMPTY: ['Tank must not empty', 'length'],
  TANK_NOT_REFILLED: ['Tank must refill', 'length'],
  PUMP_BEYOND_CURVE: ['End of pump curve', 'flow'],
};

/** Those that have rows. */
export function periodTables(problem: Problem, period: PeriodSummary | undefined): Sheet[] {
  return period ? withRows([tankTable, runningPumpTable, bindingTable].map((table) => table(problem, period))) : [];
}

function tankTable(problem: Problem, { tanks }: PeriodSummary): Sheet {
  const [{ length }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = tanks.map((tank) => [
    ...[tank.id, scale.length(tank.startLevel), scale.length(tank.lowestLevel), hoursFigure(tank.lowestHours)],
    ...[scale.length(tank.refilledLevel), hoursFigure(tank.refilledHours), scale.length(tank.requiredLevel)],
    tank.emptiesAsGiven ? 'empties as given' : undefined,
  ]);
  const levels = [
    `Start (${length})`,
    `Lowest (${length})`,
    'Lowest at hour',
    `Refilled (${length})`,
    'Refilled at hour',
  ];
  return { name: 'Tank levels', rows: [['Tank', ...levels, `Must reach (${length})`, 'Note'], ...rows] };
}

function runningPumpTable(problem: Problem, { pumps }: PeriodSummary): Sheet {
  const [{ flow }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = pumps.map((pump) => [
    ...[pump.id, hoursFigure(pump.runningHours), scale.flow(pump.greatestFlow), hoursFigure(pump.greatestFlowHours)],
    round(pump.kilowattHours, 1),
    pump.beyondCurveAsGiven ? 'beyond its curve as given' : undefined,
  ]);
  return {
    name: 'Pumping',
    rows: [['Pump', 'Hours running', `Greatest flow (${flow})`, 'At hour', 'Energy (kWh)', 'Note'], ...rows],
  };
}

function bindingTable(problem: Problem, { bindingLimits }: PeriodSummary): Sheet {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = bindingLimits.map(({ kind, id, hours, margin }) => {
    const [name, measure] = LIMITS[kind];
    const shown = measure ? scale[measure === 'velocity' ? 'length' : measure](margin) : round(margin, 5);
    return [name, id, hoursFigure(hours), shown, measure && unit[measure]];
  });
  return { name: 'Tightest limits', rows: [['Limit', 'At', 'Hour', 'Margin', 'Unit'], ...rows] };
}

/** While each junction draws water. */
export function leastPressureTable(problem: Problem, { junctions }: PeriodSummary): Sheet {
  const [{ pressure }, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const rows = junctions.map(({ id, leastPressure, hours, margin }) => [
    id,
    scale.pressure(leastPressure),
    hoursFigure(hours),
    scale.pressure(margin),
  ]);
  return {
    name: 'Least pressures',
    rows: [['Junction', `Least pressure (${pressure})`, 'At hour', `Least margin (${pressure})`], ...rows],
  };
}
