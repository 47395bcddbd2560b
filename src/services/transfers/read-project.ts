// Stores a project file as a new project, wholly or not at all, in a worker thread.
import pg from 'pg';
import { quoted } from '../../core/network/validation/place.js';
import { withConnection } from '../../db/connection.js';
import { allAtOnce, describeTables, quote, type Table, type Tables } from '../../db/tables.js';
import { HISTORY, referredTo } from '../projects/project-tables.js';
import { Adoption, newId } from './adoption.js';
import { checkProgress, fileFault, fileTables, type Transfer } from './project-file.js';
import { readRows, type Row } from './read-rows.js';
import { checkReferences, checkVersions, staged } from './staged-checks.js';

const BYTES_AN_INSERT = 1_000_000;

export interface ImportedProject {
  projectId: string;
  warnings: string[];
}

const namesOf = ({ columns }: Pick<Table, 'columns'>): string => columns.map(({ name }) => quote(name)).join(', ');

/** A column that the rows lack takes its default. */
async function insert(client: pg.Client, tables: Tables, name: string, rows: Row[]): Promise<void> {
  const columns = namesOf({ columns: tables.get(name)?.columns.filter((column) => column.name in rows[0]) ?? [] });
  await client.query(
    `INSERT INTO ${staged(name)} (${columns}) SELECT ${columns} FROM json_populate_recordset(NULL::${staged(name)}, $1)`,
    [JSON.stringify(rows)],
  );
}

async function stage(client: pg.Client, tables: Tables, transfer: Transfer, adoption: Adoption): Promise<void> {
  const inFile = fileTables(tables);
  for (const { name } of inFile) {
    await client.query(
      `CREATE TEMPORARY TABLE ${staged(name)} (LIKE ${quote(name)} INCLUDING DEFAULTS INCLUDING GENERATED) ON COMMIT DROP`,
    );
  }
  let batch = { table: '', rows: [] as Row[], bytes: 0 };
  for await (const { section, row, bytes } of readRows(transfer, inFile)) {
    if (batch.table !== section.name || batch.bytes > BYTES_AN_INSERT) {
      if (batch.rows.length > 0) await insert(client, tables, batch.table, batch.rows);
      batch = { table: section.name, rows: [], bytes: 0 };
    }
    batch.rows.push(adoption.adopt(section, row));
    batch.bytes += bytes;
  }
  if (batch.rows.length > 0) await insert(client, tables, batch.table, batch.rows);
  await client.query(`ANALYZE ${inFile.map(({ name }) => staged(name)).join(', ')}`);
}

async function store(client: pg.Client, tables: Tables): Promise<void> {
  const copy = (name: string): string => {
    const columns = namesOf({ columns: tables.get(name)?.columns ?? [] });
    return `INSERT INTO ${quote(name)} (${columns}) SELECT ${columns} FROM ${staged(name)}`;
  };
  // A part or an author that nothing refers to would belong to no project, and so outlive every purge.
  const used = (table: 'User' | 'NetworkPart'): string => referredTo(tables, table, staged);
  await client.query(`
    SET LOCAL pipewright.importing = 'on';
    SELECT FROM "NetworkPart" WHERE hash IN (${used('NetworkPart')}) FOR KEY SHARE;
    ${copy('NetworkPart')} WHERE hash IN (${used('NetworkPart')}) ORDER BY hash COLLATE "C" ON CONFLICT DO NOTHING;
    ${copy('User')} WHERE id IN (${used('User')});
    ${allAtOnce(HISTORY.map(copy))};
    SET CONSTRAINTS ALL IMMEDIATE;
    SET LOCAL pipewright.importing = 'off'`);
}

async function logImport(client: pg.Client, { teamId, projectId }: Adoption, userId: string): Promise<void> {
  const { rows } = await client.query<{ name: string }>('SELECT name FROM "Project" WHERE id = $1', [projectId]);
  await client.query(
    `INSERT INTO "Activity" (id, "teamId", "projectId", "actorId", action, "subjectType", "subjectId", summary)
     VALUES ($1, $2, $3, $4, 'projectImport', 'Project', $3, $5)`,
    [newId(), teamId, projectId, userId, `Imported the project ${quoted(rows[0].name)} from a file`],
  );
}

/** Postgres's classes of bad data, broken constraints and exceeded limits. Its detail could tell of other rows. */
function asFault(error: unknown): unknown {
  if (error instanceof RangeError) return fileFault('TOO_LARGE', 'The file holds a value that is nested too deeply.');
  if (!(error instanceof pg.DatabaseError && /^(22|23|54)/.test(error.code ?? ''))) return error;
  return fileFault('INVALID_VALUE', `The file breaks a rule of the database: ${error.message}.`);
}

export function readProject(transfer: Transfer, teamId: string, userId: string): Promise<ImportedProject> {
  const adoption = new Adoption(teamId);
  return withConnection(transfer.databaseUrl, async (client) => {
    await client.query('BEGIN');
    const tables = await describeTables(client);
    await stage(client, tables, transfer, adoption);
    await checkReferences(client, fileTables(tables));
    await checkVersions(client, transfer);
    await store(client, tables);
    await logImport(client, adoption, userId);
    checkProgress(transfer);
    await client.query('COMMIT');
    const { projectId, cancelled } = adoption;
    const warning = `Runs and analyses that had not finished were imported as cancelled: ${cancelled}.`;
    return { projectId, warnings: cancelled > 0 ? [warning] : [] };
  }).catch((error: unknown) => {
    throw asFault(error);
  });
}
