import type { StopReason } from '../../core/network/design.js';
import type { DesignOrigin } from '../../formats/shared/design-origin.js';
import { variationInWords } from '../designs/title.js';
import { related, visibleRows } from '../shared/access.js';
import type { Caller } from '../shared/caller.js';
import { globalId } from '../shared/ids.js';
import type { DesignRow } from '../shared/rows.js';

/** As much as the caller could ask for: the holder of a link learns nothing of the project or its people. */
export async function originOf(caller: Caller, design: DesignRow): Promise<DesignOrigin> {
  const run = await related(caller, 'Run', design.runId);
  const version = await related(caller, 'ScenarioVersion', design.scenarioVersionId);
  const { units } = await related(caller, 'NetworkVersion', version.networkVersionId);
  const open = {
    designId: globalId('Design', design.id),
    createdAt: design.createdAt,
    options: run.options,
    stopReason: (run.stopReason ?? undefined) as StopReason | undefined,
    variation: variationInWords(run, units),
  };
  if (caller.link) return open;
  return {
    ...open,
    project: (await related(caller, 'Project', design.projectId)).name,
    scenario: (await related(caller, 'Scenario', design.scenarioId)).name,
    version: version.number,
    author: (await visibleRows(caller, 'User', [design.authorId])).at(0)?.name,
    engineVersion: run.engineVersion ?? undefined,
  };
}
