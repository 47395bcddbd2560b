// Which account a person at the provider is. Only issuer and subject decide: an email address proves nothing here,
// because users choose their own.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { OpenIdIdentity } from '../../db/generated/client.js';
import { revoke } from '../accounts/credentials.js';
import { holdAuthority, lastingAuthority } from '../accounts/delegation.js';
import type { OpenIdUnlinkInput } from '../generated/types.js';
import { logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { fittedName } from '../shared/input.js';
import type { OpenIdProvider, Person } from '../shared/openid-provider.js';

export function providerOf({ openId }: Caller): OpenIdProvider {
  if (openId) return openId;
  throw refusal('UNSUPPORTED', 'This server is not set up for OpenID Connect.');
}

export function identityOf(caller: Caller): Promise<OpenIdIdentity | null> {
  return caller.db.openIdIdentity.findFirst({ where: { userId: signedIn(caller).userId } });
}

/** The id of the person's account. Whatever concerns one person takes turns from here. */
export async function holdIdentity(tx: Transaction, { issuer, subject }: Person): Promise<string | undefined> {
  await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${`identity:${issuer} ${subject}`}, 0))`;
  return (await tx.openIdIdentity.findUnique({ where: { issuer_subject: { issuer, subject } } }))?.userId;
}

export async function storeIdentity(
  tx: Transaction,
  userId: string,
  { issuer, subject, email }: Person,
): Promise<void> {
  await tx.openIdIdentity.deleteMany({ where: { userId } });
  await tx.openIdIdentity.create({ data: { userId, issuer, subject, email: email && fittedName(email) } });
}

/** The visit began with the caller's password. The identity replaces any earlier one. */
export function linkIdentity(caller: Caller, person: Person): Promise<string> {
  const actor = signedIn(caller);
  const { name } = providerOf(caller).settings;
  return logged(caller, async (tx) => {
    const holderId = await holdIdentity(tx, person);
    if (holderId && holderId !== actor.userId) throw refusal('TAKEN', `That ${name} user has another account here.`);
    await tx.$executeRaw`SELECT FROM "User" WHERE id = ${actor.userId}::uuid FOR NO KEY UPDATE`;
    await holdAuthority(tx, { actor, parentId: null, until: null });
    await storeIdentity(tx, actor.userId, person);
    const summary = `Linked the account to ${quoted(fittedName(person.email ?? person.subject))} at ${name}`;
    return { action: 'openIdFinish', type: 'User', subject: { id: actor.userId }, summary };
  });
}

export function confirmSession(caller: Caller, person: Person): Promise<string> {
  const { userId, credential } = signedIn(caller);
  const { name } = providerOf(caller).settings;
  return logged(caller, async (tx) => {
    if ((await holdIdentity(tx, person)) !== userId) {
      throw refusal('INVALID_CREDENTIALS', `You signed in at ${name} as someone else.`);
    }
    await tx.credential.update({ where: { id: credential.id }, data: { confirmedAt: new Date() } });
    return { action: 'openIdFinish', type: 'User', subject: { id: userId }, summary: `Confirmed a session at ${name}` };
  });
}

export async function unlinkIdentity(caller: Caller, input: OpenIdUnlinkInput): Promise<string> {
  const { userId, credential } = signedIn(caller);
  if (!(await identityOf(caller))) throw refusal('NOT_FOUND', 'The account is not linked.');
  await lastingAuthority(caller, input.password);
  return logged(caller, async (tx) => {
    const hasPassword = await tx.$executeRaw`
      SELECT FROM "User" WHERE id = ${userId}::uuid AND "passwordHash" IS NOT NULL FOR NO KEY UPDATE`;
    if (!hasPassword) {
      throw refusal('INVALID_VALUE', 'You have no password to sign in with. Ask an administrator for a reset link.');
    }
    await tx.openIdIdentity.deleteMany({ where: { userId } });
    await revoke(tx, userId, { kind: 'SESSION', id: { not: credential.id } });
    return { action: 'openIdUnlink', type: 'User', subject: { id: userId }, summary: 'Unlinked the OpenID provider' };
  });
}
