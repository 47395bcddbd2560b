// Turns a row of a project file into a row of this server.
import { randomBytes, randomUUID } from 'node:crypto';
import type { Table } from '../../db/tables.js';
import type { Row } from './read-rows.js';

const IMPORTED = ' (imported)';
/** Of an id. Those before hold its time and its place within the millisecond, by which lists are ordered. */
const RANDOM_DIGITS = 10;

/** As Prisma makes them: it begins with the time. */
export function newId(): string {
  const time = Date.now().toString(16).padStart(12, '0');
  return `${time.slice(0, 8)}-${time.slice(8)}-7${randomUUID().slice(15)}`;
}

export class Adoption {
  readonly projectId = newId();
  private readonly now = new Date().toISOString();
  private readonly mask = BigInt(`0x${randomBytes(RANDOM_DIGITS / 2).toString('hex')}`);
  /** Runs and analyses that had not finished. */
  cancelled = 0;

  constructor(readonly teamId: string) {}

  /** Rows keep their order, and the same file can be imported again beside them. */
  private renamed(id: string): string {
    const end = BigInt(`0x${id.slice(-RANDOM_DIGITS)}`) ^ this.mask;
    return id.slice(0, -RANDOM_DIGITS) + end.toString(16).padStart(RANDOM_DIGITS, '0');
  }

  adopt({ name: table, columns }: Table, given: Row): Row {
    const row: Row = { ...given, teamId: this.teamId, projectId: this.projectId };
    for (const { name, type } of columns) {
      if (type === 'uuid' && typeof row[name] === 'string') row[name] = this.renamed(row[name]);
    }
    return Object.assign(row, this.changesTo(table, row));
  }

  private changesTo(table: string, row: Row): Row | undefined {
    switch (table) {
      case 'Project':
        return { id: this.projectId, importedAt: this.now };
      case 'User':
        // The mark is part of the name, so that no client can take an author for the colleague of that name.
        return { kind: 'IMPORTED', name: String(row.name).replaceAll(IMPORTED, '') + IMPORTED };
      case 'Activity':
        return {
          ...(row.subjectType === 'Project' && { subjectId: this.projectId }),
          // The team's feed would announce an earlier import as this one.
          ...(row.action === 'projectImport' && { action: 'projectCreate' }),
        };
      case 'RunEvent': {
        const { designId, ...body } = row.body as Row;
        const isId = typeof designId === 'string' && /^[\da-f-]{24}[\da-f]{12}$/.test(designId);
        return { body: isId ? { ...body, designId: this.renamed(designId) } : body };
      }
      case 'Run':
      case 'FailureAnalysis':
      case 'FireFlowAnalysis':
        if (row.finishedAt != null) return undefined;
        this.cancelled++;
        return { status: 'CANCELLED', stopReason: 'CANCELLED', finishedAt: this.now };
    }
    return undefined;
  }
}
