import { findVisible, notFoundMessage } from '../shared/access.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { requestError } from '../shared/errors.js';
import { whileAllowed } from '../shared/follow.js';
import type { Rows } from '../shared/rows.js';
import { actorOf } from './credentials.js';

/** Follows a row's events for as long as the caller's token works and the caller may see the row. */
export async function watch<Type extends 'Run' | 'Project' | 'Team', Event>(
  caller: Caller,
  type: Type,
  id: string,
  after: number | null | undefined,
  eventsOf: (row: Rows[Type]) => AsyncIterableIterator<Event> | Promise<AsyncIterableIterator<Event>>,
): Promise<AsyncIterableIterator<Event>> {
  const { userId, credential } = signedIn(caller);
  if (after != null && after < 0) throw requestError('BAD_USER_INPUT', 'afterSequence must not be negative.');
  const find = async (asker: Caller): Promise<Rows[Type]> => {
    const row = await findVisible(asker, type, id);
    if (!row) throw requestError('NOT_FOUND', notFoundMessage(type, id));
    return row;
  };
  const recheck = async (): Promise<void> => {
    const actor = await actorOf(caller.db, credential.secretHash);
    await find({ ...caller, actor });
    // Later events are resolved with the roles that the user has now.
    caller.actor = actor;
  };
  return whileAllowed(await eventsOf(await find(caller)), caller.hub, userId, recheck, credential.expiresAt);
}
