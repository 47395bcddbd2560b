// Every permission rule. What a caller may not see is reported exactly as what does not exist.
import { quoted } from '../../core/network/validation/place.js';
import { Prisma, type Role, type ShareLink, type TeamCreators } from '../../db/generated/client.js';
import { readerId, signedIn, type Actor, type Caller } from './caller.js';
import { refusal, type Field } from './errors.js';
import { uuidOf } from './ids.js';
import type { NodeType, Rows } from './rows.js';

const { sql, raw } = Prisma;
const ROLES: Role[] = ['VIEWER', 'EDITOR', 'OWNER'];

function includes(role: Role | undefined, needed: Role): boolean {
  return role !== undefined && ROLES.indexOf(role) >= ROLES.indexOf(needed);
}

const hasRole = (actor: Actor, teamId: string, needed: Role): boolean => includes(actor.roles.get(teamId), needed);

export const isMember = ({ actor }: Pick<Caller, 'actor'>, teamId: string): boolean =>
  Boolean(actor?.roles.has(teamId));

/** As a member of its team, or as its guest. */
export function roleInProject(actor: Actor, { id, teamId }: { id: string; teamId: string }): Role | undefined {
  return actor.roles.get(teamId) ?? actor.guestRoles.get(id);
}

function anyTeamOf(actor: Actor, role: Role = 'VIEWER'): Prisma.Sql {
  return sql`ANY(${[...actor.roles.keys()].filter((teamId) => hasRole(actor, teamId, role))}::uuid[])`;
}

const inTeam = (actor: Actor): Prisma.Sql => sql`t."teamId" = ${anyTeamOf(actor)}`;

/** The types that name their project only through what holds them. */
const HOLDERS = {
  NetworkVersion: ['Network', 'networkId'],
  ScenarioVersion: ['Scenario', 'scenarioId'],
  Comment: ['Design', 'designId'],
} as const;

/** `projectId` is SQL for the id of a row's project. */
function inProject(projectId = 't."projectId"'): (actor: Actor) => Prisma.Sql {
  return (actor) =>
    actor.guestRoles.size === 0
      ? inTeam(actor)
      : sql`(${inTeam(actor)} OR ${raw(projectId)} = ANY(${[...actor.guestRoles.keys()]}::uuid[]))`;
}

function inHolder([table, column]: readonly [string, string]): (actor: Actor) => Prisma.Sql {
  return inProject(`(SELECT "projectId" FROM "${table}" WHERE id = t."${column}")`);
}

/** Which rows `t` of each type an actor may see. A guest sees no `Team`, so nothing that starts from one lets them in. */
export const VISIBLE: Record<NodeType, (actor: Actor) => Prisma.Sql> = {
  User: (actor) => sql`t.kind = 'ACCOUNT' AND (${actor.isAdministrator} OR t.id = ${actor.userId}::uuid
    OR EXISTS (SELECT FROM "Membership" WHERE "userId" = t.id AND "teamId" = ${anyTeamOf(actor)})
    OR EXISTS (SELECT FROM "Guest" WHERE "userId" = t.id AND "teamId" = ${anyTeamOf(actor)}))`,
  ApiToken: (actor) => sql`t."userId" = ${actor.userId}::uuid AND t.kind = 'API_TOKEN'`,
  Team: (actor) => sql`t.id = ${anyTeamOf(actor)}`,
  Invitation: (actor) => sql`t."teamId" = ${anyTeamOf(actor, 'OWNER')}`,
  CandidateTree: (actor) => sql`t."runId" IN (SELECT id FROM "Run" t WHERE ${VISIBLE.Run(actor)})`,
  Membership: inTeam,
  Guest: (actor) => sql`(${inTeam(actor)} OR t."userId" = ${actor.userId}::uuid)`,
  ShareLink: inTeam,
  PriceList: inTeam,
  Project: inProject('t.id'),
  Network: inProject(),
  NetworkVersion: inHolder(HOLDERS.NetworkVersion),
  Scenario: inProject(),
  ScenarioVersion: inHolder(HOLDERS.ScenarioVersion),
  Study: inProject(),
  Run: inProject(),
  Design: inProject(),
  Comment: inHolder(HOLDERS.Comment),
  FailureAnalysis: inProject(),
  FireFlowAnalysis: inProject(),
};

