// What the versions of networks and of scenarios have in common.
import { quoted } from '../../core/network/validation/place.js';
import type { Transaction } from '../../db/client.js';
import { Prisma } from '../../db/generated/client.js';
import type { ScenarioForkInput } from '../generated/types.js';
import { editable, nounOf, VISIBLE } from './access.js';
import { logged, type Action } from './activity.js';
import { signedIn, type Caller } from './caller.js';
import { allChecked, refusal } from './errors.js';
import { globalId } from './ids.js';
import { checkedName, checkedText } from './input.js';
import { BY_NUMBER, OLDEST_FIRST, ownedList, type List } from './pages.js';
import type { Rows } from './rows.js';

type Versioned = 'Network' | 'Scenario';

/** Who made a version, and why. */
export interface Note {
  authorId: string;
  message: string;
}

export function checkedNote(caller: Caller, input: { message?: string | null }): Note {
  return { authorId: signedIn(caller).userId, message: checkedText(input.message, ['message']) };
}

export function conflict(type: Versioned | 'PriceList', expected: number): Error {
  const message = `Version ${expected} is not the ${nounOf(type)}'s latest. Read it again and repeat the change.`;
  return refusal('CONFLICT', message, ['expectedVersion']);
}

/** Takes the number after `latest`, unless someone else has. Rivals wait here for the transaction to end. */
export async function claimNext(tx: Transaction, type: Versioned, id: string, latest: number): Promise<boolean> {
  const claimed = await tx.$executeRaw`
    UPDATE ${Prisma.raw(`"${type}"`)} SET "latestNumber" = "latestNumber" + 1
    WHERE id = ${id}::uuid AND "latestNumber" = ${latest} AND "archivedAt" IS NULL`;
  return claimed === 1;
}

/** The version that an edit is based on. A stale edit is refused here, before any work is spent on it. */
export async function expectedLatest<Type extends Versioned>(
  { db }: Caller,
  type: Type,
  { id, latestNumber }: Rows[Versioned],
  expected: number,
): Promise<Rows[`${Type}Version`]> {
  if (latestNumber !== expected) throw conflict(type, expected);
  const [version] = await db.$queryRaw<Rows[`${Type}Version`][]>`
    SELECT * FROM ${Prisma.raw(`"${type}Version"`)}
    WHERE ${Prisma.raw(`"${nounOf(type)}Id"`)} = ${id}::uuid AND number = ${expected}`;
  return version;
}

/** Refuses if `owner` has gained a version since its row was read. `add` stores the version and returns its id. */
export function addNext(
  caller: Caller,
  action: Action,
  type: Versioned,
  owner: Rows[Versioned],
  add: (tx: Transaction, number: number) => Promise<string>,
): Promise<string> {
  const number = owner.latestNumber + 1;
  return logged(caller, async (tx) => {
    if (!(await claimNext(tx, type, owner.id, number - 1))) throw conflict(type, number - 1);
    const subject = { ...owner, id: await add(tx, number) };
    const summary = `Made version ${number} of the ${nounOf(type)} ${quoted(owner.name)}`;
    return { action, type: `${type}Version`, subject, summary };
  });
}

/** The project, name and note of a copy. It goes to the project named, or else to the original's own. */
export function checkedCopy(
  caller: Caller,
  input: Omit<ScenarioForkInput, 'scenarioVersionId'>,
  original: { projectId: string },
): Promise<[Rows['Project'], string, Note]> {
  return allChecked(
    () => editable(caller, 'Project', input.projectId ?? globalId('Project', original.projectId)),
    () => checkedName(input.name),
    () => checkedNote(caller, input),
  );
}

type VersionType = 'NetworkVersion' | 'ScenarioVersion';

export function versions<Type extends VersionType>(table: Type, number?: number): List<Rows[Type]> {
  const column = table === 'NetworkVersion' ? 'networkId' : 'scenarioId';
  const where = number === undefined ? undefined : Prisma.sql`t.number = ${number}`;
  return ownedList(table, column, { ...BY_NUMBER, descending: true }, where);
}

/** A fork may lie in another team. */
export function childVersions<Type extends VersionType>(caller: Caller, table: Type): List<Rows[Type]> {
  return ownedList(table, 'parentId', OLDEST_FIRST, VISIBLE[table](signedIn(caller)));
}
