// How a model is run: its times, options, patterns, energy and leaks.
import { NUMERIC_OPTIONS } from '../../core/hydraulics/epanet/inp-options.js';
import type { Toolkit } from '../../core/hydraulics/epanet/toolkit.js';
import {
  PRESSURE_UNITS,
  type HydraulicOptions,
  type Leak,
  type Operation,
  type PumpEnergy,
  type Times,
} from '../../core/network/operation.js';
import { quoted } from '../../core/network/validation/place.js';
import { definedFields } from '../problem-file/draft.js';
import { rowsOf, type InpRow, type Sections } from '../shared/inp-sections.js';
import { MAX_TRIALS } from '../shared/limits.js';
import type { Notes } from '../shared/notes.js';
import { isWord, rounded, type InpModel } from './model.js';
import { readControls, readRules } from './read-controls.js';

export const Time = {
  Duration: 0,
  Step: 1,
  PatternStep: 3,
  PatternStart: 4,
  ReportStep: 5,
  ReportStart: 6,
  RuleStep: 7,
  Clock: 10,
};

/** Before the model is run, which changes them. */
export function readTimes(toolkit: Toolkit): Times {
  const time = (code: number): number => toolkit.integer('gettimeparam', code);
  const [hydraulicStep, ruleStep] = [time(Time.Step), time(Time.RuleStep)];
  return definedFields({
    duration: time(Time.Duration),
    hydraulicStep,
    patternStep: time(Time.PatternStep),
    patternStart: time(Time.PatternStart) || undefined,
    reportStep: time(Time.ReportStep),
    reportStart: time(Time.ReportStart) || undefined,
    ruleStep: ruleStep === Math.floor(hydraulicStep / 10) ? undefined : ruleStep,
    startClockTime: time(Time.Clock) || undefined,
  });
}

/** The field after the words, in the last row that has them. */
export function optionIn(sections: Sections, words: string): string | undefined {
  // Four letters would not tell HEADERROR from HEADLOSS.
  const starts = words.split(' ').map((word) => word.slice(0, word.startsWith('HEAD') ? 5 : 4));
  const isMeant = ({ fields }: InpRow): boolean =>
    fields.length > starts.length && starts.every((start, at) => isWord(fields[at], start));
  return rowsOf(sections, 'OPTIONS').findLast(isMeant)?.fields[starts.length];
}

/** Pressures are still in the file's unit of pressure. */
export function readOptions(sections: Sections): HydraulicOptions {
  const options: HydraulicOptions = {};
  for (const [field, words] of NUMERIC_OPTIONS) {
    const value = Number(optionIn(sections, words));
    if (Number.isFinite(value)) options[field] = value;
  }
  for (const field of ['trials', 'extraTrials', 'checkFrequency', 'maxCheck'] as const)
    options[field] &&= Math.min(Math.trunc(options[field]), MAX_TRIALS);
  const goesOn = isWord(optionIn(sections, 'UNBALANCED'), 'CONT') && !(Number(options.extraTrials) < 0);
  const pressureWords = rowsOf(sections, 'OPTIONS').flatMap(({ fields }) =>
    isWord(fields[0], 'PRES') ? fields[1] : [],
  );
  return definedFields({
    ...options,
    extraTrials: goesOn ? (options.extraTrials ?? 0) : undefined,
    pressureUnit: pressureWords.flatMap((word) => PRESSURE_UNITS.filter((unit) => isWord(word, unit))).at(-1),
    demandModel: isWord(optionIn(sections, 'DEMAND MODEL'), 'PDA') ? 'PDA' : undefined,
    emitterBackflow: isWord(optionIn(sections, 'BACKFLOW ALLOWED'), 'NO') ? false : undefined,
  });
}

export function readOperation(model: InpModel, times: Times, demandMultiplier: number, notes: Notes): Operation {
  const options = readOptions(model.sections);
  for (const field of ['minimumPressure', 'requiredPressure'] as const) options[field] &&= model.head(options[field]);
  const leaks = readLeaks(model, notes);
  return definedFields({
    times,
    patterns: [...model.patterns].map(([id, multipliers]) => ({ id, multipliers })),
    controls: readControls(model),
    rules: readRules(model),
    demandMultiplier: demandMultiplier === 1 ? undefined : demandMultiplier,
    leaks: leaks.length > 0 ? leaks : undefined,
    options: definedFields(options),
  });
}

function noteUnread({ origin, fields }: InpRow, notes: Notes): void {
  notes.alert(
    'INVALID_VALUE',
    origin,
    `The row ${quoted(fields.join(' '))} could not be read, and is not carried over.`,
  );
}

/** The rows under [LEAKAGE] that can be read. A stale one is no reason to refuse a model. */
export function leakRows(sections: Sections): InpRow[] {
  const rows = rowsOf(sections, 'LEAKAGE');
  const pipes = new Set(rows.length > 0 ? rowsOf(sections, 'PIPES').map(({ fields: [id] }) => id) : []);
  return rows.filter(({ fields: [id, area, growth] }) => pipes.has(id) && Number(area) >= 0 && Number(growth) >= 0);
}

function readLeaks(model: InpModel, notes: Notes): Leak[] {
  const readable = new Set(leakRows(model.sections));
  const leaks = new Map<string, Leak>();
  for (const row of rowsOf(model.sections, 'LEAKAGE')) {
    const [name, area, expansion] = [row.fields[0], Number(row.fields[1]), Number(row.fields[2])];
    if (readable.has(row)) leaks.set(name, { link: model.edgeId(name), area, expansion });
    else noteUnread(row, notes);
  }
  return [...leaks.values()];
}

/** By the pump's name in the file; the empty name stands for all pumps. A stale row is no reason to refuse a model. */
export function readEnergy(model: InpModel, notes: Notes): Map<string, PumpEnergy> {
  const energies = new Map<string, PumpEnergy>();
  for (const row of rowsOf(model.sections, 'ENERGY')) {
    const { fields } = row;
    if (isWord(fields[0], 'DEMA') || (isWord(fields[0], 'GLOB') && fields.length < 3)) continue;
    const name = isWord(fields[0], 'GLOB') ? '' : fields[1];
    const energy =
      name === '' || model.typeOf(name) === 'PUMP' ? energyIn(fields, model.edges.get(name), model) : undefined;
    if (energy) energies.set(name, { ...energies.get(name), ...energy });
    else noteUnread(row, notes);
  }
  return energies;
}

function energyIn(fields: string[], pump: InpRow | undefined, model: InpModel): PumpEnergy | undefined {
  const [word, value] = fields.slice(-2);
  const share = (percent: number): number => rounded(Math.min(Math.max(percent, 0), 100) / 100);
  if (isWord(word, 'PRIC') && Number(value) >= 0) return { pricePerKilowattHour: Number(value) };
  if (isWord(word, 'PATT') && model.pattern(value)) return { pricePattern: value };
  if (!isWord(word, 'EFFI')) return undefined;
  if (!pump) return Number(value) > 0 ? { efficiency: share(Number(value)) } : undefined;
  if (!model.curves.has(value)) return undefined;
  const points = model.curve(value, 'EFFICIENCY', pump);
  return { efficiencyCurve: points.map(([flow, percent]) => ({ flow, efficiency: share(percent) })) };
}
