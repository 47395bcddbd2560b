import { quoted } from '../../core/network/validation/place.js';
import type { HydrantFlow } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import { Prisma } from '../../db/generated/client.js';
import type { FireFlowAnalysisStartInput } from '../generated/types.js';
import { enqueue } from '../runs/queue.js';
import { logged } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { withoutNulls } from '../shared/input.js';
import { BY_POSITION, NEWEST_FIRST, ownedList, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import { analysedNetwork } from './analysed-network.js';

const inThread = workerTasks<typeof import('./existing-network.js')>(new URL('./existing-network.js', import.meta.url));

export async function startFireFlowAnalysis(caller: Caller, input: FireFlowAnalysisStartInput): Promise<string> {
  const { designId, inputs, owner, scenario, toSi, refuse } = await analysedNetwork(caller, input);
  const options = withoutNulls({
    loadingId: input.loadingId,
    residualPressure: toSi('length', input.residualPressure ?? undefined),
    ignoreLowJunctions: input.ignoreLowJunctions,
  });
  refuse(await inThread(caller, 'fireFlowAnalysisFaults', inputs, options, designId !== undefined));
  return logged(caller, async (tx) => {
    const subject = await tx.fireFlowAnalysis.create({ data: { ...owner, designId, options } });
    await enqueue(tx, caller.limits, { teamId: owner.teamId, kind: 'FIRE_FLOW_ANALYSIS', ids: [subject.id] });
    const summary = `Started a fire flow analysis in ${quoted(scenario.name)}`;
    return { action: 'fireFlowAnalysisStart', type: 'FireFlowAnalysis', subject, summary };
  });
}

export const designFireFlows = ownedList<Rows['FireFlowAnalysis']>('FireFlowAnalysis', 'designId', NEWEST_FIRST);

export const existingNetworkFireFlows: List<Rows['FireFlowAnalysis']> = {
  ...ownedList('FireFlowAnalysis', 'scenarioVersionId', NEWEST_FIRST),
  where: Prisma.sql`t."designId" IS NULL`,
};

export const hydrantFlows = ownedList<{ result: HydrantFlow }>('HydrantFlow', 'analysisId', BY_POSITION);
