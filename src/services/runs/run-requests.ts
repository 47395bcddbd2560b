import { isDeepStrictEqual } from 'node:util';
import { buildRulesOf, withDefaults, type DesignOptions } from '../../core/search/options.js';
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import { watch } from '../accounts/subscriptions.js';
import type * as Api from '../generated/types.js';
import {
  editable,
  idField,
  isMember,
  nounOf,
  permitted,
  readable,
  related,
  requireActive,
  requireRoleFor,
} from '../shared/access.js';
import { logActivity, logged, type Action } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, refusal, type Field } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import { BY_NUMBER, ownedList, type List } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { requestCancel } from './cancel.js';
import type { JobTable } from '../shared/job-tables.js';
import { followRunEvents, type StoredRunEvent } from './events.js';
import { givenOptions } from './options.js';
import { checkRuns, queueRuns, targetOf, type RunRequest, type Target } from './run-queueing.js';

/** The run that an earlier request with the same key started. Requests with one key take turns from here. */
async function earlierRun(tx: Transaction, { owner }: Target, request: RunRequest): Promise<string | undefined> {
  const { idempotencyKey, options } = request;
  if (idempotencyKey === undefined) return undefined;
  const { teamId, scenarioVersionId } = owner;
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`run:${teamId}:${idempotencyKey}`}, 0))`;
  const run = await tx.run.findUnique({ where: { teamId_idempotencyKey: { teamId, idempotencyKey } } });
  if (!run) return undefined;
  const earlier = withDefaults(run.options as Partial<DesignOptions>);
  if (run.scenarioVersionId === scenarioVersionId && isDeepStrictEqual(earlier, options)) return run.id;
  throw refusal('CONFLICT', 'This idempotency key was used for a different request.', ['idempotencyKey']);
}

/** A fault of the problem, and not of the options, is reported at `source`. */
async function start(
  caller: Caller,
  action: Action,
  target: Target,
  request: RunRequest,
  source: Field,
): Promise<string> {
  await checkRuns(caller, target, [request], ({ path }) => (path[0] === 'options' ? path : source));
  return caller.db.$transaction(async (tx) => {
    const earlier = await earlierRun(tx, target, request);
    if (earlier) return earlier;
    const [id] = await queueRuns(tx, caller, target, [request]);
    const summary = `Started a run of ${quoted(target.scenario.name)}`;
    await logActivity(tx, target.owner.authorId, { action, type: 'Run', subject: { ...target.owner, id }, summary });
    return id;
  });
}

export async function startRun(caller: Caller, input: Api.RunStartInput): Promise<string> {
  const version = await editable(caller, 'ScenarioVersion', input.scenarioVersionId);
  const target = await targetOf(caller, version.id);
  const [given, key] = await allChecked(
    () => givenOptions(input.options, { ...target, limits: caller.limits }),
    () => (input.idempotencyKey == null ? undefined : checkedName(input.idempotencyKey, ['idempotencyKey'])),
  );
  // Keys are the team's, so a guest's must neither meet nor reveal those of its other projects.
  const { teamId, projectId } = target.owner;
  const idempotencyKey = key === undefined || isMember(caller, teamId) ? key : `${projectId} ${key}`;
  const request = { options: withDefaults(given, target.units), idempotencyKey };
  return start(caller, 'runStart', target, request, idField('ScenarioVersion'));
}

export async function repeatRun(caller: Caller, input: Api.RunRepeatInput): Promise<string> {
  const { scenarioVersionId, options, demandFactor, minPressure } = await editable(caller, 'Run', input.runId);
  const target = await targetOf(caller, scenarioVersionId);
  return start(caller, 'runRepeat', target, { options, demandFactor, minPressure }, idField('Run'));
}

/** The links of each tree. The caller may see the trees. */
export async function treeLinkIds({ db }: Caller, treeIds: readonly string[]): Promise<string[][]> {
  const trees = await db.candidateTree.findMany({ where: { id: { in: [...treeIds] } } });
  const linkIds = new Map(trees.map((tree) => [tree.id, tree.linkIds]));
  return treeIds.map((id) => linkIds.get(id) ?? []);
}

export async function sizeCandidateTree(caller: Caller, input: Api.CandidateTreeSizeInput): Promise<string> {
  const field = idField('CandidateTree');
  const tree = await readable(caller, 'CandidateTree', input.candidateTreeId);
  const run = await related(caller, 'Run', tree.runId);
  await requireRoleFor(caller, 'Run', run, 'EDITOR', field);
  await requireActive(caller, 'Run', run, field);
  const target = await targetOf(caller, run.scenarioVersionId);
  const [startTree] = await treeLinkIds(caller, [tree.id]);
  const asItIs = { layout: 'CHOOSE', startTree, searchLayout: false } as const;
  const reserved = Object.keys(asItIs) as (keyof typeof asItIs)[];
  const given = givenOptions(input.options, { ...target, limits: caller.limits, reserved });
  const isPresetChanged = given.buildable !== undefined && given.buildable !== withDefaults(run.options).buildable;
  const rules = isPresetChanged ? buildRulesOf(withDefaults(given, target.units)) : {};
  const options = { ...run.options, redundancy: 'NONE' as const, ...rules, ...given, ...asItIs };
  const { demandFactor, minPressure } = run;
  return start(caller, 'candidateTreeSize', target, { options, demandFactor, minPressure }, field);
}

const CANCEL_ACTIONS = {
  Run: 'runCancel',
  FailureAnalysis: 'failureAnalysisCancel',
  FireFlowAnalysis: 'fireFlowAnalysisCancel',
} as const;

export async function cancelJob(caller: Caller, type: JobTable, id: string): Promise<string> {
  const subject = await permitted(caller, type, id);
  const [action, noun] = [CANCEL_ACTIONS[type], nounOf(type)];
  return logged(caller, async (tx) => {
    if (!(await requestCancel(tx, subject.id)))
      throw refusal('ALREADY_FINISHED', `The ${noun} has ended.`, idField(type));
    return { action, type, subject, summary: `Cancelled a ${noun}` };
  });
}

export const candidateTrees: List<Rows['CandidateTree']> = {
  ...ownedList('CandidateTree', 'runId', BY_NUMBER),
  columns: Prisma.sql`t.id, t."runId", t.number, t.cost, t."treesPriced", t."elapsedSeconds"`,
};

export function watchRun(
  caller: Caller,
  id: string,
  after?: number | null,
): Promise<AsyncIterableIterator<StoredRunEvent>> {
  return watch(caller, 'Run', id, after, (run) => followRunEvents(caller, run.id, after ?? 0));
}
