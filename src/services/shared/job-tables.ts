// The table that holds the status of each kind of job.
import type { Transaction } from '../../db/client.js';
import type { JobKind, Prisma } from '../../db/generated/client.js';

export const JOB_TABLES = {
  DESIGN: 'Run',
  FAILURE_ANALYSIS: 'FailureAnalysis',
  FIRE_FLOW_ANALYSIS: 'FireFlowAnalysis',
} as const satisfies Record<JobKind, Prisma.ModelName>;

export type JobTable = (typeof JOB_TABLES)[JobKind];
export type AnalysisKind = Exclude<JobKind, 'DESIGN'>;

/** The tables of analyses have the same columns, so one type serves for all. */
export function analysesOf(db: Transaction, kind: AnalysisKind): Transaction['fireFlowAnalysis'] {
  return kind === 'FAILURE_ANALYSIS'
    ? (db.failureAnalysis as unknown as typeof db.fireFlowAnalysis)
    : db.fireFlowAnalysis;
}
