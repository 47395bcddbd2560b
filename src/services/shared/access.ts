// Every permission rule. What a caller may not see is reported exactly as what does not exist.
import { quoted } from '../../core/network/validation/place.js';
import { Prisma, type Role, type TeamCreators } from '../../db/generated/client.js';
import { signedIn, type Actor, type Caller } from './caller.js';
import { refusal, type Field } from './errors.js';
import { uuidOf } from './ids.js';
import type { NodeType, Rows } from './rows.js';

const { sql, raw } = Prisma;
const ROLES: Role[] = ['VIEWER', 'EDITOR', 'OWNER'];

function hasRole(actor: Actor, teamId: string, needed: Role): boolean {
  const role = actor.roles.get(teamId);
  return role !== undefined && ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

function anyTeamOf(actor: Actor, role: Role = 'VIEWER'): Prisma.Sql {
  return sql`ANY(${[...actor.roles.keys()].filter((teamId) => hasRole(actor, teamId, role))}::uuid[])`;
}

const inTeam = (actor: Actor): Prisma.Sql => sql`t."teamId" = ${anyTeamOf(actor)}`;

/** Which rows `t` of each type an actor may see. */
export const VISIBLE: Record<NodeType, (actor: Actor) => Prisma.Sql> = {
  User: (actor) => sql`(${actor.isAdministrator} OR t.id = ${actor.userId}::uuid
    OR EXISTS (SELECT FROM "Membership" WHERE "userId" = t.id AND "teamId" = ${anyTeamOf(actor)}))`,
  ApiToken: (actor) => sql`t."userId" = ${actor.userId}::uuid AND t.kind = 'API_TOKEN'`,
  Team: (actor) => sql`t.id = ${anyTeamOf(actor)}`,
  Invitation: (actor) => sql`t."teamId" = ${anyTeamOf(actor, 'OWNER')}`,
  CandidateTree: (actor) => sql`EXISTS (SELECT FROM "Run" WHERE id = t."runId" AND "teamId" = ${anyTeamOf(actor)})`,
  Membership: inTeam,
  PriceList: inTeam,
  Project: inTeam,
  Network: inTeam,
  NetworkVersion: inTeam,
  Scenario: inTeam,
  ScenarioVersion: inTeam,
  Study: inTeam,
  Run: inTeam,
  Design: inTeam,
  Comment: inTeam,
  FailureAnalysis: inTeam,
};

export function isNodeType(name: string | undefined): name is NodeType {
  return name !== undefined && Object.hasOwn(VISIBLE, name);
}

/** The rows that the caller may see, of those whose column has one of the values. */
export function visibleRows<Type extends NodeType>(
  caller: Caller,
  type: Type,
  uuids: readonly string[],
  column: keyof Rows[Type] & string = 'id',
): Promise<Rows[Type][]> {
  const table = raw(type === 'ApiToken' ? '"Credential"' : `"${type}"`);
  return caller.db.$queryRaw<Rows[Type][]>`
    SELECT * FROM ${table} t WHERE t.${raw(`"${column}"`)} = ANY(${uuids}::uuid[]) AND ${VISIBLE[type](signedIn(caller))}`;
}

export async function findVisible<Type extends NodeType>(
  caller: Caller,
  type: Type,
  id: string,
): Promise<Rows[Type] | undefined> {
  signedIn(caller);
  const uuid = uuidOf(type, id);
  return uuid === undefined ? undefined : (await visibleRows(caller, type, [uuid])).at(0);
}

/** A row that one which the caller may see refers to within its team. */
export async function related<Type extends NodeType>(caller: Caller, type: Type, uuid: string): Promise<Rows[Type]> {
  const [row] = await visibleRows(caller, type, [uuid]);
  return row;
}

export function nounOf(type: NodeType): string {
  return type
    .replace(/(?<=.)[A-Z]/g, ' $&')
    .toLowerCase()
    .replace('api', 'API');
}

/** The input field that holds the id of a type, such as `scenarioVersionId`. */
export function idField(type: NodeType): Field {
  return [`${type[0].toLowerCase()}${type.slice(1)}Id`];
}

export function notFoundMessage(type: NodeType, id: string): string {
  return `There is no ${nounOf(type)} with the id ${quoted(id)}.`;
}

/** The row that an id in the input names. */
export async function readable<Type extends NodeType>(
  caller: Caller,
  type: Type,
  id: string,
  field = idField(type),
): Promise<Rows[Type]> {
  const row = await findVisible(caller, type, id);
  if (!row) throw refusal('NOT_FOUND', notFoundMessage(type, id), field);
  return row;
}

export function requireRole(caller: Caller, teamId: string, role: Role, field: Field): void {
  if (hasRole(signedIn(caller), teamId, role)) return;
  throw refusal(
    'FORBIDDEN',
    `Only the team's ${role === 'OWNER' ? 'owners' : 'editors and owners'} may do this.`,
    field,
  );
}

export function administrator(caller: Caller): Actor {
  const actor = signedIn(caller);
  if (!actor.isAdministrator) throw refusal('FORBIDDEN', 'Only an administrator may do this.');
  return actor;
}

export function mayCreateTeam({ isAdministrator, roles }: Actor, creators: TeamCreators): boolean {
  return isAdministrator || creators === 'EVERYONE' || (creators === 'MEMBERS' && roles.size > 0);
}

type TeamRowType = { [Type in NodeType]: Rows[Type] extends { teamId: string } ? Type : never }[NodeType];

/** The row that an id in the input names, if the caller has the role in its team. */
export async function permitted<Type extends TeamRowType>(
  caller: Caller,
  type: Type,
  id: string,
  role: Role = 'EDITOR',
): Promise<Rows[Type]> {
  const row = await readable(caller, type, id);
  requireRole(caller, row.teamId, role, idField(type));
  return row;
}

/** What a row may have of its own state and of the things that it is in. */
interface Archivable {
  archivedAt?: Date | null;
  projectId?: string;
  scenarioId?: string;
  networkId?: string;
}

/** Refuses a row that is archived, or whose scenario, network or project is. */
export async function requireActive(caller: Caller, type: NodeType, row: Archivable, field: Field): Promise<void> {
  if (row.archivedAt) throw refusal('ARCHIVED', `The ${nounOf(type)} is archived. Unarchive it first.`, field);
  const within = async (holder: 'Scenario' | 'Network' | 'Project', uuid: string): Promise<void> =>
    requireActive(caller, holder, await related(caller, holder, uuid), field);
  if (row.scenarioId) await within('Scenario', row.scenarioId);
  else if (row.networkId) await within('Network', row.networkId);
  else if (row.projectId) await within('Project', row.projectId);
}

/** The row that an id in the input names, if the caller may change it or add to it now. */
export async function editable<Type extends TeamRowType>(caller: Caller, type: Type, id: string): Promise<Rows[Type]> {
  const row = await permitted(caller, type, id);
  await requireActive(caller, type, row as Archivable, idField(type));
  return row;
}

/** The id of the team that the input names, or of the caller's only team. */
export async function chosenTeam(caller: Caller, id: string | null | undefined, role: Role): Promise<string> {
  const teamIds = id == null ? [...signedIn(caller).roles.keys()] : [(await readable(caller, 'Team', id)).id];
  if (teamIds.length !== 1) {
    throw refusal('MISSING', `Give teamId, because you belong to ${teamIds.length} teams.`, ['teamId']);
  }
  requireRole(caller, teamIds[0], role, ['teamId']);
  return teamIds[0];
}
