import type { Transaction } from '../../db/client.js';
import type { User } from '../../db/generated/client.js';
import { IN_OFFICE } from '../accounts/administration.js';
import { actorOf, hashOf, issue, newSecret, revoke } from '../accounts/credentials.js';
import type { Backend } from '../shared/backend.js';
import { createDemoProject, fillDemo } from './demo.js';

const SETTING_TOKEN_NAME = 'PIPEWRIGHT_ADMIN_TOKEN';

export interface FirstStart {
  /** The administrator's API token, if it was generated just now. */
  token?: string;
  /** The page that sets up the administrator's account, for as long as it has neither a password nor an OpenID identity. */
  setupPath?: string;
  /** The demo's files are read while the start goes on. Wait for this before closing the backend. It never rejects. */
  demoFilled?: Promise<void>;
}

function createAdministrator(tx: Transaction): Promise<User> {
  const memberships = { create: { role: 'OWNER', team: { create: { name: 'My team' } } } } as const;
  return tx.user.create({ data: { name: 'Administrator', isAdministrator: true, memberships } });
}

/** A new value of the setting replaces the last one. A value that was revoked stays so. */
async function adoptToken(tx: Transaction, { log }: Backend, userId: string, token: string): Promise<void> {
  const known = await tx.credential.findUnique({ where: { secretHash: hashOf(token) } });
  if (known?.revokedAt) log.warn(`${SETTING_TOKEN_NAME} has been revoked or replaced. Give it a new value.`);
  if (known) return;
  // The last value may belong to someone who is no longer an administrator.
  const earlier = await tx.credential.findMany({
    where: { name: SETTING_TOKEN_NAME, expiresAt: null, revokedAt: null },
  });
  for (const { id, userId: holderId } of earlier) await revoke(tx, holderId, { id });
  await issue(tx, userId, 'API_TOKEN', { name: SETTING_TOKEN_NAME, expiresAt: null, token });
}

/** Makes sure that there is an administrator with a team. Safe on every start, and when several servers start at once. */
export async function firstStart(
  backend: Backend,
  settings: { adminToken?: string; demo: boolean },
): Promise<FirstStart> {
  const { adminToken, demo } = settings;
  const token = adminToken ?? newSecret();
  const { isNew, setupPath } = await backend.db.$transaction(async (tx) => {
    await tx.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended('first start', 0))`;
    const found = await tx.user.findFirst({ where: IN_OFFICE, orderBy: { id: 'asc' } });
    const { id, passwordHash } = found ?? (await createAdministrator(tx));
    if (adminToken !== undefined) await adoptToken(tx, backend, id, adminToken);
    else if (!found) await issue(tx, id, 'API_TOKEN', { name: 'First start', expiresAt: null, token });
    const hasWayIn = passwordHash !== null || (await tx.openIdIdentity.count({ where: { userId: id } })) > 0;
    const link = hasWayIn ? undefined : await issue(tx, id, 'SET_UP');
    return { isNew: !found, setupPath: link && `/setup#${link.token}` };
  });
  let demoFilled: Promise<void> | undefined;
  if (isNew && demo) {
    const caller = { ...backend, actor: await actorOf(backend.db, hashOf(token)), clientAddress: '' };
    // The token is shown only once, so a demo that fails must not stop the start.
    const project = createDemoProject(caller);
    demoFilled = project
      .then((id) => fillDemo(caller, id))
      .catch((err: unknown) => backend.log.error({ err }, 'The demo project is incomplete.'));
    await Promise.allSettled([project]);
  }
  return { token: isNew && adminToken === undefined ? token : undefined, setupPath, demoFilled };
}
