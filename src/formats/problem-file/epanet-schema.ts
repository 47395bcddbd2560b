// The text that a problem file keeps of an EPANET model. It is written into models, so it must be harmless there.
import { z } from 'zod';
import { KEPT_SECTIONS, type KeptSection } from '../../core/network/epanet-text.js';
import { LINE_BYTES, lineComplaint } from '../shared/inp-kept-lines.js';
import { MAX_KEPT_TEXT_BYTES, megabytes } from '../shared/limits.js';
import { notNegative, record } from './fields.js';

const comment = z
  .string()
  .max(LINE_BYTES)
  .refine((value) => !/[\p{Cc}\p{Cs}]/u.test(value), 'must not hold line breaks or control characters');

function linesSchema(section: KeptSection): z.ZodType {
  const line = z.string().superRefine((input, context) => {
    const message = lineComplaint(section, input);
    if (message) context.addIssue({ code: 'custom', message, input });
  });
  return z.array(line).optional();
}

export const epanetSchema = record({
  sections: record(Object.fromEntries(KEPT_SECTIONS.map((section) => [section, linesSchema(section)]))).optional(),
  comments: z
    .array(
      record({
        section: comment,
        id: comment,
        skip: notNegative.optional(),
        above: z.array(comment).optional(),
        beside: comment.optional(),
      }),
    )
    .optional(),
  curveIds: z
    .array(record({ use: z.enum(['HEAD', 'EFFICIENCY', 'VOLUME', 'HEADLOSS']), of: comment, id: comment }))
    .optional(),
}).refine(
  (text) => Buffer.byteLength(JSON.stringify(text)) <= MAX_KEPT_TEXT_BYTES,
  `must be at most ${megabytes(MAX_KEPT_TEXT_BYTES)} long`,
);
