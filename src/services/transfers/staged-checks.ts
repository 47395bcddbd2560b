// Checks of a project file as a whole, while its rows lie in temporary tables.
import type pg from 'pg';
import { isDeepStrictEqual } from 'node:util';
import { quoted } from '../../core/network/validation/place.js';
import { quote, type Table } from '../../db/tables.js';
import { problemFileFaults, problemToFile } from '../../formats/problem-file/problem-file.js';
import { hasSoundBackdrop } from '../shared/backdrop-parts.js';
import {
  NO_TERMS,
  pack,
  unpack,
  type NetworkHead,
  type PackedProblem,
  type Part,
  type Terms,
} from '../shared/packing.js';
import { checkProgress, fileFault, type Transfer } from './project-file.js';

export const staged = (table: string): string => `pg_temp.${quote(`staged${table}`)}`;

async function refuseAny(client: pg.Client, query: string, message: string): Promise<void> {
  if ((await client.query(`${query} LIMIT 1`)).rowCount) throw fileFault('INVALID_VALUE', message);
}

/** Every reference ends within the file, so nothing that is stored already can be reached through it. */
export async function checkReferences(client: pg.Client, tables: Table[]): Promise<void> {
  const one = `SELECT FROM ${staged('Project')} HAVING count(*) <> 1`;
  await refuseAny(client, one, 'The file must hold exactly one project.');
  for (const { name, columns, references } of tables) {
    for (const { column, table, key } of references) {
      if (!columns.some((given) => given.name === column)) continue;
      const loose = `SELECT FROM ${staged(name)} t WHERE t.${quote(column)} IS NOT NULL
        AND NOT EXISTS (SELECT FROM ${staged(table)} WHERE ${quote(key)} = t.${quote(column)})`;
      await refuseAny(client, loose, `${name}.${column} refers to a row of ${table} that is not in the file.`);
    }
  }
  for (const [owner, column] of [
    ['Network', 'networkId'],
    ['Scenario', 'scenarioId'],
  ]) {
    const astray = `SELECT FROM ${staged(owner)} o LEFT JOIN ${staged(`${owner}Version`)} v ON v."${column}" = o.id
      GROUP BY o.id, o."latestNumber" HAVING max(v.number) IS DISTINCT FROM o."latestNumber"`;
    await refuseAny(client, astray, `${owner}.latestNumber is not the number of its last version.`);
  }
}

async function complaintAbout(packed: PackedProblem): Promise<string | undefined> {
  try {
    const problem = await unpack(packed);
    const [fault] = problemFileFaults(problemToFile(problem));
    if (fault) return fault.message;
    if (!hasSoundBackdrop(packed.network.parts)) return 'Its backdrop is not in the form that Pipewright stores.';
    // The limits on what a query may open rest on the counts.
    const counts = ({ counts, operation }: NetworkHead): unknown => [counts, operation?.counts];
    return isDeepStrictEqual(counts(pack(problem).network), counts(packed.network))
      ? undefined
      : 'Its counts are wrong.';
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError)
      return 'It is not in the form that Pipewright stores.';
    throw error;
  }
}

interface StagedVersion extends NetworkHead {
  id: string;
  kind: string;
  name: string;
  number: number;
  terms: Terms | null;
}

/** Each version passes the checks of a problem file. */
export async function checkVersions(client: pg.Client, transfer: Transfer): Promise<void> {
  await client.query(`
    CREATE INDEX ON ${staged('NetworkVersionPart')} ("networkVersionId");
    CREATE INDEX ON ${staged('NetworkPart')} (hash);
    DECLARE versions NO SCROLL CURSOR FOR
    SELECT v.id, title, units, "headLoss", counts, operation, map, terms,
      CASE WHEN s.id IS NULL THEN 'network' ELSE 'scenario' END AS kind,
      coalesce(s.name, n.name) AS name, coalesce(sv.number, v.number) AS number
    FROM ${staged('NetworkVersion')} v JOIN ${staged('Network')} n ON n.id = v."networkId"
      LEFT JOIN ${staged('ScenarioVersion')} sv ON sv."networkVersionId" = v.id
      LEFT JOIN ${staged('Scenario')} s ON s.id = sv."scenarioId"`);
  for (let version; (version = (await client.query<StagedVersion>('FETCH versions')).rows.at(0));) {
    checkProgress(transfer);
    const { id, kind, name, number, terms, ...head } = version;
    const { rows: parts } = await client.query<Part>(
      `SELECT hash, list, elements FROM ${staged('NetworkVersionPart')} JOIN ${staged('NetworkPart')} ON hash = "partHash"
       WHERE "networkVersionId" = $1 ORDER BY position`,
      [id],
    );
    const complaint = await complaintAbout({ network: { ...head, parts }, terms: terms ?? NO_TERMS });
    if (complaint) throw fileFault('INVALID_VALUE', `Version ${number} of the ${kind} ${quoted(name)}: ${complaint}`);
  }
  await client.query('CLOSE versions');
}
