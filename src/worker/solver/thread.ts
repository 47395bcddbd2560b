// The entry point of the thread that solves. It loads the engine, and then waits for its one task.
import { parentPort, workerData } from 'node:worker_threads';
import { design } from '../../core/design/design.js';
import { InputError } from '../../core/network/fault.js';
import { analyseFailures } from '../../core/reliability/failures/analyse-failures.js';
import { AnalysisStopped } from '../../core/reliability/failures/failure-analysis.js';
import { analyseFireFlows } from '../../core/reliability/fire-flows/analyse-fire-flows.js';
import type { Report, SolveOrder, ThreadData, Verdict } from './messages.js';

const { stopFlag } = workerData as ThreadData;
const send = (message: Report | Verdict): void => parentPort?.postMessage(message);
const shouldStop = (): boolean => Atomics.load(stopFlag, 0) === 1;

async function solve({ task, threads }: SolveOrder): Promise<Verdict> {
  if (task.kind === 'DESIGN') {
    const outcome = await design(task.problem, task.options, {
      shouldStop,
      threads,
      onEvent: (event) => send({ type: 'EVENT', event }),
    });
    return { type: 'DESIGNED', outcome };
  }
  const { problem, plan } = task;
  const hooks = { shouldStop, onProgress: (fraction: number) => send({ type: 'PROGRESS', fraction }) };
  return task.kind === 'FAILURE_ANALYSIS'
    ? { type: 'ANALYSED', analysis: await analyseFailures(problem, plan, task.options, hooks) }
    : { type: 'FIRE_FLOWS_FOUND', analysis: await analyseFireFlows(problem, plan, task.options, hooks) };
}

try {
  send(await solve(await new Promise<SolveOrder>((resolve) => parentPort?.once('message', resolve))));
} catch (error) {
  if (error instanceof AnalysisStopped) send({ type: 'STOPPED' });
  else if (error instanceof InputError) send({ type: 'REFUSED', reason: error.message });
  else throw error;
}
