// How much each project holds. Workers measure it a little at a time, so a request only reads a row for each project.
import type { Transaction } from '../../db/client.js';
import { Prisma, type ProjectStorage } from '../../db/generated/client.js';
import { JOB_TABLES } from '../shared/job-tables.js';
import type { Backend } from '../shared/backend.js';
import { signedIn, type Caller } from '../shared/caller.js';
import { requestError } from '../shared/errors.js';
import type { List } from '../shared/pages.js';

const { sql, raw, join } = Prisma;

/** One design of a town has tens of thousands of rows. */
const WORK_A_BATCH = 50;
const MEASURING_MILLISECONDS = 3000;
const PROJECTS_A_PASS = 100;
const PASS_MILLISECONDS = 120_000;

export interface StorageRow extends ProjectStorage {
  projectName: string;
  teamName: string;
  totalBytes: number;
}

/** Of the rows of some tables whose column has a value. */
function bytesIn(tables: Prisma.ModelName[], column: string, value: string): Prisma.Sql {
  const sums = tables.map((table) =>
    raw(`(SELECT coalesce(sum(pg_column_size(t.*)), 0) FROM "${table}" t WHERE t."${column}" = ${value})`),
  );
  return join(sums, ' + ');
}

const DESIGN_TABLES: Prisma.ModelName[] = [
  'DesignLink',
  'DesignValve',
  'DesignTank',
  'DesignReducer',
  'DesignZone',
  'JunctionResult',
  'LinkResult',
  'JunctionSummary',
];
const WORK_BYTES = {
  Run: sql`${bytesIn(['Design'], 'runId', 'w.id')}
      + ${bytesIn(DESIGN_TABLES, 'designId', '(SELECT id FROM "Design" WHERE "runId" = w.id)')},
    ${bytesIn(['RunEvent', 'CandidateTree'], 'runId', 'w.id')}`,
  FailureAnalysis: sql`${bytesIn(['LinkFailure', 'SegmentFailure', 'JunctionAvailability'], 'analysisId', 'w.id')}, 0`,
  FireFlowAnalysis: sql`${bytesIn(['HydrantFlow'], 'analysisId', 'w.id')}, 0`,
};

/** What has finished is measured once. Returns the ids of its projects. */
async function measureWork(tx: Transaction, kind: keyof typeof WORK_BYTES): Promise<string[]> {
  const table = raw(`"${kind}"`);
  // The lock keeps a run from being thinned between its measurement and the commit.
  const rows = await tx.$queryRaw<{ projectId: string }[]>`
    INSERT INTO "WorkStorage" (id, "projectId", "resultBytes", "searchBytes")
    SELECT w.id, w."projectId", pg_column_size(w.*) + ${WORK_BYTES[kind]} FROM ${table} w WHERE w.id = ANY(ARRAY(
      SELECT id FROM ${table} t
      WHERE "finishedAt" IS NOT NULL AND NOT EXISTS (SELECT FROM "WorkStorage" WHERE id = t.id)
      LIMIT ${WORK_A_BATCH} FOR SHARE SKIP LOCKED))
    RETURNING "projectId"`;
  return rows.map(({ projectId }) => projectId);
}

const LAST_ACTIVITY = sql`(SELECT id FROM "Activity" WHERE "projectId" = p.id ORDER BY id DESC LIMIT 1)`;
const NETWORK_VERSIONS = sql`"NetworkVersion" v JOIN "Network" n ON n.id = v."networkId" AND n."projectId" = p.id`;
const INPUT_BYTES = sql`(SELECT coalesce(sum(pg_column_size(v.*)), 0) FROM ${NETWORK_VERSIONS})
  + (SELECT coalesce(sum(octet_length(elements)), 0) FROM "NetworkPart" WHERE hash IN (
      SELECT "partHash" FROM ${NETWORK_VERSIONS} JOIN "NetworkVersionPart" ON "networkVersionId" = v.id))
  + (SELECT coalesce(sum(pg_column_size(v.*)), 0)
      FROM "ScenarioVersion" v JOIN "Scenario" s ON s.id = v."scenarioId" AND s."projectId" = p.id)`;

/** Adds up the given projects, and some of those that were changed or never measured. */
async function measureProjects(tx: Transaction, projectIds: string[]): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO "ProjectStorage" ("projectId", "inputBytes", "resultBytes", "searchBytes", "lastActivityId", "measuredAt")
    SELECT p.id, ${INPUT_BYTES}, work.*, ${LAST_ACTIVITY}, now() FROM "Project" p, LATERAL (
      SELECT coalesce(sum("resultBytes"), 0) results, coalesce(sum("searchBytes"), 0) search
      FROM "WorkStorage" WHERE "projectId" = p.id) work
    WHERE p.id = ANY(${projectIds}::uuid[] || ARRAY(
      SELECT p.id FROM "Project" p LEFT JOIN "ProjectStorage" s ON s."projectId" = p.id
      WHERE s."projectId" IS NULL OR s."lastActivityId" IS DISTINCT FROM ${LAST_ACTIVITY}
      ORDER BY s."measuredAt" NULLS FIRST LIMIT ${PROJECTS_A_PASS}))
    ON CONFLICT ("projectId") DO UPDATE SET "inputBytes" = EXCLUDED."inputBytes", "resultBytes" = EXCLUDED."resultBytes",
      "searchBytes" = EXCLUDED."searchBytes", "lastActivityId" = EXCLUDED."lastActivityId", "measuredAt" = now()`;
}

/** Of workers that call at once, one measures and the others skip their turn. */
export async function measureStorage({ db }: Backend): Promise<void> {
  const pass = async (tx: Transaction): Promise<void> => {
    // Compiling these statements would take longer than running them.
    const [{ isOurs }] = await tx.$queryRaw<{ isOurs: boolean }[]>`
      SELECT pg_try_advisory_xact_lock(hashtextextended('storage', 0)) AS "isOurs", set_config('jit', 'off', true)`;
    if (!isOurs) return;
    const projectIds = new Set<string>();
    for (const until = Date.now() + MEASURING_MILLISECONDS; Date.now() < until;) {
      const measured: string[] = [];
      for (const table of Object.values(JOB_TABLES)) measured.push(...(await measureWork(tx, table)));
      for (const id of measured) projectIds.add(id);
      if (measured.length < WORK_A_BATCH) break;
    }
    await measureProjects(tx, [...projectIds]);
  };
  await db.$transaction(pass, { timeout: PASS_MILLISECONDS });
}

const TOTAL = 't."inputBytes" + t."resultBytes" + t."searchBytes"';
const LARGEST_FIRST: Omit<List<StorageRow>, 'owned'> = {
  table: 'ProjectStorage',
  columns: sql`t.*, p.name AS "projectName", team.name AS "teamName", ${raw(TOTAL)} AS "totalBytes"`,
  join: sql`JOIN "Project" p ON p.id = t."projectId" JOIN "Team" team ON team.id = p."teamId"`,
  order: [
    [TOTAL, 'float8'],
    ['t."projectId"', 'uuid'],
  ],
  descending: true,
};

export function serverStorage(caller: Caller): List<StorageRow> {
  if (signedIn(caller).isAdministrator) return { ...LARGEST_FIRST, owned: sql`TRUE` };
  throw requestError('FORBIDDEN', "Only an administrator may see every project's storage.");
}

export function teamStorage(caller: Caller): List<StorageRow> {
  const where = sql`team.id = ANY(${[...signedIn(caller).roles.keys()]}::uuid[])`;
  return { ...LARGEST_FIRST, owned: sql`team.id = owner.id`, where };
}
