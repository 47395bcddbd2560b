// Runs a plan in EPANET from the start of a model's operation to its end (the manual's extended period simulation).
import { indexOf } from '../../graph/graph.js';
import { layPipes } from '../../network/as-built.js';
import { InputError } from '../../network/fault.js';
import type { Model } from '../../network/model.js';
import { runSeconds } from '../../network/period.js';
import type { Plan } from '../../network/plan.js';
import type { Problem } from '../../network/problem.js';
import { graphOf } from '../../network/topology.js';
import { withUnbuiltPipesClosed } from '../epanet/epanet-network.js';
import { runInp } from '../epanet/inp-run.js';
import { KILOWATTS_PER_HORSEPOWER, inpUnits } from '../epanet/inp.js';
import { Option, Toolkit, type OpenProject } from '../epanet/toolkit.js';
import { pipesOf } from '../solution.js';
import { StepReader } from './step-reader.js';
import type { Step, Trace } from './trace.js';

export interface RunSettings {
  /** Solves as loosely as the model's own options ask, which is what its user will see. */
  ownAccuracy?: boolean;
  /** Asked at each step; true abandons the run. */
  shouldStop?: () => boolean;
  /** A run that takes more steps counts as unbalanced: its controls or its tanks flutter. */
  mostSteps?: number;
}

const DURATION = 0;
const RELATIVE_ERROR = 1;
const EXACT = { trials: 300, accuracy: 1e-5 };
/** A step that ran out of trials still counts if its flows were changing by less than this share. */
const SETTLED_ENOUGH = 0.01;
/** Steps times nodes and edges, which keeps a trace under 500 MB. */
export const MAX_RUN_VALUES = 40_000_000;

export function isLooserThanExact({ operation }: Problem): boolean {
  return operation?.options !== undefined && (operation.options.accuracy ?? Infinity) > EXACT.accuracy;
}

/** Runs many plans on one EPANET engine, which takes longer to load than a small model does to run. */
export class EpanetRunner {
  static async load(): Promise<EpanetRunner> {
    return new EpanetRunner(await Toolkit.loader());
  }

  version = '';

  private constructor(private readonly open: OpenProject) {}

  /** `model` gives the indices, and has the same elements as `problem`. Undefined where the run was abandoned. */
  run(model: Model, problem: Problem, plan: Plan, settings: RunSettings = {}): Trace | undefined {
    const { problem: built, origins } = layPipes(problem, plan);
    const network = withUnbuiltPipesClosed(built);
    const graph = graphOf(network);
    // In SI units, EPANET 2.3 turns kilowatts into horsepower twice.
    const powerFactor = inpUnits(network.units.flow).power === 1 ? KILOWATTS_PER_HORSEPOWER : 1;
    const pumps = network.pumps.map((pump) => ({ ...pump, power: pump.power && pump.power * powerFactor }));
    const toolkit = this.open(
      runInp(
        { ...network, pumps },
        {
          flowUnit: network.units.flow,
          nodeName: (id) => `n${indexOf(graph.nodeIndex, id)}`,
          edgeName: (id) => `e${indexOf(graph.edgeIndex, id)}`,
        },
      ),
    );
    try {
      this.version = toolkit.version;
      const pipes = pipesOf(model, plan);
      const reader = new StepReader(toolkit, model, { network: built, graph, origins, pipes });
      const seconds = runSeconds(problem);
      const raises = problem.sources.map(({ head }, source) => built.sources[source].head - head);
      const floors = built.sources.map(({ tank }) => tank?.elevation ?? NaN);
      const run = runSteps(toolkit, reader, model, seconds, settings);
      return run && { ...run, seconds, pipes, sharedPipes: reader.sharedPipes, raises, floors };
    } finally {
      toolkit.close();
    }
  }
}

function runSteps(
  toolkit: Toolkit,
  reader: StepReader,
  { graph }: Model,
  end: number,
  { ownAccuracy, shouldStop, mostSteps = Infinity }: RunSettings,
): Pick<Trace, 'steps' | 'unbalancedSeconds'> | undefined {
  if (!ownAccuracy) {
    toolkit.setOption(Option.Trials, EXACT.trials);
    toolkit.setOption(Option.Accuracy, EXACT.accuracy);
  }
  toolkit.call('settimeparam', DURATION, end);
  toolkit.reset();
  const steps: Step[] = [];
  let unbalancedSeconds: number | undefined;
  for (let seconds = 0; ;) {
    if (shouldStop?.()) return undefined;
    if (steps.length * (graph.nodeCount + graph.edgeCount) > MAX_RUN_VALUES) throw tooLarge(steps.length);
    const isSolved = toolkit.runStep();
    const step = reader.read(seconds);
    steps.push(step);
    if (!isSolved || steps.length > mostSteps) return { steps, unbalancedSeconds: unbalancedSeconds ?? seconds };
    const [error] = toolkit.reals('getstatistic', 1, RELATIVE_ERROR);
    if (!ownAccuracy && !(error <= SETTLED_ENOUGH)) unbalancedSeconds ??= seconds;
    step.duration = toolkit.integer('nextH');
    if (step.duration === 0)
      return { steps, unbalancedSeconds: unbalancedSeconds ?? (seconds < end ? seconds : undefined) };
    seconds += step.duration;
  }
}

function tooLarge(steps: number): InputError {
  const message =
    `The model's run is too large: after ${steps.toLocaleString('en')} steps, its steps times its nodes and links pass ` +
    `${MAX_RUN_VALUES.toLocaleString('en')}. Shorten the duration, lengthen the step, or take one moment.`;
  return new InputError([{ code: 'TOO_LARGE', message, path: ['operation', 'times'] }]);
}
