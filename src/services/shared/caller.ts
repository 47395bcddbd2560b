import type { Credential, Role, ShareLink } from '../../db/generated/client.js';
import type { Backend } from './backend.js';
import { refusal, requestError } from './errors.js';

export interface Actor {
  userId: string;
  isAdministrator: boolean;
  credential: Pick<
    Credential,
    'id' | 'kind' | 'secretHash' | 'createdAt' | 'expiresAt' | 'isReadOnly' | 'mayAdmit' | 'confirmedAt'
  >;
  /** By team id. */
  roles: Map<string, Role>;
  /** By the id of a project whose team the user is not in. */
  guestRoles: Map<string, Role>;
}

/** A backend, and on whose behalf it is used. Every service takes one. */
export interface Caller extends Backend {
  /** Absent without a valid token. */
  actor?: Actor;
  /** The live share link that was sent in place of a token. It gives no actor, so whatever needs one refuses it. */
  link?: ShareLink;
  clientAddress: string;
}

export function signedIn({ actor }: Pick<Caller, 'actor'>): Actor {
  if (actor) return actor;
  throw requestError('UNAUTHENTICATED', 'This needs a valid token, sent as "Authorization: Bearer TOKEN".');
}

/** The id of the user or share link, for what either may read. Limits count by it. */
export function readerId(caller: Pick<Caller, 'actor' | 'link'>): string {
  return caller.link?.id ?? signedIn(caller).userId;
}

export function refuseReadOnly({ actor }: Pick<Caller, 'actor'>): void {
  if (actor?.credential.isReadOnly) throw refusal('FORBIDDEN', 'This token is read-only.');
}
