import { quoted } from '../../core/network/validation/place.js';
import { Prisma } from '../../db/generated/client.js';
import type { ApiTokenCreateInput, ApiTokenRevokeInput } from '../generated/types.js';
import { readable } from '../shared/access.js';
import { logActivity, logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { allChecked, refusal } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import { NEWEST_FIRST, ownedList } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { issue, revoke, type Issued } from './credentials.js';

function checkedExpiry(expiresAt: Date | null | undefined): Date | undefined {
  if (expiresAt && expiresAt <= new Date()) {
    throw refusal('INVALID_VALUE', 'expiresAt must be in the future.', ['expiresAt']);
  }
  return expiresAt ?? undefined;
}

export async function createApiToken(caller: Caller, input: ApiTokenCreateInput): Promise<Issued> {
  const { userId } = signedIn(caller);
  const [name, expiresAt] = await allChecked(
    () => checkedName(input.name),
    () => checkedExpiry(input.expiresAt),
  );
  return caller.db.$transaction(async (tx) => {
    const subject = await issue(tx, userId, 'API_TOKEN', { name, expiresAt });
    const summary = `Created the API token ${quoted(name)}`;
    await logActivity(tx, userId, { action: 'apiTokenCreate', type: 'ApiToken', subject, summary });
    return subject;
  });
}

export async function revokeApiToken(caller: Caller, input: ApiTokenRevokeInput): Promise<string> {
  const subject = await readable(caller, 'ApiToken', input.apiTokenId);
  if (subject.revokedAt) return subject.id;
  return logged(caller, async (tx) => {
    await revoke(tx, subject.userId, { id: subject.id });
    return {
      action: 'apiTokenRevoke',
      type: 'ApiToken',
      subject,
      summary: `Revoked the API token ${quoted(subject.name)}`,
    };
  });
}

export const apiTokens = ownedList<Rows['ApiToken']>(
  'Credential',
  'userId',
  NEWEST_FIRST,
  Prisma.sql`t.kind = 'API_TOKEN'`,
);
