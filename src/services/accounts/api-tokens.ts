import { quoted } from '../../core/network/validation/place.js';
import { Prisma } from '../../db/generated/client.js';
import type { ApiTokenCreateInput, ApiTokenRevokeInput } from '../generated/types.js';
import { readable } from '../shared/access.js';
import { logActivity, logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { allChecked } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import { NEWEST_FIRST, ownedList } from '../shared/pages.js';
import type { Rows } from '../shared/rows.js';
import { issue, LIFETIME_DAYS, revoke, type Issued } from './credentials.js';
import { authorityOf, boundedExpiry, checkedExpiry, holdAuthority, lastingAuthority } from './delegation.js';

export async function createApiToken(caller: Caller, input: ApiTokenCreateInput): Promise<Issued> {
  const { userId } = signedIn(caller);
  const [name, asked, authority] = await allChecked(
    () => checkedName(input.name),
    () => checkedExpiry(input.expiresAt),
    () => (input.mayAdmit ? lastingAuthority : authorityOf)(caller, input.password),
  );
  const expiresAt = boundedExpiry(asked, LIFETIME_DAYS.API_TOKEN, authority);
  const { isReadOnly, mayAdmit } = input;
  const { parentId } = authority;
  return caller.db.$transaction(async (tx) => {
    await holdAuthority(tx, authority);
    const subject = await issue(tx, userId, 'API_TOKEN', { name, expiresAt, isReadOnly, mayAdmit, parentId });
    const summary = `Created the ${isReadOnly ? 'read-only ' : ''}API token ${quoted(name)}${mayAdmit ? ', which may admit people' : ''}`;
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
