// A design's lower bound and marginal prices, and the diagnosis of a run without a design.
import {
  confirmationInWords,
  cureToFile,
  diagnosisToFile,
  standingInWords,
} from '../../../formats/results/diagnosis.js';
import {
  boundInWords,
  convertDrivers,
  driversInWords,
  gapOf,
  type Wording,
} from '../../../formats/results/explanation.js';
import { cureRun } from '../../../services/scenarios/cures.js';
import type { Context } from '../../context.js';
import type { Resolvers } from '../../generated/resolvers.js';
import { returning } from '../../mutation.js';
import { networkOf } from '../../network-view.js';
import { problemOf } from '../problems/problems.js';
import type { DesignRow } from '../../../services/shared/rows.js';

async function wordingOf(design: DesignRow, context: Context): Promise<Wording> {
  const { units, headLoss } = await networkOf(context, design);
  return { units, headLoss, currency: design.currency ?? undefined };
}

function located<Item extends { id?: string; inFire?: true }>(
  item: Item,
): Omit<Item, 'inFire'> & { elementId: Item['id']; inFire: boolean } {
  return { ...item, elementId: item.id, inFire: item.inFire ?? false };
}

export const explanations: Resolvers = {
  Mutation: { runCure: returning('Run', cureRun) },
  Design: {
    async lowerBound(design, _, context) {
      const { lowerBound, totalCost: total } = design;
      if (!lowerBound) return null;
      const notes = boundInWords(await wordingOf(design, context), { cost: { total }, lowerBound });
      return { ...lowerBound, gap: gapOf(lowerBound, total), notes };
    },
    async costDrivers(design, _, context) {
      const { costDrivers, totalCost: total } = design;
      if (!costDrivers) return null;
      const shown = convertDrivers(costDrivers, (await networkOf(context, design)).fromSi);
      const notes = driversInWords(await wordingOf(design, context), { cost: { total }, costDrivers });
      return { ...shown, limits: shown.limits.map((limit) => ({ ...limit, elementId: limit.id })), notes };
    },
  },
  Run: {
    async diagnosis(run, _, context) {
      const { diagnosis } = run;
      if (!diagnosis) return null;
      const { network, currency } = await problemOf(context, run);
      const wording = { units: network.units, headLoss: network.headLoss, currency };
      const cures = diagnosis.cures.map((cure) => {
        const shown = cureToFile(wording, cure);
        return { ...shown, changes: shown.changes.map(located), confirmation: confirmationInWords(wording, cure) };
      });
      const proofs = diagnosisToFile(wording, diagnosis).proofs.map(located);
      return { ...diagnosis, proofs, cures, notes: standingInWords(diagnosis) };
    },
  },
};
