import { Command } from 'commander';
import { InputError, type Fault } from '../core/network/fault.js';
import type { PressureUnit } from '../core/network/units.js';
import { FIRE_FLOW_FORMATS } from '../formats/export/export-formats.js';
import { converterOf, withPressureUnit } from '../formats/shared/units.js';
import type { AnalysisFlags } from './support/built-network.js';
import { count, pressureUnit, repeated } from './support/flags.js';
import { FILES_HELP, withImportFlags } from './support/import-flags.js';
import { print, showStatus, textTable } from './support/terminal.js';

interface Flags extends AnalysisFlags {
  ignoreLowJunctions?: boolean;
  top: number;
  pressureUnit?: PressureUnit;
  out?: string[];
}

export function fireFlowCommand(): Command {
  const command = new Command('fire-flow')
    .description('Find the flow that each hydrant can give')
    .argument('<files...>', FILES_HELP)
    .option('--design <file>', 'first build this result of design --json')
    .option('--loading <id>', "the loading on top of which fires draw (a run's peak, or the first)")
    .option('--ignore-low-junctions', 'overlook junctions that are below --fire-pressure without any fire')
    .option('--top <count>', 'hydrants to list', count, 20)
    .addOption(pressureUnit())
    .option('--json', 'print everything as JSON')
    .option('-o, --out <file>', 'write .csv, .xlsx, .geojson or .json; repeatable', repeated);
  return withImportFlags(command).action(runFireFlow);
}

async function runFireFlow(files: string[], flags: Flags): Promise<void> {
  const { readBuiltNetwork } = await import('./support/built-network.js');
  const { targetsOf, writeTargets } = await import('./support/write.js');
  const { analyseFireFlows } = await import('../core/reliability/fire-flows/analyse-fire-flows.js');
  const { exportFireFlows } = await import('../formats/export/export.js');
  const { fireFlowsInWords, fireFlowsToFile, fireFlowTable } = await import('../formats/results/fire-flows.js');
  const { counted } = await import('../formats/shared/notes.js');
  const { jsonText } = await import('../formats/shared/text.js');
  const targets = await targetsOf(flags.out ?? [], FIRE_FLOW_FORMATS, files.concat(flags.design ?? []));
  const { problem, plan } = await readBuiltNetwork(files, flags).catch((error: unknown) => {
    // A pressure without any flow is no fire, but it is all that this analysis needs.
    const lacksFlow = ({ code, path }: Fault): boolean => code === 'MISSING' && path.join() === 'options,fire,flow';
    if (!(error instanceof InputError && error.faults.some(lacksFlow))) throw error;
    return readBuiltNetwork(files, { ...flags, firePressure: undefined });
  });
  const options = {
    residualPressure: converterOf(problem).toSi('length', flags.firePressure),
    loadingId: flags.loading,
    ignoreLowJunctions: flags.ignoreLowJunctions,
  };
  const onProgress = (fraction: number): void => showStatus(`Testing each hydrant: ${Math.round(100 * fraction)}%`);
  const analysis = await analyseFireFlows(problem, plan, options, { onProgress });
  showStatus('');
  await writeTargets(targets, (format) => exportFireFlows(problem, analysis, format, flags));
  if (flags.json) return print(jsonText(fireFlowsToFile(problem, analysis)));

  const { hydrants, shortCount, lowJunctionIds } = analysis;
  const shown = withPressureUnit(problem, flags.pressureUnit);
  const hasFire = hydrants.some(({ requiredFlow }) => requiredFlow);
  print(
    textTable({ ...fireFlowTable(shown, hydrants.slice(0, flags.top)), name: 'Weakest hydrants' }),
    [
      `Tested ${counted(hydrants.length, 'hydrant')}${hasFire ? `; short of the required flow: ${shortCount}` : ''}.`,
      ...fireFlowsInWords(shown.units, analysis),
    ].join('\n'),
    lowJunctionIds.length > 0 &&
      !flags.ignoreLowJunctions &&
      'To ignore the low junctions, give --ignore-low-junctions.',
  );
}
