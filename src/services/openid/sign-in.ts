// Who gets in by the provider: a linked account, the holder of an invitation, or a verified address in a listed domain.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { isEmailFree } from '../accounts/accounts.js';
import type { Issued } from '../accounts/credentials.js';
import { openSession, suspension } from '../accounts/sessions.js';
import type { Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { checkedEmail, fittedName } from '../shared/input.js';
import type { OpenIdSettings, Person } from '../shared/openid-provider.js';
import { joinInvited } from '../teams/invitations.js';
import { holdIdentity, providerOf, storeIdentity } from './identities.js';

async function createAccount(
  tx: Transaction,
  settings: OpenIdSettings,
  person: Person,
  isInvited: boolean,
): Promise<string> {
  const { name, domains } = settings;
  const isListed =
    person.isEmailVerified && domains.some((domain) => person.email?.toLowerCase().endsWith(`@${domain}`));
  if (!isInvited && !isListed) {
    throw refusal(
      'FORBIDDEN',
      `No account here is linked to this ${name} user. Open an invitation, or sign in with your password and link ${name} on your account page.`,
    );
  }
  if (!person.email) throw refusal('MISSING', `${name} gave no email address, and an account needs one.`);
  const email = checkedEmail(person.email);
  if (!(await isEmailFree(tx, email))) {
    throw refusal(
      'TAKEN',
      `${quoted(email)} has an account already. Sign in with its password and link ${name} on the account page, or ask an administrator.`,
    );
  }
  const { id } = await tx.user.create({ data: { email, name: fittedName(person.name ?? email) } });
  await storeIdentity(tx, id, person);
  return id;
}

/** A suspension or an unlinking that overlaps this sign-in must either refuse it or revoke its session. */
async function holdAccount(tx: Transaction, userId: string, { issuer, subject }: Person): Promise<void> {
  await tx.$executeRaw`SELECT FROM "User" WHERE id = ${userId}::uuid FOR SHARE`;
  const user = await tx.user.findFirst({
    where: { id: userId, kind: 'ACCOUNT', identities: { some: { issuer, subject } } },
  });
  if (!user) throw refusal('FORBIDDEN', 'The account is no longer linked.');
  if (user.suspendedAt) throw suspension();
}

export function signInAs(caller: Caller, person: Person, invitationToken?: string | null): Promise<Issued> {
  const { settings } = providerOf(caller);
  return caller.db.$transaction(async (tx) => {
    const knownId = await holdIdentity(tx, person);
    if (knownId) await holdAccount(tx, knownId, person);
    // An invitation that does not hold takes the new account with it.
    const userId = knownId ?? (await createAccount(tx, settings, person, invitationToken != null));
    if (invitationToken != null) await joinInvited(tx, invitationToken, userId, ['invitationToken']);
    return openSession(
      tx,
      userId,
      'openIdFinish',
      `${knownId ? 'Signed in' : 'Created the account'} with ${settings.name}`,
    );
  });
}
