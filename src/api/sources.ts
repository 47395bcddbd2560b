// What the resolvers of each type are given, where that is neither its row nor its fields as they stand. The type
// generator maps by these names. Values are in the network's own units, unless there is a `fromSi` to convert them.
import type * as Result from '../core/network/design.js';
import type * as Solved from '../core/network/hydraulic-state.js';
import type * as Isolation from '../core/network/isolation.js';
import type * as Mapped from '../core/network/map-reference.js';
import type * as Run from '../core/network/operation.js';
import type * as Period from '../core/network/period-summary.js';
import type * as Core from '../core/network/problem.js';
import type { DesignedTank } from '../core/network/storage.js';
import type { Units } from '../core/network/units.js';
import type * as Failures from '../core/reliability/failures/failure-analysis.js';
import type { FireFlowSummary } from '../core/reliability/fire-flows/fire-flow-analysis.js';
import type * as Db from '../db/generated/client.js';
import type { Convert } from '../formats/shared/units.js';
import type { Issued } from '../services/accounts/credentials.js';
import type { PeriodTable } from '../services/analyses/period-table.js';
import type { DesignDifferences } from '../formats/comparison/design-differences.js';
import type { DesignLinkRow } from '../services/designs/result-rows.js';
import type { Policy } from '../services/accounts/administration.js';
import type { StorageRow } from '../services/projects/storage.js';
import type * as Api from '../services/generated/types.js';
import type { Changes } from '../formats/comparison/field-changes.js';
import type { RunEventBody, StoredRunEvent } from '../services/runs/events.js';
import type { BackdropHead } from '../services/shared/backdrop-parts.js';
import type { Actor } from '../services/shared/caller.js';
import type { OperationHead, Part, Terms } from '../services/shared/packing.js';
import type { DesignRow, FailureSummary, StoredPeriod } from '../services/shared/rows.js';
import type { FeedEvent } from '../services/projects/feeds.js';
import type * as Search from '../services/search/search.js';
import type * as Outcomes from '../services/studies/outcomes.js';
import type { NetworkView } from './network-view.js';
import type { ImportWarning as Warning } from '../services/shared/errors.js';

export type ImportWarning = Warning;
export interface ImportPreview {
  problem?: Problem;
  /** The network's, or those of the backdrop alone. */
  parts?: Part[];
  warnings: Warning[];
  userErrors: Api.UserError[];
  input: Api.ImportPreviewInput;
}

type InNetwork<T> = T & { network: NetworkModel };
export type RunEventFields = RunEventBody & Pick<StoredRunEvent, 'sequence' | 'createdAt'>;
type EventOf<Type> = Extract<RunEventFields, { type: Type }>;

export type Server = Omit<Api.Server, keyof Policy | 'starterPriceLists'>;
export type StarterPriceList = Omit<Api.StarterPriceList, 'entries'>;
export type CatalogueEntry = Core.CatalogueEntry;
export type ProjectStorage = StorageRow;
export type Viewer = Actor;
export type Session = Issued;
export type SharedView = Db.ShareLink;
export type Activity = Db.Activity;
export type ProjectEvent = Db.ProjectEvent;

/** Tells it, and what is in it, from all others of its type on the server. */
type Scoped<T> = T & { scope: string };

export type NetworkModel = Scoped<NetworkView>;
export type Backdrop = BackdropHead & Pick<NetworkView, 'parts'>;
export type CoordinateSystem = Mapped.CoordinateSystem;
export type Problem = Scoped<InNetwork<Terms>>;
export type Source = InNetwork<Core.Source>;
export type Junction = InNetwork<Core.Junction>;
export type Link = InNetwork<Core.Link>;
export type Pump = InNetwork<Core.Pump>;
export type Valve = InNetwork<Core.Valve>;
export type Loading = Scoped<Core.Loading>;
export type LoadingJunction = Scoped<NonNullable<Core.Loading['junctions']>[number]>;
export type EnergyPricing = Core.EnergyPricing;
export type Tank = Run.Tank;
export type Operation = InNetwork<OperationHead> & { allPatterns: () => Promise<Run.Pattern[]> };
export type Control = Run.Control & { number: number };
export type Rule = InNetwork<Run.Rule>;
export type Pattern = InNetwork<Run.Pattern>;

export type RunStartedEvent = EventOf<'STARTED'>;
export type RunPhaseEvent = EventOf<'PHASE'>;
export type RunProgressEvent = EventOf<'PROGRESS'>;
export type RunTreeImprovedEvent = EventOf<'TREE_IMPROVED'>;
export type RunRedundantLinksEvent = EventOf<'REDUNDANT_LINKS'>;
export type RunFinishedEvent = EventOf<'FINISHED'>;

export type Redundancy = Result.Redundancy;
export type DesignLink = InNetwork<DesignLinkRow>;
export type HydraulicState = InNetwork<(DesignRow['loadings'][number] & { designId: string }) | Solved.HydraulicState>;
type Prices = 'pressurePrice' | 'demandPrice';
export type JunctionResult = InNetwork<
  Omit<Db.JunctionResult, 'designId' | 'position' | Prices> & Partial<Pick<Db.JunctionResult, Prices>>
>;

export interface HydraulicAnalysis {
  units?: Units;
  state?: HydraulicState;
  unreachedJunctionIds?: string[];
  pumpIdsBeyondCurve?: string[];
  userErrors: Api.UserError[];
}

export type PeriodSummary = ((StoredPeriod & { designId: string }) | Period.PeriodSummary) & { fromSi: Convert };
export type PeriodResults = PeriodTable & { units: Units; fromSi: Convert };
export type PeriodState = PeriodResults & { step: number };

export interface PeriodChange {
  base: StoredPeriod;
  other: StoredPeriod;
  fromSi: Convert;
}

export interface PeriodAnalysis {
  results?: PeriodResults;
  userErrors: Api.UserError[];
}

export interface Difference {
  units: Units;
  changes: () => Promise<Changes>;
}

export interface DesignComparison {
  base: DesignRow;
  other: DesignRow;
  units: Units;
  fromSi: Convert;
  inputs: () => Promise<Changes>;
  results: () => Promise<DesignDifferences>;
}

export interface DesignTableRow {
  design: DesignRow;
  first: DesignRow;
  fromSi: Convert;
}

export type SearchMatch = Search.SearchMatch;
export type ActivityEvent = FeedEvent;
export type ReliabilityPoint = Outcomes.ReliabilityPoint;
export type FailureReport = FailureSummary & { analysisId: string; units: Units; fromSi: Convert };
export type FireFlowReport = FireFlowSummary & { analysisId: string; units: Units; fromSi: Convert };
export type LinkFailure = Failures.LinkFailure & { analysisId: string };
export type SegmentFailure = Failures.SegmentFailure & { analysisId: string };

export type Cost = Result.Cost;
export type DesignTank = DesignedTank;
export type ShutOffLimit = Isolation.ShutOffLimit;
export type ShutOffSummary = Isolation.ShutOffSummary;
