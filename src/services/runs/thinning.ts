// Cuts an old run's record of its search down to how it began and ended.
import type { TreeImprovedEvent } from '../../core/search/events.js';
import type { Transaction } from '../../db/client.js';
import type { RunEvent } from '../../db/generated/client.js';
import { notify } from '../../db/notifications.js';
import { serverPolicy } from '../accounts/administration.js';
import { inDays } from '../accounts/credentials.js';
import type { Backend } from '../shared/backend.js';
import { applyExchange } from './earlier-trees.js';
import { eventsTopic } from './events.js';

const RUNS_A_PASS = 100;
/** An hour's run has some tens of thousands of events. */
const RUN_MILLISECONDS = 60_000;

/** The first event and the last of each other kind, numbered anew. The tree's event then adds the whole tree. */
function keptEvents(events: RunEvent[]): RunEvent[] {
  const tree = new Set<string>();
  const last = new Map<string, RunEvent>();
  for (const event of events) {
    if (event.type === 'TREE_IMPROVED') applyExchange(tree, event.body as unknown as TreeImprovedEvent);
    if (event.type !== 'STARTED') last.set(event.type, event);
  }
  const whole = { addedLinkIds: [...tree], removedLinkIds: [] };
  return events
    .filter((event, index) => event === last.get(event.type) || (index === 0 && event.type === 'STARTED'))
    .map((event, index) => ({
      ...event,
      sequence: index + 1,
      body: event.type === 'TREE_IMPROVED' ? { ...(event.body as object), ...whole } : event.body,
    }));
}

/** Keeps the last tree, the cheapest, any that the design is built on, and any that another run started from. */
async function thinTrees(tx: Transaction, runId: string): Promise<void> {
  await tx.$executeRaw`
    WITH run AS (SELECT "scenarioVersionId" FROM "Run" WHERE id = ${runId}::uuid),
    sources AS MATERIALIZED (
      SELECT array_agg("linkId") AS links FROM "DesignLink"
      WHERE "designId" = (SELECT id FROM "Design" WHERE "runId" = ${runId}::uuid) AND role = 'TREE'
      UNION ALL SELECT ARRAY(SELECT jsonb_array_elements_text(options->'startTree')) FROM "Run"
      WHERE "scenarioVersionId" = (TABLE run) AND jsonb_typeof(options->'startTree') = 'array')
    DELETE FROM "CandidateTree" t WHERE "runId" = ${runId}::uuid
      AND number <> (SELECT max(number) FROM "CandidateTree" WHERE "runId" = ${runId}::uuid)
      AND number <> (
        SELECT number FROM "CandidateTree" WHERE "runId" = ${runId}::uuid ORDER BY cost, number DESC LIMIT 1)
      AND NOT EXISTS (
        SELECT FROM sources WHERE links IS NOT NULL
          AND NOT EXISTS (SELECT unnest(t."linkIds") EXCEPT SELECT unnest(links)))`;
}

/** Holds the oldest run that is due. The policy is read for each, so turning it off takes effect at once. */
async function holdNext(tx: Transaction, tried: string[]): Promise<string | undefined> {
  const { thinRunsAfterDays: days } = await serverPolicy(tx);
  if (days === null) return undefined;
  const due = await tx.$queryRaw<{ id: string }[]>`
    SELECT id FROM "Run" WHERE "thinnedAt" IS NULL AND "finishedAt" < ${inDays(-days)} AND id <> ALL(${tried}::uuid[])
    ORDER BY "thinnedAt", "finishedAt" LIMIT 1 FOR NO KEY UPDATE SKIP LOCKED`;
  return due.at(0)?.id;
}

async function thin(tx: Transaction, runId: string): Promise<void> {
  await tx.$executeRaw`SELECT set_config('pipewright.thinning', ${runId}, true)`;
  const kept = keptEvents(await tx.runEvent.findMany({ where: { runId }, orderBy: { sequence: 'asc' } }));
  await tx.runEvent.deleteMany({ where: { runId } });
  await tx.runEvent.createMany({ data: kept.map((event) => ({ ...event, body: event.body as object })) });
  await thinTrees(tx, runId);
  await tx.run.updateMany({ where: { id: runId }, data: { thinnedAt: new Date(), lastSequence: kept.length } });
  await tx.workStorage.deleteMany({ where: { id: runId } });
  // A subscriber that was halfway through the old events must not wait for the rest.
  await notify(tx, eventsTopic(runId));
}

/** Each run is thinned whole or not at all, the oldest first. One that fails holds up no other, and is tried next time. */
export async function thinOldRuns({ db, log }: Backend, stopping?: AbortSignal, most = RUNS_A_PASS): Promise<void> {
  const failed: string[] = [];
  let runs = 0;
  while (runs < most && !stopping?.aborted) {
    let runId: string | undefined;
    const thinNext = async (tx: Transaction): Promise<void> => {
      runId = await holdNext(tx, failed);
      if (runId) await thin(tx, runId);
    };
    try {
      await db.$transaction(thinNext, { timeout: RUN_MILLISECONDS });
      if (!runId) break;
      runs++;
    } catch (err) {
      if (!runId) throw err;
      failed.push(runId);
      log.error({ err, runId }, 'A run could not be thinned');
    }
  }
  if (runs > 0) log.info({ runs }, 'Thinned old runs');
}
