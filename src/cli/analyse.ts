import { Command, Option } from 'commander';
import type { Solver } from '../core/hydraulics/analyse.js';
import type { PressureUnit } from '../core/network/units.js';
import { listed } from '../core/network/validation/place.js';
import { withPressureUnit } from '../formats/shared/units.js';
import type { AnalysisFlags } from './support/built-network.js';
import { choice, number, pressureUnit, repeated } from './support/flags.js';
import { FILES_HELP, withImportFlags } from './support/import-flags.js';
import type { PeriodChoices } from './support/period-report.js';
import { print, printFaults, textTable } from './support/terminal.js';

const SOLVERS: Solver[] = ['NEWTON', 'EPANET', 'HARDY_CROSS', 'LINEAR_THEORY'];

interface Flags extends AnalysisFlags, PeriodChoices {
  solver?: Solver;
  wholeRun?: boolean;
  pressureUnit?: PressureUnit;
}

export function analyseCommand(): Command {
  const ofRun = (flags: string, description: string): Option =>
    new Option(flags, description).implies({ wholeRun: true }).conflicts(['loading', 'solver', 'timeHours']);
  const command = new Command('analyse')
    .description('Solve the existing pipes for heads and flows')
    .argument('<files...>', FILES_HELP)
    .option('--design <file>', 'first build this result of design --json')
    .option('--loading <id>', 'the loading to solve (the first)')
    .addOption(choice('--solver <name>', 'the method', SOLVERS))
    .addOption(ofRun('--whole-run', 'run a model over its duration, in place of its start alone'))
    .addOption(ofRun('--junction <id>', "add this junction's pressures over the run; repeatable").argParser(repeated))
    .addOption(ofRun('--at-hours <hours>', 'add the heads and flows at this time of the run').argParser(number))
    .addOption(pressureUnit())
    .option('--json', 'print the result as JSON');
  return withImportFlags(command).action((files: string[], flags: Flags) =>
    (flags.wholeRun ? runPeriod : runAnalysis)(files, flags),
  );
}

async function runPeriod(files: string[], flags: Flags): Promise<void> {
  const { readBuiltNetwork } = await import('./support/built-network.js');
  const { analysePeriod } = await import('../core/hydraulics/period/analyse-period.js');
  const { periodJson, periodText } = await import('./support/period-report.js');
  const { problem, plan } = await readBuiltNetwork(files, flags);
  const results = await analysePeriod(problem, flags.design === undefined ? {} : { plan });
  if (flags.json) print(periodJson(problem, results, flags));
  else print(problem.name, periodText(withPressureUnit(problem, flags.pressureUnit), results, flags));
}

async function runAnalysis(files: string[], flags: Flags): Promise<void> {
  const { readBuiltNetwork } = await import('./support/built-network.js');
  const { analyse } = await import('../core/hydraulics/analyse.js');
  const { stateToFile } = await import('../formats/results/design-file.js');
  const { stateTables } = await import('../formats/results/sheets.js');
  const { overrunInWords } = await import('../formats/results/words.js');
  const { jsonText } = await import('../formats/shared/text.js');
  const { problem, plan, loadingId } = await readBuiltNetwork(files, flags);
  const loadings = problem.loadings.filter(({ id }) => id === loadingId);
  const [state] = await analyse({ ...problem, loadings }, { plan, solver: flags.solver });

  const wet = new Set(state.junctions.map(({ id }) => id));
  const dry = problem.junctions.flatMap(({ id }) => (wet.has(id) ? [] : id));
  if (dry.length > 0)
    printFaults('warning', [{ code: 'UNREACHABLE', message: `No water reaches ${listed(dry)}.`, path: [] }]);
  const overruns = (state.pumpsBeyondCurve ?? []).map((pump) => overrunInWords(problem, pump, loadingId));
  printFaults(
    'warning',
    overruns.map((message) => ({ code: 'INVALID_VALUE', message, path: [], needsAction: true })),
  );
  if (flags.json) return print(jsonText({ units: problem.units, ...stateToFile(problem, state) }));
  const tables = stateTables(withPressureUnit(problem, flags.pressureUnit), state);
  print(problem.name, loadings.length > 0 && `Loading ${loadingId}`, ...tables.map(textTable));
}
