// Turns the schema's complaints into sentences that name the place and the cause.
import type { z } from 'zod';
import type { Fault } from '../../core/network/fault.js';
import { faultAt, quoted, type Path } from '../../core/network/validation/place.js';

const KINDS: Record<string, string> = {
  number: 'a finite number',
  string: 'text in quotes',
  boolean: 'true or false',
  array: 'a list',
  object: 'an object',
};

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The faults of `value`, which lies at `base` within `root`. */
export function fieldFaults(schema: z.ZodType, value: unknown, root: object, base: Path = []): Fault[] {
  if (schema.safeParse(value).success) return [];
  const issues = schema.safeParse(value, { reportInput: true }).error?.issues ?? [];
  return issues.flatMap((issue) => {
    const path = [...base, ...(issue.path as Path)];
    if (issue.code === 'unrecognized_keys') {
      const hints = issue.message.split('\n');
      return issue.keys.map((key, at) =>
        faultAt(root, 'UNKNOWN_FIELD', [...path, key], `is not a field. ${hints[at]}`),
      );
    }
    if (issue.input === undefined) return faultAt(root, 'MISSING', path, 'is missing.');
    return faultAt(root, 'INVALID_VALUE', path, `${demandOf(issue)}, but is ${shown(issue.input)}.`);
  });
}

function demandOf(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'invalid_type':
      return `must be ${KINDS[issue.expected] ?? issue.expected}`;
    case 'invalid_value':
      return `must be ${issue.values.length > 1 ? 'one of ' : ''}${issue.values.join(', ')}`;
    case 'too_small':
      if (issue.origin === 'array') return 'must have an entry';
      if (issue.minimum === 0) return issue.inclusive ? 'must not be negative' : 'must be above 0';
      return `must be at least ${issue.minimum}`;
    case 'too_big':
      if (issue.origin === 'array') return `must have at most ${issue.maximum.toLocaleString('en')} entries`;
      return `must be at most ${issue.maximum}${issue.origin === 'string' ? ' characters long' : ''}`;
    default:
      return issue.message;
  }
}

function shown(value: unknown): string {
  if (typeof value === 'string') return quoted(value);
  if (Array.isArray(value)) return value.length === 0 ? 'an empty list' : 'a list';
  return isRecord(value) ? 'an object' : String(value);
}
