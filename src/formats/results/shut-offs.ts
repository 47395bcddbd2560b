// A design's isolation valves, as tables and in words. Each takes the design in SI.
import type { Design } from '../../core/network/design.js';
import type { DesignedValve } from '../../core/network/isolation.js';
import type { Problem } from '../../core/network/problem.js';
import { quoted } from '../../core/network/validation/place.js';
import { counted } from '../shared/notes.js';
import { converterOf, unitLabels } from '../shared/units.js';

/** Smallest size first. */
export function valvesBySize(valves: DesignedValve[] = []): { diameter: number; count: number; cost: number }[] {
  const sizes = new Map<number, { diameter: number; count: number; cost: number }>();
  for (const { diameter, cost } of valves) {
    const size = sizes.get(diameter) ?? { diameter, count: 0, cost: 0 };
    sizes.set(diameter, { diameter, count: size.count + 1, cost: size.cost + cost });
  }
  return [...sizes.values()].sort((a, b) => a.diameter - b.diameter);
}

/** The promise, and then each exception to it. Empty without a limit on shut-offs. */
export function shutOffsInWords(problem: Problem, { shutOffs }: Design): string[] {
  if (!shutOffs) return [];
  const { maxDemand, largestDemand, valveCount, provenFewest, exceptionCount, exceptions } = shutOffs;
  const flow = (value: number): string =>
    `${+converterOf(problem).fromSi('flow', value).toPrecision(4)} ${unitLabels(problem.units).flow}`;
  const but = exceptionCount > 0 ? `, except in ${counted(exceptionCount, 'place')} where no valves can help` : '';
  const proof =
    valveCount === 0 ? '' : provenFewest ? ' No fewer would do on these pipes.' : ' That is not proven the fewest.';
  const unlisted = exceptionCount - exceptions.length;
  return [
    `With ${counted(valveCount, 'new isolation valve')}, no shut-off takes more than ${flow(maxDemand)}${but}. The worst takes ${flow(largestDemand)}.${proof}`,
    ...exceptions.map(({ reason, linkId, junctionId = '', demand }) => {
      const place = linkId === undefined ? `Junction ${quoted(junctionId)}` : `Link ${quoted(linkId)}`;
      const cause = reason === 'BRANCH' ? 'starts a branch with no other feed' : 'alone draws more than the limit';
      return `${place} ${cause}. Its shut-off takes ${flow(demand)}.`;
    }),
    ...(unlisted > 0 ? [`A failure analysis lists the other ${counted(unlisted, 'place')}.`] : []),
  ];
}
