// A browser's trip to the OpenID provider and back.
import { hashOf, newSecret, type Issued } from '../accounts/credentials.js';
import { lastingAuthority } from '../accounts/delegation.js';
import type * as Api from '../generated/types.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { refusal } from '../shared/errors.js';
import { checkedText } from '../shared/input.js';
import { confirmSession, identityOf, linkIdentity, providerOf } from './identities.js';
import { signInAs } from './sign-in.js';

const VISIT_MILLISECONDS = 10 * 60_000;

/** The credential that must come back. */
async function boundCredential(caller: Caller, { purpose, password }: Api.OpenIdStartInput): Promise<string | null> {
  if (purpose === 'SIGN_IN') return null;
  const { credential } = signedIn(caller);
  if (purpose === 'LINK') await lastingAuthority(caller, password);
  else if (credential.kind !== 'SESSION' || !(await identityOf(caller))) {
    throw refusal('INVALID_VALUE', 'Only a session of a linked account can be confirmed.', ['purpose']);
  }
  return credential.id;
}

export async function startVisit(
  caller: Caller,
  input: Api.OpenIdStartInput,
): Promise<{ url: string; secret: string }> {
  const provider = providerOf(caller);
  const { purpose } = input;
  const credentialId = await boundCredential(caller, input);
  const secret = newSecret();
  const url = await provider.authorizationUrl(secret, purpose === 'CONFIRM');
  await caller.db.openIdVisit.deleteMany({ where: { expiresAt: { lt: new Date() } } });
  const expiresAt = new Date(Date.now() + VISIT_MILLISECONDS);
  await caller.db.openIdVisit.create({ data: { secretHash: hashOf(secret), purpose, credentialId, expiresAt } });
  return { url, secret };
}

export async function finishVisit(caller: Caller, input: Api.OpenIdFinishInput): Promise<Issued | null> {
  const query = checkedText(input.query, ['query']);
  const visits = await caller.db.$queryRaw<{ purpose: Api.OpenIdPurpose }[]>`
    DELETE FROM "OpenIdVisit" WHERE "secretHash" = ${hashOf(input.secret)} AND "expiresAt" > ${new Date()}
      AND ("credentialId" IS NULL OR "credentialId" = ${caller.actor?.credential.id ?? null}::uuid)
    RETURNING purpose::text`;
  if (visits.length === 0) {
    throw refusal('INVALID_CREDENTIALS', 'This sign-in is used, expired or not yours. Start again.', ['secret']);
  }
  const [{ purpose }] = visits;
  const person = await providerOf(caller).identify(input.secret, query, purpose === 'CONFIRM');
  if (purpose === 'SIGN_IN') return signInAs(caller, person, input.invitationToken);
  await (purpose === 'LINK' ? linkIdentity : confirmSession)(caller, person);
  return null;
}
