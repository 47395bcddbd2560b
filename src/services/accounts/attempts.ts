// Limits password guesses, for each account and for each address, across all servers.
import type { Transaction } from '../../db/client.js';
import type { PasswordAttempts } from '../../db/generated/client.js';
import type { Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { hashOf } from './credentials.js';

const WINDOW_MINUTES = 15;
const ATTEMPTS_AN_ACCOUNT = 10;
/** Higher, because a whole office may share one address. */
const ATTEMPTS_AN_ADDRESS = 100;

const accountKey = (email: string): string => `account:${hashOf(email)}`;

async function count(db: Transaction, key: string, limit: number): Promise<void> {
  const [attempts] = await db.$queryRaw<PasswordAttempts[]>`
    INSERT INTO "PasswordAttempts" AS a VALUES (${key}, 1, ${new Date()})
    ON CONFLICT (key) DO UPDATE SET count = a.count + 1 RETURNING *`;
  if (attempts.count <= limit) return;
  const minutes = Math.ceil(WINDOW_MINUTES - (Date.now() - attempts.windowStart.getTime()) / 60_000);
  throw refusal('TOO_MANY_ATTEMPTS', `Too many wrong passwords. Try again in ${minutes} min.`);
}

export async function forgetAttempts(db: Transaction, email: string): Promise<void> {
  await db.passwordAttempts.deleteMany({ where: { key: accountKey(email) } });
}

/** An attempt is counted before it is made, so that simultaneous guesses cannot slip past the limit. */
export async function attempt(caller: Caller, email: string, guess: () => Promise<boolean>): Promise<boolean> {
  const { db, clientAddress } = caller;
  const addressKey = `address:${clientAddress}`;
  const windowStart = { lt: new Date(Date.now() - WINDOW_MINUTES * 60_000) };
  await db.passwordAttempts.deleteMany({ where: { windowStart } });
  await count(db, addressKey, ATTEMPTS_AN_ADDRESS);
  await count(db, accountKey(email), ATTEMPTS_AN_ACCOUNT);
  if (!(await guess())) return false;
  await forgetAttempts(db, email);
  await db.passwordAttempts.updateMany({ where: { key: addressKey }, data: { count: { decrement: 1 } } });
  return true;
}
