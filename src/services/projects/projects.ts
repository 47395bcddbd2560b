import { quoted } from '../../core/network/validation/place.js';
import type { ProjectEvent } from '../../db/generated/client.js';
import { watch } from '../accounts/subscriptions.js';
import type * as Api from '../generated/types.js';
import { chosenTeam, editable, readable } from '../shared/access.js';
import { logged } from '../shared/activity.js';
import type { Caller } from '../shared/caller.js';
import { allChecked, refusal } from '../shared/errors.js';
import { followNumbered } from '../shared/follow.js';
import { checkedName, checkedText } from '../shared/input.js';

export async function createProject(caller: Caller, input: Api.ProjectCreateInput): Promise<string> {
  const [teamId, name, description] = await allChecked(
    () => chosenTeam(caller, input.teamId, 'EDITOR'),
    () => checkedName(input.name),
    () => checkedText(input.description, ['description']),
  );
  return logged(caller, async (tx) => {
    const subject = await tx.project.create({ data: { teamId, name, description } });
    return { action: 'projectCreate', type: 'Project', subject, summary: `Created the project ${quoted(name)}` };
  });
}

export async function updateProject(caller: Caller, input: Api.ProjectUpdateInput): Promise<string> {
  const [{ id }, name, description] = await allChecked(
    () => editable(caller, 'Project', input.projectId),
    () => (input.name === undefined ? undefined : checkedName(input.name)),
    () => (input.description === undefined ? undefined : checkedText(input.description, ['description'])),
  );
  return logged(caller, async (tx) => {
    const subject = await tx.project.update({ where: { id }, data: { name, description } });
    return {
      action: 'projectUpdate',
      type: 'Project',
      subject,
      summary: `Changed the project ${quoted(subject.name)}`,
    };
  });
}

export async function setBaseline(caller: Caller, input: Api.ProjectBaselineSetInput): Promise<string> {
  const [subject, design] = await allChecked(
    () => editable(caller, 'Project', input.projectId),
    () => (input.designId == null ? null : readable(caller, 'Design', input.designId)),
  );
  if (design && design.projectId !== subject.id) {
    throw refusal('INVALID_VALUE', "The baseline must be one of the project's own designs.", ['designId']);
  }
  return logged(caller, async (tx) => {
    await tx.project.update({ where: { id: subject.id }, data: { baselineDesignId: design?.id ?? null } });
    const summary = `${design ? 'Set' : 'Cleared'} the baseline of ${quoted(subject.name)}`;
    return { action: 'projectBaselineSet', type: 'Project', subject, summary };
  });
}

export function watchProject(
  caller: Caller,
  id: string,
  after?: number | null,
): Promise<AsyncIterableIterator<ProjectEvent>> {
  return watch(caller, 'Project', id, after, ({ id: projectId, lastSequence }) =>
    // The migration's triggers notify this topic.
    followNumbered(caller.hub, `project:${projectId}`, after ?? lastSequence, (seen, take) =>
      caller.db.projectEvent.findMany({
        where: { projectId, sequence: { gt: seen } },
        orderBy: { sequence: 'asc' },
        take,
      }),
    ),
  );
}
