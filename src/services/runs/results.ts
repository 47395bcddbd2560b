import { randomUUID } from 'node:crypto';
import type { DesignOptions } from '../../core/search/options.js';
import type { Design, DesignOutcome } from '../../core/network/design.js';
import type { Problem } from '../../core/network/problem.js';
import type { FailureAnalysis } from '../../core/reliability/failures/failure-analysis.js';
import type { FireFlowAnalysis } from '../../core/reliability/fire-flows/fire-flow-analysis.js';
import type { Transaction } from '../../db/client.js';
import type { Prisma, Run } from '../../db/generated/client.js';
import { insertRows } from '../../db/insert-rows.js';
import { billOfQuantities } from '../../formats/results/quantities.js';
import { VIOLATIONS_KEPT } from '../shared/limits.js';
import { asJson } from '../shared/rows.js';
import { enqueue } from './queue.js';
import { markFinished } from './status.js';

// Each names a link for every junction.
const TREES_A_STATEMENT = 10;

function designRow(run: Run, design: Design, problem: Problem): Prisma.DesignUncheckedCreateInput {
  const { teamId, projectId, scenarioId, scenarioVersionId, authorId } = run;
  return {
    ...{ runId: run.id, teamId, projectId, scenarioId, scenarioVersionId, authorId },
    currency: problem.currency,
    quantities: asJson(billOfQuantities(problem, design)),
    method: (run.options as unknown as DesignOptions).method,
    totalCost: design.cost.total,
    pipeCost: design.cost.pipes,
    sourceRaisingCost: design.cost.sourceRaising,
    pumpCapitalCost: design.cost.pumpCapital,
    pumpEnergyCost: design.cost.pumpEnergy,
    redundancy: asJson(design.redundancy),
    verification: asJson(design.verification),
    treeProvenOptimal: design.treeProvenOptimal,
    sources: asJson(design.sources),
    pumps: asJson(design.pumps),
    loadings: asJson(design.states.map(({ loadingId, sources, secondState }) => ({ loadingId, sources, secondState }))),
    period: design.period && asJson({ ...design.period, junctions: undefined }),
    valveCost: design.cost.isolationValves,
    shutOffs: design.shutOffs && asJson(design.shutOffs),
    tankCost: design.cost.tanks,
    reducerCost: design.cost.reducers,
    buildability: design.buildability && asJson(design.buildability),
    lowerBound: design.lowerBound && asJson(design.lowerBound),
    costDrivers: design.costDrivers && asJson(design.costDrivers),
    labels: [],
  };
}

/** Rows for a list, each with its position and with its id under the given column. */
function rowsOf(items: { id: string }[], idColumn: string, shared: object): object[] {
  return items.map(({ id, ...item }, position) => ({ ...shared, ...item, position, [idColumn]: id }));
}

async function storeDesign(tx: Transaction, run: Run, design: Design, problem: Problem): Promise<string> {
  const { id: designId } = await tx.design.create({ data: designRow(run, design, problem), select: { id: true } });
  await insertRows(tx, 'DesignLink', rowsOf(design.links, 'linkId', { designId }));
  const inOrder = (items: object[] = []): object[] => items.map((item, position) => ({ ...item, designId, position }));
  await insertRows(tx, 'DesignValve', inOrder(design.isolationValves));
  await insertRows(tx, 'DesignTank', inOrder(design.tanks));
  await insertRows(tx, 'DesignReducer', inOrder(design.reducers));
  await insertRows(tx, 'DesignZone', inOrder(design.zones));
  await insertRows(tx, 'JunctionSummary', rowsOf(design.period?.junctions ?? [], 'junctionId', { designId }));
  for (const { loadingId, junctions, links } of design.states) {
    await insertRows(tx, 'JunctionResult', rowsOf(junctions, 'junctionId', { designId, loadingId }));
    await insertRows(tx, 'LinkResult', rowsOf(links, 'linkId', { designId, loadingId }));
  }
  return designId;
}

/** It takes the place of its run in the queue, so the team's limit does not apply. */
async function queueAnalysis(tx: Transaction, run: Run, designId: string): Promise<void> {
  const { teamId, projectId, scenarioVersionId, authorId } = run;
  const data = { teamId, projectId, scenarioVersionId, authorId, designId, options: {} };
  const { id } = await tx.failureAnalysis.create({ data });
  await enqueue(tx, { maxQueuedRuns: Infinity }, { teamId, kind: 'FAILURE_ANALYSIS', ids: [id] });
}

/** Stores what a run found and finishes it. The caller holds its lease. */
export async function finishRun(tx: Transaction, id: string, outcome: DesignOutcome, problem: Problem): Promise<void> {
  const { design, treesPriced, elapsedSeconds, stopReason, strategy } = outcome;
  const violations = asJson(outcome.violations.slice(0, VIOLATIONS_KEPT));
  const diagnosis = outcome.diagnosis && asJson(outcome.diagnosis);
  const run = await tx.run.update({
    where: { id },
    data: {
      treesPriced,
      elapsedSeconds,
      stopReason,
      strategy,
      violations,
      diagnosis,
      bestCost: design?.cost.total ?? null,
    },
  });
  const trees = outcome.candidateTrees.map((tree, index) => ({
    ...tree,
    id: randomUUID(),
    runId: id,
    number: index + 1,
  }));
  await insertRows(tx, 'CandidateTree', trees, TREES_A_STATEMENT);
  const designId = design && (await storeDesign(tx, run, design, problem));
  // A cancel that came too late for the run still holds for its study's analysis.
  if (designId && run.analysesFailures && !run.cancelRequestedAt) await queueAnalysis(tx, run, designId);
  const status = stopReason === 'CANCELLED' ? 'CANCELLED' : design ? 'SUCCEEDED' : 'INFEASIBLE';
  await markFinished(tx, { id, kind: 'DESIGN' }, { status, designId });
}

/** Stores a failure analysis and finishes it. The caller holds its lease. */
export async function finishAnalysis(tx: Transaction, analysisId: string, analysis: FailureAnalysis): Promise<void> {
  const { links, junctions, segments = [], ...summary } = analysis;
  const linkRows = links.map((result, position) => ({ analysisId, position, linkId: result.linkId, result }));
  const junctionRows = junctions.map((result, position) => ({ analysisId, position, junctionId: result.id, result }));
  await insertRows(tx, 'LinkFailure', linkRows);
  await insertRows(
    tx,
    'SegmentFailure',
    segments.map((result, position) => ({ analysisId, position, result })),
  );
  await insertRows(tx, 'JunctionAvailability', junctionRows);
  await tx.failureAnalysis.update({ where: { id: analysisId }, data: { summary, progress: 1 } });
  await markFinished(tx, { id: analysisId, kind: 'FAILURE_ANALYSIS' }, { status: 'SUCCEEDED' });
}

/** Stores a fire flow analysis and finishes it. The caller holds its lease. */
export async function finishFireFlows(tx: Transaction, analysisId: string, analysis: FireFlowAnalysis): Promise<void> {
  const { hydrants, ...summary } = analysis;
  await insertRows(
    tx,
    'HydrantFlow',
    hydrants.map((result, position) => ({ analysisId, position, result })),
  );
  await tx.fireFlowAnalysis.update({ where: { id: analysisId }, data: { summary, progress: 1 } });
  await markFinished(tx, { id: analysisId, kind: 'FIRE_FLOW_ANALYSIS' }, { status: 'SUCCEEDED' });
}
