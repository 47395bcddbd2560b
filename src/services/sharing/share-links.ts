// Links that show one design, or one comparison, to someone with no account.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import type { ShareLink } from '../../db/generated/client.js';
import { bearerToken, hashOf, inDays, isUseToNote, newSecret } from '../accounts/credentials.js';
import { authorityOf, boundedExpiry, checkedExpiry, holdAuthority } from '../accounts/delegation.js';
import type * as Api from '../generated/types.js';
import { permitted, readable, requireRole, VISIBLE } from '../shared/access.js';
import { logged } from '../shared/activity.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { allChecked, refusal } from '../shared/errors.js';
import { checkedName } from '../shared/input.js';
import { NEWEST_FIRST, ownedList, type List } from '../shared/pages.js';
import type { DesignRow } from '../shared/rows.js';

const DEFAULT_DAYS = 30;
const MOST_DAYS = 366;

async function checkedBase(caller: Caller, design: DesignRow, id: string): Promise<string> {
  const base = await readable(caller, 'Design', id, ['baseDesignId']);
  // A project's list of links is then all that is shown of it.
  if (base.projectId === design.projectId) return base.id;
  throw refusal('INVALID_VALUE', 'A link can compare only designs of one project.', ['baseDesignId']);
}

function checkedEnd(expiresAt: Date | null | undefined): Date | undefined {
  if (!expiresAt || expiresAt <= inDays(MOST_DAYS)) return checkedExpiry(expiresAt);
  throw refusal('INVALID_VALUE', `A link may last ${MOST_DAYS} days.`, ['expiresAt']);
}

export async function createShareLink(
  caller: Caller,
  input: Api.ShareLinkCreateInput,
): Promise<{ id: string; token: string }> {
  const { userId: authorId } = signedIn(caller);
  const design = await readable(caller, 'Design', input.designId);
  const { teamId, projectId } = design;
  requireRole(caller, teamId, 'EDITOR', ['designId']);
  const [baseDesignId, name, asked, authority] = await allChecked(
    () => (input.baseDesignId == null ? null : checkedBase(caller, design, input.baseDesignId)),
    () => checkedName(input.name),
    () => checkedEnd(input.expiresAt),
    () => authorityOf(caller, input.password),
  );
  const token = newSecret();
  const shown = { teamId, projectId, designId: design.id, baseDesignId };
  const life = { expiresAt: boundedExpiry(asked, DEFAULT_DAYS, authority), parentId: authority.parentId };
  const id = await logged(caller, async (tx) => {
    await holdAuthority(tx, authority);
    // A removal that overlaps this must either refuse the link or revoke it.
    const held = await tx.$executeRaw`
      SELECT FROM "Membership"
      WHERE "teamId" = ${teamId}::uuid AND "userId" = ${authorId}::uuid AND role <> 'VIEWER' FOR SHARE`;
    if (held === 0) throw refusal('FORBIDDEN', 'Your access changed during this request.');
    const subject = await tx.shareLink.create({
      data: { ...shown, ...life, authorId, name, secretHash: hashOf(token) },
    });
    const summary = `Shared a ${baseDesignId ? 'comparison' : 'design'} by the link ${quoted(name)}`;
    return { action: 'shareLinkCreate', type: 'ShareLink', subject, summary };
  });
  return { id, token };
}

export async function revokeShareLink(caller: Caller, input: Api.ShareLinkRevokeInput): Promise<string> {
  const subject = await permitted(caller, 'ShareLink', input.shareLinkId);
  if (subject.revokedAt) return subject.id;
  return logged(caller, async (tx) => {
    await tx.shareLink.updateMany({ where: { id: subject.id, revokedAt: null }, data: { revokedAt: new Date() } });
    const summary = `Revoked the link ${quoted(subject.name)}`;
    return { action: 'shareLinkRevoke', type: 'ShareLink', subject, summary };
  });
}

/** The live link in an `Authorization` header. It works only while its author could make it again. */
export async function linkOf(db: Transaction, authorization: string | undefined): Promise<ShareLink | undefined> {
  const token = bearerToken(authorization);
  if (token === undefined) return undefined;
  const now = new Date();
  const links = await db.$queryRaw<ShareLink[]>`
    SELECT l.* FROM "ShareLink" l
      JOIN "User" u ON u.id = l."authorId" AND u."suspendedAt" IS NULL
      JOIN "Membership" m ON m."userId" = u.id AND m."teamId" = l."teamId" AND m.role <> 'VIEWER'
    WHERE l."secretHash" = ${hashOf(token)} AND l."revokedAt" IS NULL AND l."expiresAt" > ${now}
      AND NOT EXISTS (
        SELECT FROM "Design" d JOIN "Project" p ON p.id = d."projectId" JOIN "Team" t ON t.id = p."teamId"
        WHERE d.id IN (l."designId", l."baseDesignId") AND coalesce(p."purgeAt", t."purgeAt") IS NOT NULL)`;
  const link = links.at(0);
  if (link && isUseToNote(link.lastUsedAt)) {
    await db.shareLink.updateMany({ where: { id: link.id }, data: { lastUsedAt: now } });
  }
  return link;
}

export function shareLinks(caller: Caller): List<ShareLink> {
  return ownedList('ShareLink', 'projectId', NEWEST_FIRST, VISIBLE.ShareLink(signedIn(caller)));
}
