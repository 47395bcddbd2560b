// Every reason why this problem cannot be designed with these options. Empty where it can.
import type { Fault } from '../network/fault.js';
import { withoutForbidden } from '../network/forbidden.js';
import { needsRun } from '../network/period.js';
import type { Problem } from '../network/problem.js';
import { liningFor } from '../network/renewals.js';
import { faultAt, listed } from '../network/validation/place.js';
import { structuralFaults } from '../network/validation/structure.js';
import { DEFAULT_OPTIONS, OPTION_CHOICES, withDefaults, type DesignOptions } from '../search/options.js';
import { tankFaults } from './tanks/faults.js';
import { zoneFaults } from './zones/faults.js';

export function designFaults(problem: Problem, given: Partial<DesignOptions>): Fault[] {
  const options = withDefaults(given, problem.units);
  return [
    ...optionFaults(options),
    ...startTreeFaults(withoutForbidden(problem), options),
    ...structuralFaults(problem),
    ...missingParts(problem),
    ...missingLinings(problem),
    ...unsupported(problem, options),
    ...tankFaults(problem, options),
    ...zoneFaults(problem, options),
  ];
}

function optionFault(code: Fault['code'], name: string, complaint: string): Fault {
  return { code, message: `The option ${name} ${complaint}`, path: ['options', name] };
}

function optionFaults(options: DesignOptions): Fault[] {
  const { failureDemand, minSegmentLength, segmentRounding, timeLimitSeconds = 1, seed, startTree } = options;
  const isLength = (value: number): boolean => Number.isFinite(value) && value >= 0;
  const choices = Object.entries<readonly string[]>(OPTION_CHOICES).map(([name, values]): [string, boolean, string] => [
    name,
    values.includes(options[name as keyof typeof OPTION_CHOICES]),
    `must be one of ${values.join(', ')}.`,
  ]);
  const rules: [name: string, holds: boolean, complaint: string][] = [
    ...choices,
    ['failureDemand', failureDemand > 0 && failureDemand <= 1, 'must be above 0 and at most 1.'],
    ['minSegmentLength', isLength(minSegmentLength), 'must be a length of 0 or more.'],
    ['segmentRounding', isLength(segmentRounding), 'must be a length of 0 or more.'],
    ['minDiameter', isLength(options.minDiameter), 'must be a diameter of 0 or more.'],
    ['designVelocity', isLength(options.designVelocity), 'must be a velocity of 0 or more.'],
    ['maxSizes', Number.isInteger(options.maxSizes) && options.maxSizes >= 0, 'must be a whole number of 0 or more.'],
    ['timeLimitSeconds', Number.isFinite(timeLimitSeconds) && timeLimitSeconds > 0, 'must be a number above 0.'],
    ['seed', Number.isSafeInteger(seed), 'must be a whole number.'],
    [
      'searchLayout',
      options.searchLayout || startTree !== undefined,
      'can be off only when there is a startTree to size.',
    ],
  ];
  const known = [...Object.keys(DEFAULT_OPTIONS), 'timeLimitSeconds', 'startTree'];
  return [
    ...Object.keys(options).flatMap((name) =>
      known.includes(name) ? [] : optionFault('UNKNOWN_FIELD', name, 'does not exist.'),
    ),
    ...rules.flatMap(([name, holds, complaint]) => (holds ? [] : optionFault('INVALID_VALUE', name, complaint))),
  ];
}

/** A search may start from what is left of an earlier tree, but a tree to be sized must be all there. */
function startTreeFaults({ links, pumps, valves }: Problem, { startTree = [], searchLayout }: DesignOptions): Fault[] {
  const ids = new Set([...links, ...pumps, ...valves].map(({ id }) => id));
  const unknown = startTree.filter((id) => !ids.has(id));
  if (unknown.length === 0 || (searchLayout && unknown.length < startTree.length)) return [];
  const others = unknown.length > 1 ? ` and ${unknown.length - 1} more` : '';
  return [optionFault('UNKNOWN_ID', 'startTree', `has link "${unknown[0]}"${others}, which the network does not.`)];
}

function missingParts(problem: Problem): Fault[] {
  const parts: [name: string, isMissing: boolean, need: string][] = [
    ['catalogue', problem.catalogue.length === 0, 'a design needs pipe sizes and their prices'],
    ['limits', !problem.limits, 'a design needs a minimum pressure'],
    ['energy', !problem.energy && problem.pumps.some((pump) => pump.site), 'a pump site needs a price for its energy'],
  ];
  return parts.flatMap(([name, isMissing, need]) =>
    isMissing ? faultAt(problem, 'MISSING', [name], `is missing: ${need}.`) : [],
  );
}

function missingLinings(problem: Problem): Fault[] {
  const ids = problem.links.flatMap(({ id, existing, allowLining }) =>
    allowLining && existing && !liningFor(problem, existing) ? id : [],
  );
  if (ids.length === 0) return [];
  const lack = problem.linings?.length ? 'has no entry wide enough' : 'is missing: a design needs a price';
  return [faultAt(problem, 'MISSING', ['linings'], `${lack} for the pipes that may be lined: ${listed(ids)}.`)];
}

function unsupported(problem: Problem, { method, redundancy, sourceAllocation }: DesignOptions): Fault[] {
  const faults: Fault[] = [];
  const refuse = (path: Fault['path'], complaint: string): number =>
    faults.push(faultAt(problem, 'UNSUPPORTED', path, complaint));
  const refuseOption = (name: string, complaint: string): number =>
    faults.push(optionFault('UNSUPPORTED', name, complaint));

  problem.pumps.forEach(({ site }, index) => {
    if (!site || !needsRun(problem)) return;
    refuse(
      ['pumps', index, 'site'],
      "cannot be designed for a model's run. Give the pump a curve, or design for one moment.",
    );
  });
  const sourceIds = new Set(problem.sources.map(({ id }) => id));
  problem.valves.forEach(({ type, status, to }, index) => {
    if (type === 'PRV' && !status && sourceIds.has(to))
      refuse(['valves', index, 'to'], 'is a source, whose pressure no PRV can set.');
  });

  if (method === 'THESIS' && redundancy === 'SUPPLY') {
    refuseOption('redundancy', 'cannot be SUPPLY with the THESIS method, which does not size for failures. Use BEST.');
  }
  if (method === 'THESIS' && problem.fire) {
    refuseOption(
      'method',
      'cannot be THESIS for a problem with a fire, which that method does not size for. Use BEST.',
    );
  }
  if (method === 'THESIS' && problem.sources.length > 1 && problem.loadings.length > 1 && !needsRun(problem)) {
    refuseOption(
      'method',
      'cannot be THESIS for several sources under several loadings, as it fixes one supply a source. Use BEST.',
    );
  }
  if (method === 'BEST' && sourceAllocation !== DEFAULT_OPTIONS.sourceAllocation) {
    refuseOption(
      'sourceAllocation',
      'applies only to the THESIS method. BEST moves demand between sources as it searches.',
    );
  }
  return faults;
}
