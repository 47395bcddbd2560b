// What each value in a project file must be. The database's own checks apply on top.
import { z } from 'zod';
import { RULE_NAMES } from '../../core/network/buildability.js';
import { CURE_KINDS } from '../../core/network/explanation.js';
import type { Column } from '../../db/tables.js';
import { isStorable } from '../shared/input.js';
import { LONGEST_PART } from '../shared/packing.js';

const LONGEST_NAME = 300;
const MAX_LABELS = 20;
const LONGEST_TEXT = 100_000;

const text = z.string().refine(isStorable, 'Holds a character that is not text');
const typed = text.max(10_000);
const record = z.looseObject({});
const records = z.array(record);
const listOf = (fields: z.ZodRawShape): z.ZodType => z.array(z.looseObject(fields));
const number = z.number();
const renewalKind = z.enum(['REPLACED', 'LINED']);
const segments = listOf({ diameter: number, length: number });

const BY_TYPE: Record<string, z.ZodType | undefined> = {
  uuid: z.guid().lowercase(),
  text: text.max(LONGEST_TEXT),
  _text: z.array(text),
  int4: z.int32(),
  float8: number,
  bool: z.boolean(),
  timestamptz: z.iso.datetime({ offset: true }).regex(/^2/, 'Must lie between the years 2000 and 2999'),
  jsonb: record,
};

const BY_COLUMN: Record<string, z.ZodType | undefined> = {
  'NetworkPart.elements': text.refine(isPart, `Must be a JSON array of at most ${LONGEST_PART} objects`),
  'Project.description': typed,
  'Comment.body': typed,
  'Design.labels': z.array(text.max(LONGEST_NAME)).max(MAX_LABELS),
  'Run.violations': records,
  'Run.diagnosis': z.looseObject({
    proofs: listOf({ kind: text, id: text, needed: number, available: number }),
    proofCount: z.int32(),
    cures: listOf({
      kind: z.enum(CURE_KINDS),
      cost: number,
      changes: z.array(z.looseObject({ kind: text, from: number, to: number })).min(1),
    }),
  }),
  'Design.lowerBound': z.looseObject({ cost: number, method: text, omissions: z.array(text) }),
  'Design.costDrivers': z.looseObject({ basis: text, limits: listOf({ kind: text, id: text, price: number }) }),
  'Design.redundancy': z.looseObject({ level: text, unprotectedLinks: records }),
  'Design.verification': z.looseObject({ feasible: z.boolean(), epanetVersion: text, violations: records }),
  'Design.sources': listOf({ id: text, head: number, raise: number, cost: number }),
  'Design.pumps': listOf({ id: text, duties: records }),
  'Design.loadings': listOf({ loadingId: text, sources: records }),
  'Design.quantities': listOf({ renewal: renewalKind.optional(), diameter: number, length: number, cost: number }),
  'FireFlowAnalysis.summary': z.looseObject({
    residualPressure: number,
    shortCount: z.int32(),
    lowJunctionIds: z.array(text),
  }),
  'HydrantFlow.result': z.looseObject({ junctionId: text, availableFlow: number }),
  'DesignLink.segments': segments,
  'DesignLink.standbySegments': segments,
  'DesignLink.renewal': z.looseObject({ kind: renewalKind, segments }),
  'Design.buildability': z.looseObject({
    rules: listOf({
      rule: z.enum(RULE_NAMES),
      isAsked: z.boolean(),
      isKept: z.boolean(),
      linkCount: z.int32(),
      linkIds: z.array(text),
      limit: number.optional(),
      worst: number.optional(),
    }),
    extraCost: number.optional(),
  }),
  'Design.shutOffs': z.looseObject({
    maxDemand: number,
    largestDemand: number,
    valveCount: number,
    exceptions: records,
  }),
  'DesignZone.junctionIds': z.array(text),
  'DesignTank.outlets': z.array(text),
  'DesignTank.junctionIds': z.array(text),
  'DesignTank.day': z.looseObject({ neededVolume: number, isTooSmall: z.boolean(), refills: z.boolean() }),
  'SegmentFailure.result': z.looseObject({ linkIds: z.array(text), valves: records }),
};

function isPart(elements: string): boolean {
  try {
    return records.max(LONGEST_PART).safeParse(JSON.parse(elements)).success;
  } catch {
    return false;
  }
}

export function schemaOf(table: string, { name, type, labels, isNullable }: Column): z.ZodType {
  const schema =
    BY_COLUMN[`${table}.${name}`] ??
    (labels && z.enum(labels)) ??
    (name === 'name' ? text.max(LONGEST_NAME) : BY_TYPE[type]);
  if (!schema) throw new Error(`A project file cannot hold ${table}.${name}, of the type ${type}.`);
  return isNullable ? schema.nullable() : schema;
}
