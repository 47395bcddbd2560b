// Writes the times and hydraulic options of an EPANET input file.
import type { HydraulicOptions, Operation, Times } from '../../network/operation.js';
import { inpTime } from './inp-controls.js';
import type { InpRows, InpUnits } from './inp.js';

type NumericOption = Exclude<keyof HydraulicOptions, 'pressureUnit' | 'demandModel' | 'emitterBackflow'>;

/** EPANET's words for each option that is a number, and its unit. The least pressure must come before the required. */
export const NUMERIC_OPTIONS: [field: NumericOption, words: string, unit?: keyof InpUnits][] = [
  ['specificGravity', 'SPECIFIC GRAVITY'],
  ['trials', 'TRIALS'],
  ['accuracy', 'ACCURACY'],
  ['extraTrials', 'UNBALANCED CONTINUE'],
  ['checkFrequency', 'CHECKFREQ'],
  ['maxCheck', 'MAXCHECK'],
  ['dampLimit', 'DAMPLIMIT'],
  ['headError', 'HEADERROR', 'length'],
  ['flowChange', 'FLOWCHANGE', 'flow'],
  ['headTolerance', 'HTOL'],
  ['flowTolerance', 'QTOL'],
  ['gradientTolerance', 'RQTOL'],
  ['minimumPressure', 'MINIMUM PRESSURE', 'pressure'],
  ['requiredPressure', 'REQUIRED PRESSURE', 'pressure'],
  ['pressureExponent', 'PRESSURE EXPONENT'],
];

const TIME_WORDS: [keyof Times, string][] = [
  ['duration', 'DURATION'],
  ['hydraulicStep', 'HYDRAULIC TIMESTEP'],
  ['patternStep', 'PATTERN TIMESTEP'],
  ['patternStart', 'PATTERN START'],
  ['reportStep', 'REPORT TIMESTEP'],
  ['reportStart', 'REPORT START'],
  ['ruleStep', 'RULE TIMESTEP'],
  ['startClockTime', 'START CLOCKTIME'],
];

export function timeRows(times: Times): InpRows {
  // Left out, the reporting step would be an hour, and would cut longer steps short.
  const all = { ...times, reportStep: times.reportStep ?? times.patternStep };
  return TIME_WORDS.flatMap(([field, words]) => (all[field] === undefined ? [] : [[words, inpTime(all[field])]]));
}

export function optionRows({ options = {}, demandMultiplier }: Operation, unit: InpUnits): InpRows {
  const { pressureUnit, demandModel, emitterBackflow } = options;
  const rows: [string, string | number | undefined][] = [
    ['PRESSURE', pressureUnit],
    ['DEMAND MULTIPLIER', demandMultiplier],
    ['DEMAND MODEL', demandModel],
    ['BACKFLOW ALLOWED', emitterBackflow === false ? 'NO' : undefined],
  ];
  for (const [field, words, quantity] of NUMERIC_OPTIONS) {
    const value = options[field];
    rows.push([words, value && quantity ? value / unit[quantity] : value]);
  }
  return rows.flatMap(([words, value]) => (value === undefined ? [] : [[words, value]]));
}
