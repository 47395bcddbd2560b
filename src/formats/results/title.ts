// What a design goes by until someone names it.
import type { Units } from '../../core/network/units.js';
import { buildRulesOf, DEFAULT_OPTIONS, withDefaults, type DesignOptions } from '../../core/search/options.js';

/** Its options that are not the defaults, most telling first. Takes them in SI. */
export function optionsInWords(given: Partial<DesignOptions>, units: Pick<Units, 'length'>): string {
  const options = withDefaults(given, units);
  const { buildable, redundancy, failureDemand, method, timeLimitSeconds, seed } = options;
  const usual = Object.values(buildRulesOf(withDefaults({ buildable }, units)));
  const hasOwnRules = Object.values(buildRulesOf(options)).some((value, at) => Math.abs(+value - +usual[at]) > 1e-9);
  const parts = [
    hasOwnRules ? 'Own building rules' : buildable ? 'Buildable' : 'Least cost',
    { NONE: 'no redundancy', CONNECTED: 'connected', SUPPLY: `${+(100 * failureDemand).toFixed(1)}% supply` }[
      redundancy
    ],
    options.parallelLinks && 'standby pipes',
    options.searchLayout ? options.layout === 'KEEP' && 'every street' : 'a given tree',
    options.sizing === 'SINGLE' && 'one size a link',
    method === 'THESIS' && 'thesis method',
    options.sourceAllocation !== DEFAULT_OPTIONS.sourceAllocation && `sources by ${options.sourceAllocation}`,
    timeLimitSeconds !== undefined && `${timeLimitSeconds} s`,
    seed !== DEFAULT_OPTIONS.seed && `seed ${seed}`,
  ];
  return parts.filter(Boolean).join(', ');
}
