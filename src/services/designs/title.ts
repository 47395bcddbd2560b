import type { Units } from '../../core/network/units.js';
import { optionsInWords } from '../../formats/results/title.js';
import { unitConverter, unitLabels } from '../../formats/shared/units.js';
import { isVariant, type Variation } from '../problems/variation.js';
import { related } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import type { DesignRow, RunRow } from '../shared/rows.js';

export function variationInWords({ demandFactor, minPressure }: Variation, units: Units): string {
  const minimum = unitConverter(units).fromSi('length', minPressure ?? undefined);
  const parts = [
    demandFactor != null && demandFactor !== 1 && `demand × ${demandFactor}`,
    minimum !== undefined && `minimum pressure ${+minimum.toFixed(2)} ${unitLabels(units).length}`,
  ];
  return parts.filter(Boolean).join(' and ');
}

export async function titleOf(caller: Caller, design: DesignRow): Promise<string> {
  const { number, networkVersionId } = await related(caller, 'ScenarioVersion', design.scenarioVersionId);
  const { units } = await related(caller, 'NetworkVersion', networkVersionId);
  return designTitle(design, await related(caller, 'Run', design.runId), number, units);
}

/** No name hides that a design is a variant, and that comes first, where a short field keeps it. */
export function designTitle({ name }: DesignRow, run: RunRow, versionNumber: number, units: Units): string {
  const own = name ?? optionsInWords(run.options, units) + (versionNumber > 1 ? ` (v${versionNumber})` : '');
  return isVariant(run) ? `Variant with ${variationInWords(run, units)}: ${own}` : own;
}
