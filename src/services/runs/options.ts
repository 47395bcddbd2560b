import { withDefaults, type DesignOptions } from '../../core/search/options.js';
import { BUILD_RULES } from '../../formats/results/result-quantities.js';
import { convertFields, type Convert } from '../../formats/shared/units.js';
import type { DesignOptionsInput } from '../generated/types.js';
import { refuseAny, userError, type Field } from '../shared/errors.js';
import { isStorable, withoutNulls } from '../shared/input.js';
import type { Limits } from '../shared/limits.js';

function convertOptions<Options extends Partial<DesignOptions>>(options: Options, convert: Convert): Options {
  return { ...options, ...convertFields<Partial<DesignOptions>>(options, BUILD_RULES, convert) };
}

/** A run stored before an option existed had its default. */
export function shownOptions(stored: DesignOptions, fromSi: Convert): DesignOptions {
  return convertOptions(withDefaults(stored), fromSi);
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
