import { quoted } from '../../core/network/validation/place.js';
import type {
  JunctionReliability,
  LinkFailure,
  SegmentFailure,
} from '../../core/reliability/failures/failure-analysis.js';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import type { FailureAnalysisStartInput } from '../generated/types.js';
import { enqueue } from '../runs/queue.js';
import { logged } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { isStorable, withoutNulls } from '../shared/input.js';
import { BY_POSITION, NEWEST_FIRST, ownedList, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { workerTasks } from '../shared/worker-threads.js';
import { analysedNetwork } from './analysed-network.js';

const inThread = workerTasks<typeof import('./existing-network.js')>(new URL('./existing-network.js', import.meta.url));

export async function startFailureAnalysis(caller: Caller, input: FailureAnalysisStartInput): Promise<string> {
  const { designId, inputs, owner, scenario, toSi, refuse } = await analysedNetwork(caller, input);
  const options = withoutNulls({
    loadingId: input.loadingId,
    requiredPressure: toSi('length', input.requiredPressure ?? undefined),
  });
  refuse(await inThread(caller, 'analysisFaults', inputs, options, designId !== undefined));
  return logged(caller, async (tx) => {
    const subject = await tx.failureAnalysis.create({ data: { ...owner, designId, options } });
    await enqueue(tx, caller.limits, { teamId: owner.teamId, kind: 'FAILURE_ANALYSIS', ids: [subject.id] });
    const summary = `Started a failure analysis in ${quoted(scenario.name)}`;
    return { action: 'failureAnalysisStart', type: 'FailureAnalysis', subject, summary };
  });
}

/** For each analysis, the ids that its `JunctionRuns` refer to. The caller may see the analyses. */
export async function analysedJunctionIds(db: Transaction, analysisIds: readonly string[]): Promise<string[][]> {
  const lists = await db.$queryRaw<{ id: string; junctionIds: string[] }[]>`
    SELECT "analysisId" AS id, json_agg("junctionId" ORDER BY position) AS "junctionIds"
    FROM "JunctionAvailability" WHERE "analysisId" = ANY(${analysisIds}::uuid[]) GROUP BY "analysisId"`;
  return analysisIds.map((id) => lists.find((list) => list.id === id)?.junctionIds ?? []);
}

export const designAnalyses = ownedList<Rows['FailureAnalysis']>('FailureAnalysis', 'designId', NEWEST_FIRST);

export const existingNetworkAnalyses: List<Rows['FailureAnalysis']> = {
  ...ownedList('FailureAnalysis', 'scenarioVersionId', NEWEST_FIRST),
  where: Prisma.sql`t."designId" IS NULL`,
};

export function linkFailures(linkId?: string): List<{ result: LinkFailure }> {
  const where =
    linkId === undefined ? undefined : isStorable(linkId) ? Prisma.sql`t."linkId" = ${linkId}` : Prisma.sql`FALSE`;
  return ownedList('LinkFailure', 'analysisId', BY_POSITION, where);
}

export function segmentFailures(linkId?: string | null): List<{ result: SegmentFailure }> {
  const where =
    linkId == null
      ? undefined
      : isStorable(linkId)
        ? Prisma.sql`jsonb_exists(t.result->'linkIds', ${linkId})`
        : Prisma.sql`FALSE`;
  return ownedList('SegmentFailure', 'analysisId', BY_POSITION, where);
}

export const junctionReliabilities = ownedList<{ result: JunctionReliability }>(
  'JunctionAvailability',
  'analysisId',
  BY_POSITION,
);
