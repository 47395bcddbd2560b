import type { Credential, Role } from '../../db/generated/client.js';
import type { Backend } from './backend.js';
import { requestError } from './errors.js';

export interface Actor {
  userId: string;
  isAdministrator: boolean;
  credential: Pick<Credential, 'id' | 'kind' | 'secretHash' | 'createdAt' | 'expiresAt'>;
  /** By team id. */
  roles: Map<string, Role>;
}

/** A backend, and on whose behalf it is used. Every service takes one. */
export interface Caller extends Backend {
  /** Absent without a valid token. */
  actor?: Actor;
  clientAddress: string;
}

export function signedIn({ actor }: Pick<Caller, 'actor'>): Actor {
  if (actor) return actor;
  throw requestError('UNAUTHENTICATED', 'This needs a valid token, sent as "Authorization: Bearer TOKEN".');
}
