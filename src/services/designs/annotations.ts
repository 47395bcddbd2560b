// What people say about a design: its name, its labels and comments.
import type * as Api from '../generated/types.js';
import { editable, related, requireActive, requireRole } from '../shared/access.js';
import { logged, type Action, type ActivityEntry } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { allChecked, refusal } from '../shared/errors.js';
import { checkedName, filledText } from '../shared/input.js';
import { OLDEST_FIRST, ownedList } from '../shared/pages.js';
import type { DesignRow, Rows } from '../shared/rows.js';

const MAX_LABELS = 20;

async function checkedLabels(labels: string[]): Promise<string[]> {
  if (labels.length > MAX_LABELS) throw refusal('TOO_LARGE', `A design may have ${MAX_LABELS} labels.`, ['labels']);
  const names = await allChecked(...labels.map((label, index) => () => checkedName(label, ['labels', index])));
  return [...new Set(names)].sort((a, b) => a.localeCompare(b, 'en'));
}

export async function updateDesign(caller: Caller, input: Api.DesignUpdateInput): Promise<string> {
  const [subject, name, labels] = await allChecked(
    () => editable(caller, 'Design', input.designId),
    () => (input.name == null ? input.name : checkedName(input.name)),
    () => (input.labels === undefined ? undefined : checkedLabels(input.labels ?? [])),
  );
  return logged(caller, async (tx) => {
    await tx.design.update({ where: { id: subject.id }, data: { name, labels }, select: { id: true } });
    return { action: 'designUpdate', type: 'Design', subject, summary: "Changed a design's name or labels" };
  });
}

function commentEntry(action: Action, design: DesignRow, id: string, summary: string): ActivityEntry {
  return { action, type: 'Comment', subject: { ...design, id }, summary };
}

export async function createComment(caller: Caller, input: Api.CommentCreateInput): Promise<string> {
  const [design, body] = await allChecked(
    () => editable(caller, 'Design', input.designId, 'VIEWER'),
    () => filledText(input.body, ['body']),
  );
  const data = { teamId: design.teamId, designId: design.id, authorId: signedIn(caller).userId, body };
  return logged(caller, async (tx) => {
    const { id } = await tx.comment.create({ data });
    return commentEntry('commentCreate', design, id, 'Commented on a design');
  });
}

async function editableComment(caller: Caller, id: string): Promise<[Rows['Comment'], DesignRow]> {
  const comment = await editable(caller, 'Comment', id, 'VIEWER');
  const design = await related(caller, 'Design', comment.designId);
  await requireActive(caller, 'Design', design, ['commentId']);
  return [comment, design];
}

function requireFound({ count }: { count: number }): void {
  if (count === 0) throw refusal('NOT_FOUND', 'The comment has been deleted.', ['commentId']);
}

export async function updateComment(caller: Caller, input: Api.CommentUpdateInput): Promise<string> {
  const [{ id, authorId }, design] = await editableComment(caller, input.commentId);
  if (authorId !== signedIn(caller).userId)
    throw refusal('FORBIDDEN', 'Only its author may change a comment.', ['commentId']);
  const data = { body: filledText(input.body, ['body']), editedAt: new Date() };
  return logged(caller, async (tx) => {
    requireFound(await tx.comment.updateMany({ where: { id }, data }));
    return commentEntry('commentUpdate', design, id, 'Changed a comment');
  });
}

export async function deleteComment(caller: Caller, input: Api.CommentDeleteInput): Promise<string> {
  const [{ id, authorId, teamId }, design] = await editableComment(caller, input.commentId);
  if (authorId !== signedIn(caller).userId) requireRole(caller, teamId, 'OWNER', ['commentId']);
  return logged(caller, async (tx) => {
    requireFound(await tx.comment.deleteMany({ where: { id } }));
    return commentEntry('commentDelete', design, id, 'Deleted a comment');
  });
}

export const comments = ownedList<Rows['Comment']>('Comment', 'designId', OLDEST_FIRST);
