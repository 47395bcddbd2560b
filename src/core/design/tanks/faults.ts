// What cannot be designed together with new tanks, and tanks that provably cannot be had.
import type { Fault } from '../../network/fault.js';
import { needsRun } from '../../network/period.js';
import type { Problem } from '../../network/problem.js';
import { tankFor } from '../../network/storage.js';
import { listed } from '../../network/validation/place.js';
import type { DesignOptions } from '../../search/options.js';

export function tankFaults(problem: Problem, { method }: DesignOptions): Fault[] {
  const { storage, junctions, loadings, fire, operation } = problem;
  if (!storage) return [];
  const idsWhere = (holds: (junction: Problem['junctions'][number]) => unknown): string =>
    listed(junctions.filter(holds).map(({ id }) => id));
  const [inflows, emitters] = [idsWhere(({ demand }) => demand < 0), idsWhere(({ emitter }) => emitter)];
  const tooLarge = idsWhere(({ demand }) => storage.prices.length > 0 && !tankFor(storage, demand));
  const isOpen = junctions.some(({ tank }) => tank !== 'FORBIDDEN') || junctions.every(({ demand }) => demand === 0);
  const refusals: [holds: unknown, complaint: string][] = [
    [method === 'THESIS', 'cannot be designed by the thesis method, which knows no tanks. Use the best method.'],
    [needsRun(problem), "cannot be designed for a model's whole run. Pick a moment of mean demand."],
    [loadings.length > 0, 'cannot be designed with loadings: their hours of filling and drawing give the peaks.'],
    [fire, 'cannot be designed with a fire, for which a new tank holds no reserve.'],
    [inflows, `cannot be designed where junctions put water in: ${inflows}.`],
    [emitters, `cannot be designed with emitters, whose daily draw is unknown: ${emitters}.`],
    [operation?.leaks?.length, 'cannot be designed with leaks, whose daily draw is unknown.'],
    [tooLarge, `are all too small for the demand at ${tooLarge}. Add a price for a larger one.`],
    [!isOpen, 'have nowhere to stand: every junction forbids one.'],
  ];
  return refusals.flatMap(([holds, complaint]) =>
    holds ? { code: 'UNSUPPORTED' as const, message: `New tanks ${complaint}`, path: ['storage'] } : [],
  );
}
