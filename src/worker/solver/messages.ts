import type { DesignEvent } from '../../core/search/events.js';
import type { DesignOptions } from '../../core/search/options.js';
import type { DesignOutcome } from '../../core/network/design.js';
import type { Plan } from '../../core/network/plan.js';
import type { Problem } from '../../core/network/problem.js';
import type { FailureAnalysis, FailureOptions } from '../../core/reliability/failures/failure-analysis.js';
import type { FireFlowAnalysis, FireFlowOptions } from '../../core/reliability/fire-flows/fire-flow-analysis.js';

export type Task =
  | { kind: 'DESIGN'; problem: Problem; options: Partial<DesignOptions> }
  | { kind: 'FAILURE_ANALYSIS'; problem: Problem; plan: Plan; options: FailureOptions }
  | { kind: 'FIRE_FLOW_ANALYSIS'; problem: Problem; plan: Plan; options: FireFlowOptions };

export interface SolveOrder {
  type: 'SOLVE';
  task: Task;
  threads: number;
}

export type Order = SolveOrder | { type: 'STOP' };

export type Report = { type: 'EVENT'; event: DesignEvent } | { type: 'PROGRESS'; fraction: number };

/** The solver's last message. */
export type Verdict =
  | { type: 'DESIGNED'; outcome: DesignOutcome }
  | { type: 'ANALYSED'; analysis: FailureAnalysis }
  | { type: 'FIRE_FLOWS_FOUND'; analysis: FireFlowAnalysis }
  /** It ended on request, with nothing to show. */
  | { type: 'STOPPED' }
  /** The input is at fault, so another try would end the same way. */
  | { type: 'REFUSED'; reason: string }
  /** `reason` is for users and `detail` for the log. */
  | { type: 'CRASHED'; reason: string; detail?: string };

export interface ThreadData {
  /** Its one element becomes 1. Shared, because a solving thread reads no messages. */
  stopFlag: Int32Array;
}
