import { readFileSync } from 'node:fs';
import { gunzipSync, gzipSync } from 'node:zlib';
import { Prisma } from '../../src/db/generated/client.js';

const entriesIn = (text) =>
  text
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));

export const unpacked = (content) => entriesIn(gunzipSync(content).toString());
export const packed = (entries) => gzipSync(entries.map((entry) => `${JSON.stringify(entry)}\n`).join(''));

/** A village with two versions and a design of each, as format 1 was first written. It must open for ever. */
export const firstFormat = () => entriesIn(readFileSync('test/support/project-format-1.jsonl', 'utf8'));

const headersOf = ({ token }) => (token ? { authorization: `Bearer ${token}` } : {});

export async function exportProject(client, projectId = client.projectId) {
  const response = await fetch(`${client.url}/exports/${projectId}`, { headers: headersOf(client) });
  const content = Buffer.from(await response.arrayBuffer());
  const error = response.ok ? undefined : JSON.parse(content.toString()).errors[0];
  return { content, headers: response.headers, code: error?.extensions.code, message: error?.message };
}

export async function importProject(client, body, teamId = client.teamId) {
  const response = await fetch(`${client.url}/imports/${teamId}`, { method: 'POST', headers: headersOf(client), body });
  const { errors, ...answer } = await response.json();
  return errors ? { code: errors[0].extensions.code, message: errors[0].message } : answer;
}

/** How many rows each table has. */
export async function census({ backend }) {
  const counts = Object.keys(Prisma.ModelName).map((table) => `(SELECT count(*)::int FROM "${table}") "${table}"`);
  return (await backend.pool.query(`SELECT ${counts.join(', ')}`)).rows[0];
}
