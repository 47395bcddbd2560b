// The parts of a problem file that describe a model's run.
import { z } from 'zod';
import { PRESSURE_UNITS, RULE_ATTRIBUTES } from '../../core/network/operation.js';
import {
  MAX_CONTROLS,
  MAX_EDGES,
  MAX_MULTIPLIERS,
  MAX_PATTERNS,
  MAX_RULE_CLAUSES,
  MAX_RULES,
  MAX_TRIALS,
} from '../shared/limits.js';
import { flag, id, notNegative, number, positive, record, text } from './fields.js';

/** EPANET counts seconds in 32 bits, and adds two times. */
const LATEST_SECOND = 2 ** 30;

const whole = (schema: z.ZodNumber): z.ZodNumber => schema.refine(Number.isInteger, 'must be a whole number');
const seconds = whole(z.number().nonnegative().max(LATEST_SECOND));
const step = whole(z.number().positive().max(LATEST_SECOND));
const count = whole(z.number().positive().max(MAX_TRIALS));
const status = z.enum(['OPEN', 'CLOSED', 'ACTIVE']).optional();
const state = { status, setting: number.optional() };
const actions = z.array(record({ link: id, ...state })).max(MAX_RULE_CLAUSES);
const price = { pricePerKilowattHour: notNegative.optional(), pricePattern: id.optional() };

export const linkStateSchema = record(state);
export const demandsSchema = z.array(record({ base: number, pattern: id.optional(), name: text.optional() }));
export const tankSchema = record({
  elevation: number,
  minLevel: notNegative,
  maxLevel: notNegative,
  diameter: positive,
  minVolume: notNegative.optional(),
  volumeCurve: z
    .array(record({ level: number, volume: number }))
    .min(1)
    .optional(),
  canOverflow: flag,
  initialLevel: notNegative.optional(),
});
export const pumpEnergySchema = record({
  efficiencyCurve: z
    .array(record({ flow: notNegative, efficiency: notNegative.max(1) }))
    .min(1)
    .optional(),
  ...price,
});

const control = record({
  link: id,
  ...state,
  time: seconds.optional(),
  clockTime: seconds.optional(),
  node: id.optional(),
  above: number.optional(),
  below: number.optional(),
  disabled: flag,
});
const condition = record({
  join: z.enum(['AND', 'OR']).optional(),
  object: z.enum(['NODE', 'LINK', 'SYSTEM']),
  id: id.optional(),
  attribute: z.enum([...new Set(Object.values(RULE_ATTRIBUTES).flat())]),
  relation: z.enum(['=', '<>', '<', '<=', '>', '>=']),
  status,
  value: number.optional(),
});
const rule = record({
  id,
  conditions: z.array(condition).min(1).max(MAX_RULE_CLAUSES),
  actions: actions.min(1),
  elseActions: actions.optional(),
  priority: number.optional(),
  disabled: flag,
});
const options = record({
  trials: count,
  accuracy: positive,
  extraTrials: whole(z.number().nonnegative().max(MAX_TRIALS)),
  checkFrequency: count,
  maxCheck: count,
  dampLimit: number,
  headError: notNegative,
  flowChange: notNegative,
  headTolerance: positive,
  flowTolerance: positive,
  gradientTolerance: positive.lt(1),
  specificGravity: positive,
  pressureUnit: z.enum(PRESSURE_UNITS),
  demandModel: z.enum(['DDA', 'PDA']),
  minimumPressure: notNegative,
  requiredPressure: notNegative,
  pressureExponent: positive,
  emitterBackflow: z.boolean(),
}).partial();

export const operationSchema = record({
  times: record({
    duration: seconds,
    hydraulicStep: step,
    patternStep: step,
    patternStart: seconds.optional(),
    reportStep: step.optional(),
    reportStart: seconds.optional(),
    ruleStep: step.optional(),
    startClockTime: seconds.optional(),
  }),
  patterns: z
    .array(record({ id, multipliers: z.array(number).min(1).max(MAX_MULTIPLIERS) }))
    .max(MAX_PATTERNS)
    .optional(),
  controls: z.array(control).max(MAX_CONTROLS).optional(),
  rules: z.array(rule).max(MAX_RULES).optional(),
  demandMultiplier: positive.optional(),
  pumpEnergy: record({ efficiency: positive.max(1).optional(), ...price }).optional(),
  leaks: z
    .array(record({ link: id, area: notNegative, expansion: notNegative }))
    .max(MAX_EDGES)
    .optional(),
  options: options.optional(),
  momentHours: notNegative.optional(),
});
