// The library. Problems and results are in SI; files are in their own units.
export { design } from './core/design/design.js';
export { applyCure } from './core/explanation/cures/changes.js';
export { analyse } from './core/hydraulics/analyse.js';
export { analysePeriod } from './core/hydraulics/period/analyse-period.js';
export { analyseFailures } from './core/reliability/failures/analyse-failures.js';
export { AnalysisStopped, inRuns } from './core/reliability/failures/failure-analysis.js';
export { analyseFireFlows } from './core/reliability/fire-flows/analyse-fire-flows.js';
export { placeValves } from './core/reliability/shut-offs/place-valves.js';
export { EMPTY_PLAN } from './core/network/plan.js';
export { InputError } from './core/network/fault.js';

export { importCatalogue, importProblem, previewTables } from './formats/import/import.js';
export { ImportError } from './formats/shared/notes.js';
export { exportComparison, exportDesign, exportFireFlows, exportProblem } from './formats/export/export.js';
export { problemFromFile, problemToFile } from './formats/problem-file/problem-file.js';
export { designToFile } from './formats/results/design-file.js';
export { diagnosisToFile } from './formats/results/diagnosis.js';
export { nextPhase } from './formats/results/next-phase.js';
export { starterCatalogue } from './formats/shared/starter-prices.js';
export { template } from './formats/export/template.js';

export type { DesignEvent, DesignHooks } from './core/search/events.js';
export type { DesignOptions } from './core/search/options.js';
export type { AnalysisOptions, Solver } from './core/hydraulics/analyse.js';
export type { PeriodOptions, PeriodResults } from './core/hydraulics/period/analyse-period.js';
export type { Operation } from './core/network/operation.js';
export type { PeriodSummary } from './core/network/period-summary.js';
export type { Buildability, RuleCheck } from './core/network/buildability.js';
export type { Design, DesignOutcome } from './core/network/design.js';
export type { CostDrivers, Cure, Diagnosis, LowerBound, Proof } from './core/network/explanation.js';
export type { Fault } from './core/network/fault.js';
export type { HydraulicState, Violation } from './core/network/hydraulic-state.js';
export type { DesignedValve, ShutOffLimit, ShutOffSummary } from './core/network/isolation.js';
export type { Plan, Renewal } from './core/network/plan.js';
export type { PressureZones, Problem } from './core/network/problem.js';
export type { DesignedReducer, PlannedReducer, PressureZone } from './core/network/reducers.js';
export type { DesignedTank, PlannedTank, Storage } from './core/network/storage.js';
export type { DayCheck, TankDay } from './core/network/tank-day.js';
export type { PressureUnit, Units } from './core/network/units.js';
export type { FailureAnalysis, FailureHooks, FailureOptions } from './core/reliability/failures/failure-analysis.js';
export type {
  FireFlowAnalysis,
  FireFlowOptions,
  HydrantFlow,
} from './core/reliability/fire-flows/fire-flow-analysis.js';
export type {
  ComparisonFormat,
  ExportFormat,
  FireFlowFormat,
  ExportOptions,
  OutputFile,
  ProblemFormat,
} from './formats/export/export-formats.js';
export type { MapReference } from './core/network/map-reference.js';
export type { Backdrop } from './formats/shared/backdrop.js';
export type { MapOptions, MapSource } from './formats/shared/map-options.js';
export type { ComparedDesign, DesignOrigin } from './formats/shared/design-origin.js';
export type { TablePreview } from './formats/tables/preview.js';
export type { ColumnMeaning, ImportOptions, ImportResult, InputFile } from './formats/shared/import-options.js';
export type { ProblemFile } from './formats/problem-file/problem-file.js';
export type { DesignFile } from './formats/results/design-file.js';
