import type DataLoader from 'dataloader';
import { authenticate } from '../services/accounts/credentials.js';
import { linkOf } from '../services/sharing/share-links.js';
import type { Backend } from '../services/shared/backend.js';
import type { Caller } from '../services/shared/caller.js';

export interface Context extends Caller {
  /** Emptied after each mutation and before each event of a subscription, so that nothing stale is served. */
  loaders: Map<string, DataLoader<string, unknown>>;
  /** Nodes and links opened since then. */
  elements: number;
}

/** One for each operation. A missing or dead token in the `Authorization` header leaves it without an actor. */
export async function createContext(backend: Backend, clientAddress: string, authorization?: string): Promise<Context> {
  const actor = await authenticate(backend.db, authorization);
  const link = actor ? undefined : await linkOf(backend.db, authorization);
  return { ...backend, clientAddress, actor, link, loaders: new Map(), elements: 0 };
}
