// Writes a project file from one snapshot of the database, in a worker thread.
import type pg from 'pg';
import { lineOf, writeLines } from '../../db/backup/archive.js';
import { BEGIN_SNAPSHOT, textsOf } from '../../db/backup/backup.js';
import { withConnection } from '../../db/connection.js';
import { describeTables, quote, type Table } from '../../db/tables.js';
import { ENGINE_VERSION } from '../../version.js';
import { LINEAGE, picked, referredTo, rowsOf } from '../projects/project-tables.js';
import { JOB_TABLES } from '../shared/job-tables.js';
import { checkProgress, fileFault, fileTables, FORMAT, FORMAT_VERSION, type Transfer } from './project-file.js';

type Rows = Map<string, string>;

function isWithin(rows: Rows, { column, target }: (typeof LINEAGE)[number]): string {
  return `${quote(column)} IN (SELECT id FROM ${picked(rows)(target)})`;
}

function queryFor(rows: Rows, { name, columns }: Table): string {
  const values = columns.map((column) => {
    const tie = LINEAGE.find(({ table, column: own }) => table === name && own === column.name);
    return tie ? `CASE WHEN ${isWithin(rows, tie)} THEN ${quote(column.name)} END` : quote(column.name);
  });
  return `SELECT json_build_array(${values.join(', ')})::text FROM ${picked(rows)(name)}`;
}

async function warningsOf(client: pg.Client, rows: Rows): Promise<string[]> {
  const some = (table: string, condition: string): string =>
    `EXISTS (SELECT FROM ${picked(rows)(table)} AND ${condition})`;
  const forks = LINEAGE.map((tie) =>
    some(tie.table, `NOT ${isWithin(rows, tie)} AND ${quote(tie.column)} IS NOT NULL`),
  );
  const work = Object.values(JOB_TABLES).map((table) => some(table, '"finishedAt" IS NULL'));
  const { rows: facts } = await client.query<{ exists: boolean; hasForks: boolean; isBusy: boolean }>(
    `SELECT ${some('Project', 'TRUE')}, ${forks.join(' OR ')} AS "hasForks", ${work.join(' OR ')} AS "isBusy"`,
  );
  const [{ exists, hasForks, isBusy }] = facts;
  if (!exists) throw fileFault('MISSING', 'The project has been deleted.');
  return [
    ...(hasForks ? ['Versions forked from other projects are whole, but do not say where they came from.'] : []),
    ...(isBusy ? ['Runs and analyses that have not finished will be imported as cancelled.'] : []),
  ];
}

/** Returns what the file cannot hold. */
export function writeProject(transfer: Transfer, projectId: string): Promise<string[]> {
  return withConnection(transfer.databaseUrl, async (client) => {
    await client.query(BEGIN_SNAPSHOT);
    const tables = await describeTables(client);
    const rows = rowsOf(tables, 'Project', projectId);
    rows.set('User', `id IN (${referredTo(tables, 'User', picked(rows))})`);
    rows.set('NetworkPart', `hash IN (${referredTo(tables, 'NetworkPart', picked(rows))})`);
    const warnings = await warningsOf(client, rows);
    let [bytes, rowCount] = [0, 0];
    function counted(text: string): string {
      checkProgress(transfer, (bytes += Buffer.byteLength(text)));
      return text;
    }
    async function* lines(): AsyncGenerator<string> {
      const origin = { version: ENGINE_VERSION, createdAt: new Date() };
      yield counted(lineOf({ format: FORMAT, formatVersion: FORMAT_VERSION, ...origin }));
      for (const table of fileTables(tables)) {
        yield counted(lineOf({ table: table.name, columns: table.columns.map(({ name }) => name) }));
        for await (const texts of textsOf(client, queryFor(rows, table))) {
          rowCount += texts.length;
          for (const text of texts) yield counted(`${text}\n`);
        }
      }
      yield counted(lineOf({ rowCount }));
    }
    await writeLines(transfer.file, joined(lines()));
    return warnings;
  });
}

const CHARACTERS_A_WRITE = 256_000;

/** Each write to zlib costs a trip to another thread. */
async function* joined(lines: AsyncIterable<string>): AsyncGenerator<string> {
  let text = '';
  for await (const line of lines) {
    if ((text += line).length < CHARACTERS_A_WRITE) continue;
    yield text;
    text = '';
  }
  yield text;
}
