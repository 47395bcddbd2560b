// Runs and designs, filtered and sorted. `t` is the run or design, and `d` a run's design.
import { Prisma } from '../../db/generated/client.js';
import type * as Api from '../generated/types.js';
import { uuidOf } from '../shared/ids.js';
import { isStorable } from '../shared/input.js';
import { ownedList, type List, type Sorting, type SortKey } from '../shared/pages.js';
import type { DesignRow, RunRow } from '../shared/rows.js';

const { sql, raw, join } = Prisma;

export type HistoryScope = 'teamId' | 'projectId' | 'scenarioId' | 'scenarioVersionId';

interface Columns {
  method: string;
  cost: string;
  labels: string;
}

const DESIGN_COLUMNS: Columns = { method: 't.method', cost: 't."totalCost"', labels: 't.labels' };
const RUN_COLUMNS: Columns = { method: "t.options->>'method'", cost: 'd."totalCost"', labels: 'd.labels' };

function sortKeys({ method, cost, labels }: Columns): Record<Api.DesignOrderField, SortKey> {
  return {
    CREATED_AT: ['t."createdAt"', 'timestamptz'],
    COST: [cost, 'float8'],
    AUTHOR: ['(SELECT lower(name) FROM "User" WHERE id = t."authorId")', 'text'],
    METHOD: [method, 'text'],
    LABEL: [`coalesce(lower(${labels}[1]), '')`, 'text'],
  };
}

const DESIGN_SORT_KEYS = sortKeys(DESIGN_COLUMNS);
const RUN_SORT_KEYS: Record<Api.RunOrderField, SortKey> = {
  ...sortKeys(RUN_COLUMNS),
  COST: [`coalesce(${RUN_COLUMNS.cost}, 'Infinity')`, 'float8'],
  STATUS: ['t.status::text', 'text'],
};

// As NOT EXISTS, Postgres expects these to pass almost nothing, and sorts the whole history instead of using an index.
const IN_ACTIVE_SCENARIO = sql`t."scenarioId" NOT IN (SELECT id FROM "Scenario" WHERE "archivedAt" IS NOT NULL)`;
const IN_ACTIVE_PROJECT = sql`t."projectId" NOT IN (SELECT id FROM "Project" WHERE "archivedAt" IS NOT NULL)`;
const NOT_ARCHIVED: Partial<Record<HistoryScope, Prisma.Sql>> = {
  teamId: sql`${IN_ACTIVE_SCENARIO} AND ${IN_ACTIVE_PROJECT}`,
  projectId: IN_ACTIVE_SCENARIO,
};

const IS_VARIANT = sql`(SELECT coalesce("demandFactor", 1) <> 1 OR "minPressure" IS NOT NULL FROM "Run" WHERE id = t."runId")`;

/** Unlike `= ANY`, a list of one becomes an equality, which keeps an index's order. */
function oneOf(column: string, values: string[], type: string): Prisma.Sql {
  if (values.length === 1) return sql`${raw(column)} = ${values[0]}::${raw(type)}`;
  return sql`${raw(column)} = ANY(${values}::${raw(type)}[])`;
}

function conditions(scope: HistoryScope, columns: Columns, filter: Api.RunFilterInput): Prisma.Sql {
  const { createdFrom, createdBefore, authorIds, methods, minCost, maxCost, labels, statuses } = filter;
  const authors = authorIds?.flatMap((id) => uuidOf('User', id) ?? []);
  const given = [
    createdFrom && sql`t."createdAt" >= ${createdFrom}`,
    createdBefore && sql`t."createdAt" < ${createdBefore}`,
    authors && oneOf('t."authorId"', authors, 'uuid'),
    methods && oneOf(columns.method, methods, 'text'),
    statuses && oneOf('t.status', statuses, '"RunStatus"'),
    minCost != null && sql`${raw(columns.cost)} >= ${minCost}::float8`,
    maxCost != null && sql`${raw(columns.cost)} <= ${maxCost}::float8`,
    labels?.length && (labels.every(isStorable) ? sql`${raw(columns.labels)} @> ${labels}::text[]` : sql`FALSE`),
    !filter.includeArchived && NOT_ARCHIVED[scope],
  ];
  return join([sql`TRUE`, ...given.filter(Boolean)], ' AND ');
}

type Order<Field> = { field: Field; direction: Api.RunOrderInput['direction'] };

function sorting<Field extends string>(
  keys: Record<Field | 'CREATED_AT', SortKey>,
  by?: Order<Field | 'CREATED_AT'> | null,
): Sorting {
  const { field, direction } = by ?? { field: 'CREATED_AT' as const, direction: 'DESC' };
  return { order: [keys[field], ['t.id', 'uuid']], descending: direction === 'DESC' };
}

export function designHistory(
  scope: HistoryScope,
  request: { filter?: Api.DesignFilterInput | null; orderBy?: Api.DesignOrderInput | null },
): List<DesignRow> {
  const { isVariant, ...filter } = request.filter ?? {};
  const shared = conditions(scope, DESIGN_COLUMNS, filter);
  const where = isVariant == null ? shared : sql`${shared} AND ${IS_VARIANT} = ${isVariant}`;
  return ownedList('Design', scope, sorting(DESIGN_SORT_KEYS, request.orderBy), where);
}

export function runHistory(
  scope: HistoryScope,
  request: { filter?: Api.RunFilterInput | null; orderBy?: Api.RunOrderInput | null },
): List<RunRow> {
  const where = conditions(scope, RUN_COLUMNS, request.filter ?? {});
  return {
    ...ownedList('Run', scope, sorting(RUN_SORT_KEYS, request.orderBy), where),
    // Postgres drops the join where nothing uses it.
    join: sql`LEFT JOIN "Design" d ON d."runId" = t.id`,
  };
}
