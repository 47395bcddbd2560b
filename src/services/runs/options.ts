import type { DesignOptions } from '../../core/search/options.js';
import { convertFields, type Convert } from '../../formats/shared/units.js';
import type { DesignOptionsInput } from '../generated/types.js';
import { refuseAny, userError, type Field } from '../shared/errors.js';
import { isStorable, withoutNulls } from '../shared/input.js';
import type { Limits } from '../shared/limits.js';

export function convertOptions<Options extends Partial<DesignOptions>>(options: Options, convert: Convert): Options {
  const lengths = { minSegmentLength: 'length', segmentRounding: 'length' } as const;
  return { ...options, ...convertFields<Partial<DesignOptions>>(options, lengths, convert) };
}

export interface OptionRules {
  toSi: Convert;
  limits: Limits;
  /** Options that the mutation sets itself. */
  reserved?: (keyof DesignOptions)[];
}

/** The options that were given, in SI. The core checks their ranges; this checks what the server adds to that. */
export function givenOptions(
  input: DesignOptionsInput | null | undefined,
  { toSi, limits, reserved = [] }: OptionRules,
  field: Field = ['options'],
): Partial<DesignOptions> {
  const options = withoutNulls(input ?? {});
  const complaints = new Map(reserved.filter((name) => name in options).map((name) => [name, 'cannot be set here']));
  if ((options.timeLimitSeconds ?? 0) > limits.maxRunSeconds) {
    complaints.set('timeLimitSeconds', `must be at most ${limits.maxRunSeconds} on this server`);
  }
  if (options.startTree?.some((id) => !isStorable(id))) complaints.set('startTree', 'holds an id that is not text');
  refuseAny([...complaints].map(([name, text]) => userError('INVALID_VALUE', `${name} ${text}.`, [...field, name])));
  return convertOptions(options, toSi);
}
