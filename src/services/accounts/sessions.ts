import type { Transaction } from '../../db/client.js';
import type { SessionEndInput, SessionStartInput } from '../generated/types.js';
import { logActivity, logged, type Action } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal, type Refusal } from '../shared/errors.js';
import { isStorable } from '../shared/input.js';
import { attempt } from './attempts.js';
import { issue, revoke, type Issued } from './credentials.js';
import { isPassword } from './passwords.js';

/** Signs a user in, as the last step of the action that the summary tells of. */
export async function openSession(tx: Transaction, userId: string, action: Action, summary: string): Promise<Issued> {
  await logActivity(tx, userId, { action, type: 'User', subject: { id: userId }, summary });
  return issue(tx, userId, 'SESSION');
}

export function suspension(): Refusal {
  return refusal('FORBIDDEN', 'This account is suspended. Ask an administrator.');
}

export async function startSession(caller: Caller, input: SessionStartInput): Promise<Issued> {
  const email = input.email.trim().toLowerCase();
  const user = isStorable(email) ? await caller.db.user.findUnique({ where: { email } }) : null;
  const wrong = refusal('INVALID_CREDENTIALS', 'The email address or the password is wrong.');
  const isRight = await attempt(caller, email, () => isPassword(input.password, user?.passwordHash));
  if (!isRight || !user) throw wrong;
  return caller.db.$transaction(async (tx) => {
    // A change of password or a suspension that overlaps this sign-in must either refuse it or revoke its session.
    const unchanged = await tx.$queryRaw<{ suspendedAt: Date | null }[]>`
      SELECT "suspendedAt" FROM "User" WHERE id = ${user.id}::uuid AND "passwordHash" = ${user.passwordHash} FOR SHARE`;
    if (unchanged.length === 0) throw wrong;
    if (unchanged[0].suspendedAt) throw suspension();
    return openSession(tx, user.id, 'sessionStart', 'Signed in');
  });
}

export function endSession(caller: Caller, { everywhere }: SessionEndInput): Promise<string> {
  const { userId, credential } = signedIn(caller);
  if (!everywhere && credential.kind !== 'SESSION') {
    throw refusal('INVALID_VALUE', 'This is an API token, not a session. Revoke it with apiTokenRevoke.');
  }
  return logged(caller, async (tx) => {
    await revoke(tx, userId, everywhere ? { kind: 'SESSION' } : { id: credential.id });
    const summary = everywhere ? 'Signed out everywhere' : 'Signed out';
    return { action: 'sessionEnd', type: 'User', subject: { id: userId }, summary };
  });
}
