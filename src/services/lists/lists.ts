// The lists of what belongs to something. Whoever may see the owner may see its list, unless the list says otherwise.
import type { LinkRole, DesignedLink } from '../../core/network/design.js';
import type { JunctionReliability, LinkFailure } from '../../core/reliability/failures/failure-analysis.js';
import {
  Prisma,
  type Activity,
  type JunctionResult,
  type JunctionSummary,
  type LinkResult,
} from '../../db/generated/client.js';
import { VISIBLE } from '../access.js';
import { signedIn, type Caller } from '../caller.js';
import { requestError } from '../errors.js';
import { isStorable } from '../input.js';
import type { Rows } from '../rows.js';
import type { StoredRunEvent } from '../runs/events.js';
import type { List, SortKey } from './pages.js';

const { sql, raw } = Prisma;

export type DesignLinkRow = Omit<DesignedLink, 'id'> & { linkId: string };

export function ownedBy(column: string): Prisma.Sql {
  return raw(`t."${column}" = owner.id`);
}

/** Ids begin with the time at which they were made. */
const OLDEST_FIRST = { order: [['t.id', 'uuid']] as SortKey[] };
const NEWEST_FIRST = { ...OLDEST_FIRST, descending: true };
const BY_NUMBER = { order: [['t.number', 'int']] as SortKey[] };
const BY_POSITION = { order: [['t.position', 'int']] as SortKey[] };

export function users(caller: Caller): List<Rows['User']> {
  if (!signedIn(caller).isAdministrator) throw requestError('FORBIDDEN', 'Only an administrator may list accounts.');
  return { table: 'User', owned: sql`TRUE`, ...OLDEST_FIRST };
}

export const teamsOfUser: List<Rows['Team']> = {
  table: 'Team',
  owned: sql`t.id IN (SELECT "teamId" FROM "Membership" WHERE "userId" = owner.id)`,
  ...OLDEST_FIRST,
};

export const apiTokens: List<Rows['ApiToken']> = {
  table: 'Credential',
  owned: ownedBy('userId'),
  where: sql`t.kind = 'API_TOKEN'`,
  ...NEWEST_FIRST,
};

export const accountActivity: List<Activity> = {
  table: 'Activity',
  owned: sql`owner.id IN (t."actorId", t."subjectId")`,
  where: sql`t."teamId" IS NULL`,
  ...NEWEST_FIRST,
};

export function activity(owner: 'teamId' | 'projectId'): List<Activity> {
  return { table: 'Activity', owned: ownedBy(owner), ...NEWEST_FIRST };
}

export const memberships: List<Rows['Membership']> = { table: 'Membership', owned: ownedBy('teamId'), ...OLDEST_FIRST };

export function openInvitations(caller: Caller): List<Rows['Invitation']> {
  const isOpen = sql`t."acceptedAt" IS NULL AND t."revokedAt" IS NULL AND t."expiresAt" > now()`;
  const where = sql`${isOpen} AND ${VISIBLE.Invitation(signedIn(caller))}`;
  return { table: 'Invitation', owned: ownedBy('teamId'), where, ...NEWEST_FIRST };
}

const ARCHIVABLE_OWNERS = { Project: 'teamId', PriceList: 'teamId', Network: 'projectId', Scenario: 'projectId' };

export function archivable<Type extends keyof typeof ARCHIVABLE_OWNERS>(
  table: Type,
  { includeArchived }: { includeArchived: boolean },
): List<Rows[Type]> {
  const where = includeArchived ? undefined : sql`t."archivedAt" IS NULL`;
  return { table, owned: ownedBy(ARCHIVABLE_OWNERS[table]), where, ...NEWEST_FIRST };
}

type VersionType = 'NetworkVersion' | 'ScenarioVersion';

export function versions<Type extends VersionType>(table: Type, number?: number): List<Rows[Type]> {
  const owned = ownedBy(table === 'NetworkVersion' ? 'networkId' : 'scenarioId');
  const where = number === undefined ? undefined : sql`t.number = ${number}`;
  return { table, owned, where, ...BY_NUMBER, descending: true };
}

/** A fork may lie in another team. */
export function childVersions<Type extends VersionType>(caller: Caller, table: Type): List<Rows[Type]> {
  return { table, owned: ownedBy('parentId'), where: VISIBLE[table](signedIn(caller)), ...OLDEST_FIRST };
}

export const studies: List<Rows['Study']> = { table: 'Study', owned: ownedBy('projectId'), ...NEWEST_FIRST };
export const studyRuns: List<Rows['Run']> = { table: 'Run', owned: ownedBy('studyId'), ...OLDEST_FIRST };
export const comments: List<Rows['Comment']> = { table: 'Comment', owned: ownedBy('designId'), ...OLDEST_FIRST };

export const candidateTrees: List<Rows['CandidateTree']> = {
  table: 'CandidateTree',
  columns: sql`t.id, t."runId", t.number, t.cost, t."treesPriced", t."elapsedSeconds"`,
  owned: ownedBy('runId'),
  ...BY_NUMBER,
};

export const runEvents: List<StoredRunEvent> = {
  table: 'RunEvent',
  owned: ownedBy('runId'),
  order: [['t.sequence', 'int']],
};

export function designLinks(role?: LinkRole | null): List<DesignLinkRow> {
  const where = role ? sql`t.role = ${role}` : undefined;
  return { table: 'DesignLink', owned: ownedBy('designId'), where, ...BY_POSITION };
}

export function junctionResults(loadingId: string): List<JunctionResult> {
  const where = sql`t."loadingId" = ${loadingId}`;
  return { table: 'JunctionResult', owned: ownedBy('designId'), where, ...BY_POSITION };
}

export function linkResults(loadingId: string): List<LinkResult> {
  return { table: 'LinkResult', owned: ownedBy('designId'), where: sql`t."loadingId" = ${loadingId}`, ...BY_POSITION };
}

export const junctionSummaries: List<JunctionSummary> = {
  table: 'JunctionSummary',
  owned: ownedBy('designId'),
  ...BY_POSITION,
};

export function bindingJunctions(toleranceMetres: number): List<JunctionResult> {
  const order: SortKey[] = [['t.margin', 'float8'], ['t."loadingId"', 'text'], ...BY_POSITION.order];
  const where = sql`t.margin <= ${toleranceMetres}::float8`;
  return { table: 'JunctionResult', owned: ownedBy('designId'), where, order };
}

export const designAnalyses: List<Rows['FailureAnalysis']> = {
  table: 'FailureAnalysis',
  owned: ownedBy('designId'),
  ...NEWEST_FIRST,
};

export const existingNetworkAnalyses: List<Rows['FailureAnalysis']> = {
  ...designAnalyses,
  owned: ownedBy('scenarioVersionId'),
  where: sql`t."designId" IS NULL`,
};

export function linkFailures(linkId?: string): List<{ result: LinkFailure }> {
  const where = linkId === undefined ? undefined : isStorable(linkId) ? sql`t."linkId" = ${linkId}` : sql`FALSE`;
  return { table: 'LinkFailure', owned: ownedBy('analysisId'), where, ...BY_POSITION };
}

export const junctionReliabilities: List<{ result: JunctionReliability }> = {
  table: 'JunctionAvailability',
  owned: ownedBy('analysisId'),
  ...BY_POSITION,
};
