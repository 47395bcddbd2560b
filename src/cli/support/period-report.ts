import type { PeriodResults } from '../../core/hydraulics/period/analyse-period.js';
import type { HydraulicState } from '../../core/network/hydraulic-state.js';
import type { Problem } from '../../core/network/problem.js';
import { periodToFile, stateToFile } from '../../formats/results/design-file.js';
import { leastPressureTable, periodTables } from '../../formats/results/period-sheets.js';
import { convertViolation } from '../../formats/results/result-quantities.js';
import { scalesOf } from '../../formats/results/scales.js';
import { stateTables } from '../../formats/results/sheets.js';
import * as words from '../../formats/results/words.js';
import { refusal } from '../../formats/shared/notes.js';
import { jsonText } from '../../formats/shared/text.js';
import { converterOf, unitLabels } from '../../formats/shared/units.js';
import { firstFew, textTable } from './terminal.js';

export interface PeriodChoices {
  junction?: string[];
  atHours?: number;
  design?: string;
}

interface Series {
  id: string;
  /** In SI, by step. */
  values: (number | undefined)[];
}

const KINDS = {
  tanks: { field: 'levels', heading: 'Level', quantity: 'length' },
  pumps: { field: 'flows', heading: 'Flow', quantity: 'flow' },
  junctions: { field: 'pressures', heading: 'Pressure', quantity: 'pressure' },
} as const;
type Kind = keyof typeof KINDS;

function seriesOf(results: PeriodResults, { junction = [] }: PeriodChoices): [Kind, Series[]][] {
  return [
    ['tanks', results.summary.tanks.map(({ id }) => ({ id, values: results.levelsOf(id) }))],
    ['pumps', results.summary.pumps.map(({ id }) => ({ id, values: results.flowsOf(id) }))],
    ['junctions', junction.map((id) => ({ id, values: results.pressuresOf(id) }))],
  ];
}

function stateOf(results: PeriodResults, { atHours }: PeriodChoices): HydraulicState | undefined {
  if (atHours === undefined) return undefined;
  if (atHours >= 0 && atHours <= results.summary.hours) return results.stateAt(atHours);
  throw refusal('INVALID_VALUE', {}, `--at-hours must be from 0 to ${results.summary.hours}, where the run ends.`);
}

export function periodJson(problem: Problem, results: PeriodResults, choices: PeriodChoices): string {
  const { fromSi } = converterOf(problem);
  const state = stateOf(results, choices);
  const series = seriesOf(results, choices).map(([kind, list]) => {
    const { field, quantity } = KINDS[kind];
    return [
      kind,
      list.map(({ id, values }) => ({ id, [field]: values.map((value) => fromSi(quantity, value) ?? null) })),
    ] as const;
  });
  return jsonText({
    units: problem.units,
    period: periodToFile(problem, results.summary),
    violations: results.violations.map((violation) => convertViolation(violation, fromSi)),
    series: { hours: results.hours, ...Object.fromEntries(series) },
    state: state && stateToFile(problem, state),
  });
}

export function periodText(problem: Problem, results: PeriodResults, choices: PeriodChoices): string {
  const [unit, scale] = [unitLabels(problem.units), scalesOf(problem)];
  const { summary, hours } = results;
  const columns = seriesOf(results, choices).flatMap(([kind, list]) => {
    const { heading, quantity } = KINDS[kind];
    return list.map(({ id, values }) => ({
      name: `${heading}, ${id} (${unit[quantity]})`,
      cells: values.map(scale[quantity]),
    }));
  });
  const steps = hours.map((hour, step) => [words.hoursFigure(hour), ...columns.map(({ cells }) => cells[step])]);
  const series =
    columns.length > 0 ? [{ name: 'Steps', rows: [['Hour', ...columns.map(({ name }) => name)], ...steps] }] : [];
  const state = stateOf(results, choices);
  const moment = (state ? stateTables(problem, state) : []).map(({ name, rows }) => ({
    name: `${name} at hour ${choices.atHours}`,
    rows,
  }));
  const broken = results.violations.map((violation) => words.violationInWords(violation, problem));
  // Without a design, the run is the model as given.
  const kilowattHoursAsGiven = choices.design === undefined ? undefined : summary.kilowattHoursAsGiven;
  const lines = [
    words.extentInWords(summary),
    ...(problem.pumps.length > 0 ? [words.energyInWords({ ...summary, kilowattHoursAsGiven })] : []),
    ...(problem.limits ? [] : ['No minimum pressure is set. Give --min-pressure to check one.']),
    ...(broken.length > 0 ? firstFew(broken) : ['No limit is broken.']),
  ];
  const tables = [...series, leastPressureTable(problem, summary), ...periodTables(problem, summary), ...moment];
  return [...tables.map(textTable), lines.join('\n')].filter(Boolean).join('\n\n');
}
