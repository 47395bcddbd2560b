// Renaming and archiving, which work alike for several types.
import { quoted } from '../../core/network/validation/place.js';
import { Prisma } from '../../db/generated/client.js';
import { editable, idField, nounOf, permitted, requireActive, requireRole } from './access.js';
import { logged } from './activity.js';
import type { Caller } from './caller.js';
import { allChecked } from './errors.js';
import { checkedName } from './input.js';
import { NEWEST_FIRST, ownedList, type List } from './pages.js';
import type { Rows } from './rows.js';

const PREFIXES = { PriceList: 'priceList', Project: 'project', Network: 'network', Scenario: 'scenario' } as const;

const tableOf = (type: keyof typeof PREFIXES): Prisma.Sql => Prisma.raw(`"${type}"`);

export async function rename(caller: Caller, type: 'Network' | 'Scenario', id: string, given: string): Promise<string> {
  const [subject, name] = await allChecked(
    () => editable(caller, type, id),
    () => checkedName(given),
  );
  return logged(caller, async (tx) => {
    await tx.$executeRaw`UPDATE ${tableOf(type)} SET name = ${name} WHERE id = ${subject.id}::uuid`;
    const summary = `Renamed the ${nounOf(type)} ${quoted(subject.name)} to ${quoted(name)}`;
    return { action: `${PREFIXES[type]}Update`, type, subject, summary };
  });
}

/** The service that archives or unarchives a type. */
export function archiving<Type extends keyof typeof PREFIXES>(type: Type, verb: 'Archive' | 'Unarchive') {
  return async (caller: Caller, input: Record<`${(typeof PREFIXES)[Type]}Id`, string>): Promise<string> => {
    const subject = await permitted<keyof typeof PREFIXES>(caller, type, input[`${PREFIXES[type]}Id`]);
    // Only its team takes a project off the team's list.
    if (type === 'Project') requireRole(caller, subject.teamId, 'EDITOR', idField(type));
    await requireActive(caller, type, { ...subject, archivedAt: null }, idField(type));
    const archivedAt = verb === 'Archive' ? new Date() : null;
    if (Boolean(archivedAt) === Boolean(subject.archivedAt)) return subject.id;
    return logged(caller, async (tx) => {
      await tx.$executeRaw`UPDATE ${tableOf(type)} SET "archivedAt" = ${archivedAt} WHERE id = ${subject.id}::uuid`;
      const summary = `${verb}d the ${nounOf(type)} ${quoted(subject.name)}`;
      return { action: `${PREFIXES[type]}${verb}`, type, subject, summary };
    });
  };
}

const ARCHIVABLE_OWNERS = { Project: 'teamId', PriceList: 'teamId', Network: 'projectId', Scenario: 'projectId' };

export function archivable<Type extends keyof typeof ARCHIVABLE_OWNERS>(
  table: Type,
  { includeArchived }: { includeArchived: boolean },
): List<Rows[Type]> {
  const where = includeArchived ? undefined : Prisma.sql`t."archivedAt" IS NULL`;
  return ownedList(table, ARCHIVABLE_OWNERS[table], NEWEST_FIRST, where);
}
