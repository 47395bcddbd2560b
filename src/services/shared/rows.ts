// Rows as the services read them: Prisma's, with a type for each JSON column.
import type { DesignOptions } from '../../core/search/options.js';
import type { Buildability } from '../../core/network/buildability.js';
import type { Design } from '../../core/network/design.js';
import type { CostDrivers, Diagnosis, LowerBound } from '../../core/network/explanation.js';
import type { HydraulicState, Violation } from '../../core/network/hydraulic-state.js';
import type { ShutOffSummary } from '../../core/network/isolation.js';
import type { PeriodSummary } from '../../core/network/period-summary.js';
import type { CatalogueEntry, HeadLossFormula } from '../../core/network/problem.js';
import type { Units } from '../../core/network/units.js';
import type { FailureAnalysis, FailureOptions } from '../../core/reliability/failures/failure-analysis.js';
import type { FireFlowOptions, FireFlowSummary } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type * as Db from '../../db/generated/client.js';
import type { Quantity } from '../../formats/results/quantities.js';
import type { NetworkHead, Terms } from './packing.js';

type Typed<Row, Columns> = Omit<Row, keyof Columns> & Columns;

export type PriceListRow = Typed<
  Db.PriceList,
  { formula: HeadLossFormula; units: Pick<Units, 'length' | 'diameter'>; entries: CatalogueEntry[] }
>;
export type NetworkVersionRow = Typed<Db.NetworkVersion, NetworkHead>;
export type ScenarioVersionRow = Typed<Db.ScenarioVersion, { terms: Terms }>;
export type RunRow = Typed<Db.Run, { options: DesignOptions; violations: Violation[]; diagnosis: Diagnosis | null }>;
export type StoredPeriod = Omit<PeriodSummary, 'junctions'>;
export type DesignRow = Typed<
  Db.Design,
  Pick<Design, 'redundancy' | 'verification' | 'sources' | 'pumps'> & {
    loadings: Omit<HydraulicState, 'junctions' | 'links'>[];
    period: StoredPeriod | null;
    shutOffs: ShutOffSummary | null;
    buildability: Buildability | null;
    lowerBound: LowerBound | null;
    costDrivers: CostDrivers | null;
    quantities: Quantity[];
  }
>;
export type FailureSummary = Omit<FailureAnalysis, 'links' | 'junctions' | 'segments'>;
export type FailureAnalysisRow = Typed<Db.FailureAnalysis, { options: FailureOptions; summary: FailureSummary | null }>;
export type FireFlowAnalysisRow = Typed<
  Db.FireFlowAnalysis,
  { options: FireFlowOptions; summary: FireFlowSummary | null }
>;

/** The row behind each type that has an id of its own. */
export interface Rows {
  User: Db.User;
  ApiToken: Db.Credential;
  Team: Db.Team;
  Membership: Db.Membership;
  Invitation: Db.Invitation;
  Guest: Db.Guest;
  ShareLink: Db.ShareLink;
  PriceList: PriceListRow;
  Project: Db.Project;
  Network: Db.Network;
  NetworkVersion: NetworkVersionRow;
  Scenario: Db.Scenario;
  ScenarioVersion: ScenarioVersionRow;
  Study: Db.Study;
  Run: RunRow;
  /** Its links are as many as the network's nodes, so they are read only when asked for. */
  CandidateTree: Omit<Db.CandidateTree, 'linkIds'>;
  Design: DesignRow;
  Comment: Db.Comment;
  FailureAnalysis: FailureAnalysisRow;
  FireFlowAnalysis: FireFlowAnalysisRow;
}

export type NodeType = keyof Rows;

/** Prisma's JSON input type takes no interfaces, for want of an index signature. */
export function asJson(value: object): Db.Prisma.InputJsonValue {
  return value;
}