/** A link shows its designs, and the inputs and analyses that are theirs. */
function shownBy({ designId, baseDesignId }: ShareLink, type: NodeType): Prisma.Sql {
  const designs = sql`ANY(${[designId, baseDesignId ?? designId]}::uuid[])`;
  const versions = sql`(SELECT "scenarioVersionId" FROM "Design" WHERE id = ${designs})`;
  const shown: Partial<Record<NodeType, Prisma.Sql>> = {
    Design: sql`t.id = ${designs}`,
    Run: sql`t.id IN (SELECT "runId" FROM "Design" WHERE id = ${designs})`,
    ScenarioVersion: sql`t.id IN ${versions}`,
    NetworkVersion: sql`t.id IN (SELECT "networkVersionId" FROM "ScenarioVersion" WHERE id IN ${versions})`,
    FailureAnalysis: sql`t."designId" = ${designs}`,
    FireFlowAnalysis: sql`t."designId" = ${designs}`,
  };
  return shown[type] ?? sql`FALSE`;
}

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
  const visible = caller.link ? shownBy(caller.link, type) : VISIBLE[type](signedIn(caller));
  return caller.db.$queryRaw<Rows[Type][]>`
    SELECT * FROM ${table} t WHERE t.${raw(`"${column}"`)} = ANY(${uuids}::uuid[]) AND ${visible}`;
}

export async function findVisible<Type extends NodeType>(
  caller: Caller,
  type: Type,
  id: string,
): Promise<Rows[Type] | undefined> {
  readerId(caller);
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

/** In the team itself, which no guest has. */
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

type Placed = Record<'id' | 'teamId', string> &
  Partial<Record<'projectId' | 'networkId' | 'scenarioId' | 'designId', string | null>>;

async function projectIdOf(caller: Caller, type: NodeType, row: Placed): Promise<string | undefined> {
  if (type === 'Project') return row.id;
  if (!Object.hasOwn(HOLDERS, type)) return row.projectId ?? undefined;
  const [holder, column] = HOLDERS[type as keyof typeof HOLDERS];
  return (await related(caller, holder, row[column] ?? '')).projectId;
}

/** In the row's team, or as a guest of its project. */
export async function requireRoleFor(
  caller: Caller,
  type: NodeType,
  row: Placed,
  role: Role,
  field: Field,
): Promise<void> {
  if (!isMember(caller, row.teamId)) {
    const projectId = await projectIdOf(caller, type, row);
    if (projectId && includes(signedIn(caller).guestRoles.get(projectId), role)) return;
  }
  requireRole(caller, row.teamId, role, field);
}

/** The row that an id in the input names, if the caller has the role in its team or its project. */
export async function permitted<Type extends TeamRowType>(
  caller: Caller,
  type: Type,
  id: string,
  role: Role = 'EDITOR',
): Promise<Rows[Type]> {
  const row = await readable(caller, type, id);
  await requireRoleFor(caller, type, row, role, idField(type));
  return row;
}

/** What a row may have of its own state and of the things that it is in. */
interface Archivable {
  archivedAt?: Date | null;
  purgeAt?: Date | null;
  teamId?: string;
  projectId?: string;
  scenarioId?: string;
  networkId?: string;
}

async function requireUndeletedTeam({ db }: Caller, id: string, field: Field): Promise<void> {
  if (!(await db.team.findFirst({ where: { id, purgeAt: { not: null } } }))) return;
  throw refusal('ARCHIVED', 'The team has been deleted. An owner can undo that.', field);
}

/** Refuses a row that is archived or deleted, or whose scenario, network, project or team is. */
export async function requireActive(caller: Caller, type: NodeType, row: Archivable, field: Field): Promise<void> {
  if (row.purgeAt) throw refusal('ARCHIVED', `The ${nounOf(type)} has been deleted. An owner can undo that.`, field);
  if (row.archivedAt) throw refusal('ARCHIVED', `The ${nounOf(type)} is archived. Unarchive it first.`, field);
  const within = async (holder: 'Scenario' | 'Network' | 'Project', uuid: string): Promise<void> =>
    requireActive(caller, holder, await related(caller, holder, uuid), field);
  if (row.scenarioId) await within('Scenario', row.scenarioId);
  else if (row.networkId) await within('Network', row.networkId);
  else if (row.projectId) await within('Project', row.projectId);
  else if (row.teamId) await requireUndeletedTeam(caller, row.teamId, field);
}

/** The row that an id in the input names, if the caller may change it or add to it now. */
export async function editable<Type extends TeamRowType>(
  caller: Caller,
  type: Type,
  id: string,
  role?: Role,
): Promise<Rows[Type]> {
  const row = await permitted(caller, type, id, role);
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
  // A deleted team takes no new work, but its owners still say who sees it.
  if (role === 'EDITOR') await requireUndeletedTeam(caller, teamIds[0], ['teamId']);
  return teamIds[0];
}
