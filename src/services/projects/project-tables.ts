// Which rows are a project's, for its file and for its purge. A test fails while a table is in neither list.
import type { Prisma } from '../../db/generated/client.js';
import { quote, rowsUnder, type Reference, type Table, type Tables } from '../../db/tables.js';

/** What a project file holds, with the network parts and the authors that these refer to. */
export const HISTORY: string[] = [
  'Project',
  'Network',
  'NetworkVersion',
  'NetworkVersionPart',
  'Scenario',
  'ScenarioVersion',
  'Study',
  'Run',
  'RunEvent',
  'CandidateTree',
  'Design',
  'DesignLink',
  'DesignValve',
  'DesignTank',
  'DesignReducer',
  'DesignZone',
  'JunctionResult',
  'LinkResult',
  'JunctionSummary',
  'Comment',
  'FailureAnalysis',
  'LinkFailure',
  'SegmentFailure',
  'JunctionAvailability',
  'FireFlowAnalysis',
  'HydrantFlow',
  'Activity',
] satisfies Prisma.ModelName[];

/** What it leaves out, by the reason. A purge still deletes those of their rows that refer to the project's. */
export const LEFT_OUT = {
  access: [
    'Credential',
    'PasswordAttempts',
    'OpenIdIdentity',
    'OpenIdVisit',
    'Membership',
    'Guest',
    'Invitation',
    'ShareLink',
  ],
  wider: ['ServerPolicy', 'Team', 'PriceList'],
  passing: ['Job', 'ProjectEvent', 'Feed', 'ActivityEvent'],
  derived: ['WorkStorage', 'ProjectStorage', 'SearchWord'],
} satisfies Record<string, Prisma.ModelName[]>;

/** The only references by which one project's history leads to another's. A fork is whole without them. */
export const LINEAGE = [
  { table: 'NetworkVersion', column: 'parentId', target: 'NetworkVersion' },
  { table: 'ScenarioVersion', column: 'parentId', target: 'ScenarioVersion' },
  { table: 'ScenarioVersion', column: 'builtDesignId', target: 'Design' },
];

/** A row of history has one owner. Anything else goes with whatever it refers to. */
function tiesOf({ name, references }: Table): Reference[] {
  if (!HISTORY.includes(name)) return references;
  const owner =
    references.find(({ table }) => table === 'Project') ??
    references.find(({ table, isNullable }) => !isNullable && HISTORY.includes(table));
  return references.filter((reference) => reference === owner || reference.table === 'Team');
}

/** The condition on each table that picks the rows of a project, or of a team and all its projects. */
export function rowsOf(tables: Tables, table: 'Project' | 'Team', id: string): Map<string, string> {
  return rowsUnder(tables, { table, id }, tiesOf);
}

/** A query for the keys of a shared table's rows that history refers to. `from` gives the rows of each table. */
export function referredTo(tables: Tables, target: 'User' | 'NetworkPart', from: (table: string) => string): string {
  return HISTORY.flatMap((name) =>
    (tables.get(name)?.references ?? [])
      .filter(({ table }) => table === target)
      .map(({ column }) => `SELECT DISTINCT ${quote(column)} FROM ${from(name)}`),
  ).join(' UNION ');
}

/** What follows FROM to give the picked rows of a table. */
export function picked(rows: Map<string, string>): (table: string) => string {
  return (table) => `${quote(table)} WHERE ${rows.get(table)}`;
}
