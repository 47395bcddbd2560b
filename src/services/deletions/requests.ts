// Deleting a project, a team or an account only sets the time of its purge. Until then it can be undone.
import { quoted } from '../../core/network/validation/place.js';
import { inDays } from '../accounts/credentials.js';
import { authorityOf } from '../accounts/delegation.js';
import type * as Api from '../generated/types.js';
import { requestCancel } from '../runs/cancel.js';
import { chosenTeam, permitted, readable, related } from '../shared/access.js';
import { logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal, refuseAny } from '../shared/errors.js';
import { obstaclesToLeaving } from './accounts.js';

const NOT_DELETED = { purgeAt: null };

function purgeTime({ limits }: Caller): Date {
  return inDays(limits.deletionGraceDays);
}

/** Each in a transaction of its own, because a job's row is locked before its project's. */
async function cancelWork({ db }: Caller, where: { projectId: string } | { teamId: string }): Promise<void> {
  const unfinished = { where: { ...where, finishedAt: null }, select: { id: true } };
  const work = [
    ...(await db.run.findMany(unfinished)),
    ...(await db.failureAnalysis.findMany(unfinished)),
    ...(await db.fireFlowAnalysis.findMany(unfinished)),
  ];
  for (const { id } of work) await db.$transaction((tx) => requestCancel(tx, id));
}

function requireUnpurged({ count }: { count: number }): void {
  if (count === 0) throw refusal('NOT_FOUND', 'It is too late: this has been deleted for good.');
}

/** It is archived too, so that every list and every client that knows of archiving leaves it out. */
export async function deleteProject(caller: Caller, input: Api.ProjectDeleteInput): Promise<string> {
  const subject = await permitted(caller, 'Project', input.projectId, 'OWNER');
  const { id, name, archivedAt } = subject;
  if (subject.purgeAt) return id;
  await logged(caller, async (tx) => {
    const data = { purgeAt: purgeTime(caller), archivedAt: archivedAt ?? new Date() };
    await tx.project.updateMany({ where: { id, ...NOT_DELETED }, data });
    return { action: 'projectDelete', type: 'Project', subject, summary: `Deleted the project ${quoted(name)}` };
  });
  await cancelWork(caller, { projectId: id });
  return id;
}

export async function undeleteProject(caller: Caller, input: Api.ProjectUndeleteInput): Promise<string> {
  const subject = await permitted(caller, 'Project', input.projectId, 'OWNER');
  const { id, name } = subject;
  if (!subject.purgeAt) return id;
  return logged(caller, async (tx) => {
    const data = { ...NOT_DELETED, archivedAt: null };
    requireUnpurged(await tx.project.updateMany({ where: { id }, data }));
    const summary = `Undid the deletion of the project ${quoted(name)}`;
    return { action: 'projectUndelete', type: 'Project', subject, summary };
  });
}

export async function deleteTeam(caller: Caller, input: Api.TeamDeleteInput): Promise<string> {
  const subject = await related(caller, 'Team', await chosenTeam(caller, input.teamId, 'OWNER'));
  const { id, name } = subject;
  if (subject.purgeAt) return id;
  await logged(caller, async (tx) => {
    await tx.team.updateMany({ where: { id, ...NOT_DELETED }, data: { purgeAt: purgeTime(caller) } });
    return { action: 'teamDelete', type: 'Team', subject, summary: `Deleted the team ${quoted(name)}` };
  });
  await cancelWork(caller, { teamId: id });
  return id;
}

export async function undeleteTeam(caller: Caller, input: Api.TeamUndeleteInput): Promise<string> {
  const subject = await related(caller, 'Team', await chosenTeam(caller, input.teamId, 'OWNER'));
  const { id, name } = subject;
  if (!subject.purgeAt) return id;
  return logged(caller, async (tx) => {
    requireUnpurged(await tx.team.updateMany({ where: { id }, data: NOT_DELETED }));
    return { action: 'teamUndelete', type: 'Team', subject, summary: `Undid the deletion of the team ${quoted(name)}` };
  });
}

export async function deleteUser(caller: Caller, input: Api.UserDeleteInput): Promise<string> {
  const { actor, until } = await authorityOf(caller, input.password);
  if (until !== null) {
    const other = caller.openId ? `, or a session confirmed with ${caller.openId.settings.name}` : '';
    throw refusal('FORBIDDEN', `Deleting your account needs your password${other}.`, ['password']);
  }
  const id = actor.userId;
  return logged(caller, async (tx) => {
    refuseAny(await obstaclesToLeaving(tx, id, 'asking'));
    await tx.user.updateMany({ where: { id, ...NOT_DELETED }, data: { purgeAt: purgeTime(caller) } });
    return { action: 'userDelete', type: 'User', subject: { id }, summary: 'Deleted the account' };
  });
}

export async function undeleteUser(caller: Caller, input: Api.UserUndeleteInput): Promise<string> {
  const { id, purgeAt } = await readable(caller, 'User', input.userId);
  const { userId, isAdministrator } = signedIn(caller);
  if (id !== userId && !isAdministrator) {
    throw refusal('FORBIDDEN', "Only an account's holder or an administrator may do this.", ['userId']);
  }
  if (!purgeAt) return id;
  return logged(caller, async (tx) => {
    requireUnpurged(await tx.user.updateMany({ where: { id, kind: 'ACCOUNT' }, data: NOT_DELETED }));
    return { action: 'userUndelete', type: 'User', subject: { id }, summary: 'Undid the deletion of the account' };
  });
}
