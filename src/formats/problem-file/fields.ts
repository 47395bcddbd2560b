// The kinds of value that a problem file is made of.
import { z } from 'zod';
import { suggestion } from './suggestion.js';

const MAX_TEXT_LENGTH = 255;
/** Far beyond any real value, and small enough that no product of two overflows. */
const LARGEST = 1e15;

/** Refuses unknown fields. Its message for them is one line for each, in order. */
export function record<Shape extends z.ZodRawShape>(shape: Shape): z.ZodObject<Shape, z.core.$strict> {
  const known = Object.keys(shape);
  return z.strictObject(shape, {
    error: (issue) =>
      issue.code === 'unrecognized_keys' ? issue.keys.map((key) => suggestion(key, known)).join('\n') : undefined,
  });
}

export const number = z.number().min(-LARGEST).max(LARGEST);
export const positive = z.number().positive().max(LARGEST);
export const notNegative = z.number().nonnegative().max(LARGEST);
export const flag = z.boolean().optional();
export const text = z
  .string()
  .max(MAX_TEXT_LENGTH)
  .refine((value) => !/[\p{Cc}\p{Cs}]/u.test(value), 'must not hold line breaks or control characters');
export const id = text.refine((value) => value.trim() !== '', 'must not be empty');
